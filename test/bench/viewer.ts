// The viewer in Chromium, on logs of a million events or more: opening, seeking, and frames while playing and panning.
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { formatColumns, formatCount } from "../../src/base/format.ts";
import { findProgram } from "../support/needs.ts";
import { startView } from "../viewer/serve.ts";
import { flowshed, scratch, time } from "./measure.ts";

const CASES = {
  "64 machines, a": { machines: 64, policy: "a", count: 240_000, load: 0.9 },
  "1,000 machines, b": { machines: 1000, policy: "b", count: 170_000, load: 0.9 },
  "1 machine at load 3, least-work": { machines: 1, policy: "least-work", count: 250_000, load: 3 },
};

const SEEKS = 60;
const FRAMES = 120;

/** Milliseconds from each jump until the frame that shows it has been drawn. */
function seekTimes(page: Page, events: number): Promise<number[]> {
  const seqs = Array.from({ length: SEEKS }, (_, i) => Math.floor(events * (((i + 1) * 0.618034) % 1)));
  return page.evaluate(async (seqs) => {
    const times = [];
    for (const seq of seqs) {
      const start = performance.now();
      location.hash = `seq=${seq}`;
      await new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      times.push(performance.now() - start);
      const shown = document.querySelector("[role=slider]")!.getAttribute("aria-valuenow");
      if (shown !== String(seq)) throw new Error(`The page shows event ${shown}, not ${seq}.`);
    }
    return times;
  }, seqs);
}

/** Milliseconds between frames, pressing one of the keys in each. */
function frameTimes(page: Page, keys: string[]): Promise<number[]> {
  return page.evaluate(
    async ({ keys, frames }) => {
      const times = [];
      for (let frame = 0; frame < frames; frame++) {
        const start = performance.now();
        const key = keys[frame % keys.length];
        if (key) document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - start);
      }
      return times;
    },
    { keys, frames: FRAMES },
  );
}

function medianAndWorst(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b);
  return `${sorted[times.length >> 1]!.toFixed(0)} / ${sorted.at(-1)!.toFixed(0)} ms`;
}

const executablePath =
  process.env.FLOWSHED_CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
const browser = await chromium.launch({ executablePath });
const rows = [["", "events", "open", "seek", "playing", "panning", "report"]];
const [scenario, log, report] = ["scenario.json", "run.jsonl", "report.html"].map((name) =>
  join(scratch, name),
);

for (const [name, { machines, policy, count, load }] of Object.entries(CASES)) {
  const size = { distribution: "log-normal", mean: 60, sigma: 1 };
  const generate = { count, arrivals: { process: "poisson", load }, size };
  writeFileSync(scenario, JSON.stringify({ machines, policy, unit: "s", workload: { generate } }));
  const { events } = JSON.parse(
    time(flowshed("run", scenario, "--json", "--log", log, "--html", report)).stdout,
  );

  const server = await startView([log, "--no-open"]);
  const page = await browser.newPage({ viewport: { width: 1600, height: 1000 } });
  try {
    const start = performance.now();
    await page.goto(server.url);
    await page.waitForSelector(".gantt canvas[width]", { timeout: 120_000 });
    const opening = `${((performance.now() - start) / 1000).toFixed(1)} s`;
    const seeks = await seekTimes(page, events);
    await page.keyboard.press("Space");
    const playing = await frameTimes(page, []);
    await page.keyboard.press("Space");
    await page.keyboard.press("+");
    const panning = await frameTimes(page, ["a", "d"]);
    const megabytes = `${(statSync(report).size / 1e6).toFixed(1)} MB`;
    rows.push([
      name,
      formatCount(events),
      opening,
      ...[seeks, playing, panning].map(medianAndWorst),
      megabytes,
    ]);
  } finally {
    await page.close();
    server.stop();
  }
}
await browser.close();

console.log(formatColumns(rows, [1, 2, 3, 4, 5, 6]).join("\n"));
console.log(
  "\nPairs are the median and the worst. Playing and panning are times between frames: 17 ms is 60 a second.",
);
