import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { comparisonReport } from "../../src/render/html/comparison.ts";
import { emptyPage } from "../../src/viewer/served-page.ts";
import { serve } from "../../src/viewer/server.ts";
import { compare } from "../studies/comparisons.ts";
import { workspace } from "../support/command.ts";
import { firefoxTab } from "../support/firefox.ts";

/** An empty canvas has one colour. */
function coloursInChart() {
  const canvas = document.querySelector<HTMLCanvasElement>(".gantt canvas");
  if (!canvas) return 0;
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size;
}

const headline = () => document.querySelector("#app .headline").textContent;
const verdict = () => document.querySelector(".verdict").textContent;
const curveHeight = () => document.querySelector(".plot .area .lines path").getBoundingClientRect().height;

test("the page, a run's report and a comparison's report work in Firefox", async (context) => {
  const { goto, evaluate, faults } = await firefoxTab(context);
  const { server, url } = await serve(emptyPage(), 0);
  onTestFinished(() => void server.close());
  const { flowshed, path, write } = workspace();
  flowshed(["run", "backfill", "--html", "run.html"]);

  for (const [address, figures] of [
    [`${url}#scenario=dozen`, /Jobs rejected\s*16.7%\s*Work lost\s*43.8%/],
    [pathToFileURL(path("run.html")).href, /Mean wait\s*3.92\s*Mean slowdown\s*2.05/],
  ]) {
    await goto(address);
    await expect.poll(() => faults[0] ?? evaluate(coloursInChart), { timeout: 60_000 }).toBeGreaterThan(10);
    expect(await evaluate(headline)).toMatch(figures);
    expect(await evaluate(() => document.querySelector("#app").textContent)).not.toContain(
      "different result",
    );
  }

  write("compare.html", comparisonReport("backfill", await compare("backfill", ["fcfs", "easy"])));
  await goto(pathToFileURL(path("compare.html")).href);
  expect(await evaluate(verdict)).toContain("easy has the lowest mean wait: 3.92.");
  expect(await evaluate(curveHeight)).toBeGreaterThan(50);

  // This fault is made on purpose, to show that any other would have been heard.
  write("faulty.html", "<script>throw new Error('heard')</script>");
  await goto(pathToFileURL(path("faulty.html")).href);
  await expect.poll(() => faults, { timeout: 10_000 }).toEqual(["Error: heard"]);
});
