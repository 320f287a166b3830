// The viewer in Chromium, on logs of a million events or more: opening, seeking, the job table, and frames while moving.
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
  "8,192 processors, easy": {
    machines: 8192,
    policy: "easy",
    count: 240_000,
    load: 0.9,
    processors: { distribution: "choice", values: [1, 16, 128, 1024], shares: [50, 30, 18, 2] },
  },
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

/** Milliseconds from each change to the job table until its frame has been drawn. */
function tableTimes(page: Page): Promise<{ sorting: number[]; filtering: number[]; scrolling: number[] }> {
  return page.evaluate(async (frames) => {
    const rows = document.querySelector<HTMLElement>(".jobs .rows")!;
    rows.scrollIntoView();
    async function timed<Item>(items: Item[], act: (item: Item) => void): Promise<number[]> {
      const times = [];
      for (const item of items) {
        const start = performance.now();
        act(item);
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        times.push(performance.now() - start);
      }
      return times;
    }
    const field = document.querySelector<HTMLInputElement>("[aria-label='Size of at least']")!;
    return {
      sorting: await timed([...rows.querySelectorAll<HTMLElement>("thead button")], (heading) =>
        heading.click(),
      ),
      filtering: await timed(["1", "10", "100", "1000", ""], (text) => {
        field.value = text;
        field.dispatchEvent(new Event("input"));
      }),
      scrolling: await timed([...Array(frames).keys()], (frame) =>
        rows.scrollTo(0, (rows.scrollHeight * frame) / frames),
      ),
    };
  }, FRAMES);
}

function medianAndWorst(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b);
  return `${sorted[times.length >> 1]!.toFixed(0)} / ${sorted.at(-1)!.toFixed(0)} ms`;
}

const executablePath =
  process.env.FLOWSHED_CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
const browser = await chromium.launch({ executablePath });
const rows = [["", "events", "open", "seek", "playing", "panning", "sort", "filter", "scroll", "report"]];
const [scenario, log, report] = ["scenario.json", "run.jsonl", "report.html"].map((name) =>
  join(scratch, name),
);

for (const [name, { machines, policy, count, load, ...more }] of Object.entries(CASES)) {
  const size = { distribution: "log-normal", mean: 60, sigma: 1 };
  const generate = { count, arrivals: { process: "poisson", load }, size, ...more };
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
    const { sorting, filtering, scrolling } = await tableTimes(page);
    const megabytes = `${(statSync(report).size / 1e6).toFixed(1)} MB`;
    rows.push([
      name,
      formatCount(events),
      opening,
      ...[seeks, playing, panning, sorting, filtering, scrolling].map(medianAndWorst),
      megabytes,
    ]);
  } finally {
    await page.close();
    server.stop();
  }
}
await browser.close();

console.log(formatColumns(rows, [...rows[0]!.keys()].slice(1)).join("\n"));
console.log(
  "\nPairs are the median and the worst. Playing and panning are times between frames: 17 ms is 60 a second.",
);
