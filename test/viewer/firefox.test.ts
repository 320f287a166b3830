import { pathToFileURL } from "node:url";
import { firefox } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { comparisonReport } from "../../src/render/html/comparison.ts";
import { emptyPage } from "../../src/viewer/served-page.ts";
import { serve } from "../../src/viewer/server.ts";
import { compare } from "../studies/comparisons.ts";
import { workspace } from "../support/command.ts";
import { needFirefox } from "../support/needs.ts";
import { expectSummary, printed, settled } from "./browser.ts";

/** An empty canvas has one colour. */
function coloursInChart() {
  const canvas = document.querySelector<HTMLCanvasElement>(".gantt canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size;
}

test("the page, a run's report and a comparison's report work in Firefox", async (context) => {
  // On this channel Playwright speaks WebDriver BiDi, which a stock Firefox understands.
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath: needFirefox(context) });
  onTestFinished(() => browser.close());
  const { server, url } = await serve(emptyPage(), 0);
  onTestFinished(() => void server.close());
  const { flowshed, path, write } = workspace();
  // Firefox lacks the command with which Playwright would set these.
  const page = await browser.newPage({
    colorScheme: null,
    reducedMotion: null,
    forcedColors: null,
    contrast: null,
  });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));

  for (const [address, summary] of [
    [`${url}#scenario=dozen`, await printed("dozen")],
    [pathToFileURL(path("run.html")).href, flowshed(["run", "backfill", "--html", "run.html"]).stdout],
  ]) {
    await page.goto(address);
    await settled(page);
    await expectSummary(page, summary);
    await expect.poll(() => page.evaluate(coloursInChart), { timeout: 30_000 }).toBeGreaterThan(10);
  }

  write("compare.html", comparisonReport("backfill", await compare("backfill", ["fcfs", "easy"])));
  await page.goto(pathToFileURL(path("compare.html")).href);
  expect(await page.innerText(".verdict")).toContain("easy has the lowest mean wait: 3.92.");
  const curve = await page.locator(".plot .area .lines path").first().boundingBox();
  expect(Math.min(curve.width, curve.height)).toBeGreaterThan(50);

  // The last fault is made here, to show that any other would have been heard.
  await page.evaluate(() => console.error("heard"));
  await expect.poll(() => faults).toEqual(["heard"]);
});
