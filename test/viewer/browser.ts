import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, expect, onTestFinished, type TestContext } from "vitest";
import { needChromium } from "../support/needs.ts";
import { startView } from "./serve.ts";

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/** Opens a page. The test fails if it logs an error, opens a dialog, or asks anywhere else for anything. */
export async function visit(context: TestContext, url: string) {
  browser ??= chromium.launch({ executablePath: needChromium(context) });
  const page = await (await browser).newPage({ viewport: { width: 1280, height: 1100 } });
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("request", (request) => {
    const isOwn = request.url().startsWith(url.split("#")[0]) || /^(blob|data):/.test(request.url());
    if (!isOwn) faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

export async function view(context: TestContext, args: string[], hash = "") {
  needChromium(context);
  const server = await startView([...args, "--no-open"]);
  onTestFinished(server.stop);
  return visit(context, server.url + hash);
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

/** Checks the page's summary against the one that the command printed, bar the table of reasons. */
export async function expectSummary(page: Page, printed: string) {
  const squeezed = (text: string) => text.trim().replace(/\s+/g, " ");
  const expected = printed.replace(/^ +\S+% +[\d,]+ .*\n/gm, "");
  expect(squeezed(await page.innerText(".summary dl"))).toBe(squeezed(expected));
}
