import type { BrowserContextOptions, Page } from "playwright-core";
import { expect, onTestFinished, type TestContext } from "vitest";
import { simulate, summarise } from "../../src/index.ts";
import { formatSummary } from "../../src/render/text/summary.ts";
import { emptyPage, pageForFile } from "../../src/viewer/served-page.ts";
import { serve } from "../../src/viewer/server.ts";
import { axeFaults } from "../support/axe.ts";
import { blankPage } from "../support/chromium.ts";

/** Opens a page. The test fails if it logs an error, opens a dialog, or asks anywhere else for anything. */
export async function visit(context: TestContext, url: string, options: BrowserContextOptions = {}) {
  const page = await blankPage(context, options);
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("request", (request) => {
    const isOwn = request.url().startsWith(url.split("#")[0]) || /^(blob|data):/.test(request.url());
    if (!isOwn) faults.push(request.url());
  });
  onTestFinished(async () => {
    // The tab is used again, and another test's server may get this port.
    if (options.javaScriptEnabled !== false)
      await page.evaluate(() => [localStorage.clear(), sessionStorage.clear()]);
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  if (options.javaScriptEnabled !== false) await settled(page);
  return page;
}

/** Serves no file, one or two, as `flowshed view` does. */
export async function view(context: TestContext, [name, second]: string[], hash = "", options = {}) {
  const served = name ? await pageForFile(name, { settings: {}, trace: {} }, second) : emptyPage();
  const { server, url } = await serve(served, 0);
  onTestFinished(() => void server.close());
  return visit(context, url + hash, options);
}

export async function settled(page: Page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.waitForSelector('main[aria-busy="false"]', { state: "attached" });
}

export async function goTo(page: Page, hash: string) {
  await page.evaluate((hash) => {
    location.hash = hash;
    return new Promise((resolve) => addEventListener("hashchange", resolve));
  }, hash);
  await settled(page);
}

export async function drop(page: Page, files: Record<string, string | Uint8Array>) {
  const encoded = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString("base64"),
  ]);
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of files) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
  await settled(page);
}

/** Types into a field and presses Enter. */
export async function enter(page: Page, selector: string, text: string) {
  await page.fill(selector, text);
  await page.press(selector, "Enter");
  await settled(page);
}

export const cursorOf = async (page: Page) =>
  Number(await page.getAttribute("[role=slider]", "aria-valuenow"));

export const squeezed = (text: string) => text.trim().replace(/\s+/g, " ");

/** Checks each section of the page's summary against the one that the command printed. */
export async function expectSummary(page: Page, expected: string) {
  const sections = await page.locator(".summary dl > div").allInnerTexts();
  expect(sections.length).toBeGreaterThan(4);
  const withoutReasons = expected.replace(/^ +\S+% +\S+% of work .*\n/gm, "");
  for (const section of sections) expect(squeezed(withoutReasons)).toContain(squeezed(section));
}

/** The cells of a column of the job table, by its heading. */
export function column(page: Page, title: string) {
  return page.locator(".jobs table").evaluate((table: HTMLTableElement, title) => {
    const at = [...table.rows[0].cells].findIndex((cell) => cell.textContent === title);
    return [...table.tBodies[0].rows].map((row) => row.cells[at].textContent);
  }, title);
}

export const focused = (page: Page, selector: string) =>
  page.evaluate((selector) => document.activeElement.matches(selector), selector);

/** What axe finds in either theme. They differ only in colour, so its other rules run once. */
export async function seriousFaults(page: Page) {
  await wearTheme(page, "dark");
  const inTheDark = await axeFaults(page, ["color-contrast", "link-in-text-block"]);
  await wearTheme(page, "light");
  return [...inTheDark, ...(await axeFaults(page))];
}

async function wearTheme(page: Page, colorScheme: "light" | "dark") {
  await page.emulateMedia({ colorScheme });
  await expect
    .poll(() => page.evaluate(() => getComputedStyle(document.body).colorScheme), { timeout: 60_000 })
    .toBe(colorScheme);
}

/** What `flowshed run` prints. */
export const printed = async (source, settings = {}) =>
  formatSummary(await summarise(simulate(source, { settings })));
