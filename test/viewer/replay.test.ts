import { lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { explain, simulate, stateAt } from "../../src/index.ts";
import { workspace } from "../support/command.ts";
import { cursorOf, goTo, settled, view } from "./browser.ts";

const shippedEvents = (name: string) => lastValueFrom(simulate(name).pipe(toArray()));

test("the lit state, the stack and the queues are those that replay gives", async (context) => {
  const { flowshed, path } = workspace();
  const [log, events] = [path("run.jsonl"), await shippedEvents("every-ending")];
  flowshed(["run", "every-ending", "--log", log]);
  const page = await view(context, [log]);
  const moves = events.filter(({ type }) => type === "chart.moved");
  const intoEachState = [...new Map(moves.map((move) => [move.to, move])).values()];
  expect(intoEachState).toHaveLength(6);
  for (const { seq, from, cause, to } of intoEachState) {
    await goTo(page, `seq=${seq}&machine=1`);
    const moment = await stateAt(log, { seq });
    expect(await page.getAttribute(".state.lit", "data-state")).toBe(moment.chart.state);
    expect(await page.getAttribute(".edge.lit", "data-edge")).toBe(`${from} ${cause} ${to}`);
    const firings = moves.filter((move) => move.seq <= seq && move.from === from && move.cause === cause);
    expect(await page.textContent(".edge.lit .count")).toBe(String(firings.length));
    expect(await page.locator(".stack li").count()).toBe(moment.stack.length);
    const queued =
      moment.machines.find(({ machine }) => machine === 1)?.queues.flatMap(({ jobs }) => jobs) ?? [];
    expect(await page.locator(".queues .chip").allTextContents()).toEqual(queued.map(({ id }) => id));
  }

  await goTo(page, "seq=1000");
  expect(await page.innerText(".phase")).toMatch(
    /T stays[\s\S]*would drop 10 jobs; up to 8 may go[\s\S]*it stayed/,
  );
  expect(await page.innerText(".stack li")).toContain("shelving 23 jobs: 15 so far");

  // The click is beside the arrow's line, and clear of its label and its count.
  await goTo(page, "seq=0");
  const line = await page.locator("[data-edge*=trim-too-costly] line").boundingBox();
  const [x, y] = line.width > line.height ? [8, line.height / 2 + 8] : [line.width / 2 + 8, 4];
  await page.mouse.click(line.x + x, line.y + y);
  expect(await page.innerText(".phase")).toMatch(/It is over[\s\S]*T stays/);
  await page.keyboard.press("Space");
  await page.getByLabel("Pause").waitFor();
});

test("no two labels of the chart overlap, and none spills out of its state", async (context) => {
  const page = await view(context, ["storm"]);
  const clashes = await page.evaluate(() => {
    const shapes = [
      ...document.querySelectorAll<SVGGraphicsElement>(".chart .edge > text, .chart .count, .chart .state"),
    ];
    const overlap = (a: DOMRect, b: DOMRect) =>
      Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > 1 &&
      Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > 1;
    const spills = (shape: SVGGraphicsElement) =>
      shape.matches(".state") && shape.getBBox().width > shape.querySelector("rect").getBBox().width;
    const clashing = shapes.filter(
      (a) => spills(a) || shapes.some((b) => a !== b && overlap(a.getBBox(), b.getBBox())),
    );
    return { shapes: shapes.length, clashing: clashing.map((shape) => shape.textContent) };
  });
  expect(clashes).toEqual({ shapes: 14 + 14 + 7, clashing: [] });
});

test("keys step by event, phase and rejection, both ways, and play", async (context) => {
  const events = await shippedEvents("dozen");
  const seqsOf = (type) => events.filter((event) => event.type === type).map(({ seq }) => seq);
  const [phases, rejections] = [seqsOf("phase.started"), seqsOf("job.rejected")];
  const page = await view(context, ["dozen"], "#seq=23");
  const steps = [
    ["Home", 0],
    ["ArrowLeft", 0],
    ["ArrowRight", 1],
    ["]", phases[0]],
    ["]", phases[1]],
    ["[", phases[0]],
    ["r", rejections[0]],
    ["End", events.length - 1],
    ["R", rejections.at(-1)],
    ["ArrowLeft", rejections.at(-1) - 1],
  ];
  for (const [key, seq] of steps) {
    await page.keyboard.press(key);
    expect([key, await cursorOf(page)]).toEqual([key, seq]);
  }
  await page.selectOption("[aria-label=Speed]", "300");
  await page.getByLabel("Play").click();
  await expect.poll(() => cursorOf(page), { timeout: 20_000 }).toBe(events.length - 1);
  await page.getByLabel("Play").waitFor();
});

test("scrubbing, zooming and choosing a job go into the URL, and come back from it", async (context) => {
  const page = await view(context, [], "#scenario=storm");
  const bar = await page.locator("[role=slider]").boundingBox();
  await page.mouse.move(bar.x + 5, bar.y + 10);
  await page.mouse.down();
  const early = await cursorOf(page);
  await page.mouse.move(bar.x + bar.width / 2, bar.y + 10);
  await page.mouse.up();
  const middle = await cursorOf(page);
  expect(middle).toBeGreaterThan(early);
  await page.keyboard.press("+");
  await page.click(".jobs tbody tr");
  const title = await page.innerText(".job h2");
  await page.waitForURL(new RegExp(`scenario=storm&seq=${middle}&t=.*&job=\\d+&from=.*&to=`));

  const clock = await page.innerText(".clock");
  await page.reload();
  await settled(page);
  expect([await page.innerText(".clock"), await page.innerText(".job h2")]).toEqual([clock, title]);
  expect(await page.locator(".scrubber b").count()).toBe(1);
});

test("clicking a job in the Gantt chart tells its life as explain does", async (context) => {
  const { flowshed, path } = workspace();
  const log = path("run.jsonl");
  flowshed(["run", "dozen", "--log", log]);
  const page = await view(context, [log]);
  const chart = await page.locator(".gantt").boundingBox();
  // The first job holds machine 0 from the start.
  await page.mouse.click(chart.x + 68 + 10, chart.y + 16 + (chart.height - 16) / 3);
  expect(await page.innerText(".job h2")).toBe("Job j1");
  const { steps } = (await explain(log, "j1")).jobs[0];
  expect(await page.locator(".step span").allTextContents()).toEqual(steps.map(({ text }) => text));
  await page.locator(".step").last().click();
  expect(await cursorOf(page)).toBe(steps.at(-1).seq);
});

test("Ctrl with the wheel zooms about the pointer, and dragging the Gantt chart pans", async (context) => {
  const page = await view(context, ["storm"]);
  const chart = await page.locator(".gantt").boundingBox();
  const edges = () =>
    page.locator(".scrubber b").evaluate(({ style }) => [style.left, style.right].map(Number.parseFloat));
  await page.mouse.move(chart.x + 68 + (chart.width - 68) / 4, chart.y + 40);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  const [left, right] = await edges();
  expect(right / left).toBeCloseTo(3, 1);
  await page.mouse.down();
  await page.mouse.move(chart.x + 100, chart.y + 40, { steps: 3 });
  await page.mouse.up();
  const panned = await edges();
  expect(panned[0]).toBeGreaterThan(left);
  expect(panned[0] + panned[1]).toBeCloseTo(left + right);
  expect(await page.locator(".job").count()).toBe(0);
  expect(await page.innerText(".timeline > header")).toContain("Drag the chart to pan");
});

test("events filter by type, job and machine", async (context) => {
  const events = await shippedEvents("dozen");
  const page = await view(context, ["dozen"], "#seq=23");
  const shown = () => page.locator(".events li code").allTextContents();
  const typesOf = (accepts) => events.filter(accepts).map(({ type }) => type);
  await page.selectOption("[aria-label='Event type']", "work.");
  await page.fill("[aria-label='Machine number']", "1");
  expect(await shown()).toEqual(typesOf(({ type, machine }) => type.startsWith("work.") && machine === 1));
  await page.selectOption("[aria-label='Event type']", "");
  await page.fill("[aria-label='Machine number']", "");
  await page.fill("[aria-label='Job id']", "j4");
  expect(await shown()).toEqual(typesOf(({ job }) => job === 3));
  await page.fill("[aria-label='Job id']", "nobody");
  expect(await page.innerText(".events .empty")).toBe("No event matches.");
});

test("a machine shows its group, its speed and its outage, and a baseline has no chart", async (context) => {
  const { write, path } = workspace();
  const scenario = {
    groups: [{ name: "gpu", count: 1, speed: 2 }],
    outages: [{ from: 1, to: 3 }],
    policy: "least-work",
    workload: { jobs: [{ release: 0, size: 8 }] },
  };
  write("outage.json", JSON.stringify(scenario));
  const page = await view(context, [path("outage.json")], "#t=2");
  expect(await page.innerText(".machine")).toMatch(/gpu, speed 2[\s\S]*Down[\s\S]*3 in 1 job/);
  expect(await page.innerText(".notices")).toContain("guarantees assume neither");
  expect(await page.locator(".phase-chart").count()).toBe(0);
});

test("the Gantt chart draws work where the machine worked, in detail and in summary", async (context) => {
  const page = await view(context, [], "#scenario=storm&machines=1000");
  // Ties go to the lowest number, so the first machines work and the last never do.
  const inkAt = (depth: number) =>
    page
      .locator(".gantt canvas")
      .first()
      .evaluate((canvas: HTMLCanvasElement, depth) => {
        const y = 16 + (canvas.height - 17) * depth;
        const { data } = canvas.getContext("2d").getImageData(68, y, canvas.width - 68, 1);
        return new Set(new Uint32Array(data.buffer)).size;
      }, depth);
  await expect.poll(() => inkAt(0)).toBeGreaterThan(5);
  expect(await inkAt(1)).toBe(1);
  expect(await page.innerText(".gantt-heading")).toContain("summarised");
  for (let i = 0; i < 6; i++) await page.getByLabel("Show fewer machines").click();
  for (let i = 0; i < 5; i++) await page.getByLabel("Zoom in").click();
  expect(await page.innerText(".gantt-heading")).not.toContain("summarised");
});

test("a step says what its event changed, in the chart's own words, and explains its symbols", async (context) => {
  const page = await view(context, ["dozen"], "#seq=11");
  await page.keyboard.press("ArrowRight");
  const lit = await page.locator(".state.lit text").allTextContents();
  expect(await page.innerText(".now [role=status]")).toContain(
    `chart: In a phase, after a bad one → ${lit.join(" ")}`,
  );
  await page.keyboard.press("]");
  expect(await page.innerText(".now")).toMatch(/estimate T: 16 → 256[\s\S]*T: the policy's estimate/);

  await goTo(page, "seq=21");
  const bars = await page
    .locator(".endings li")
    .evaluateAll((endings) =>
      endings.map((li) => [
        li.querySelector(".figure").textContent,
        li.querySelector<HTMLElement>(".bar i").style.width,
      ]),
    );
  expect([bars[0], bars[2]]).toEqual([
    ["2 arrived, early up to 8", "25%"],
    ["2 arrived, quota 8", "25%"],
  ]);
});

test("a rejection's cross stands clear of the job that was running, and a click on it opens its own job", async (context) => {
  const page = await view(context, ["dozen"], "#seq=0");
  const chart = await page.locator(".gantt").boundingBox();
  // j1 is rejected at 12, of 21, while machine 0 runs j7.
  const x = chart.x + 68 + ((chart.width - 68) * 12) / 21;
  await page.mouse.click(x, chart.y + 16 + 8);
  expect(await page.innerText(".job h2")).toBe("Job j1");
  await page.keyboard.press("Escape");
  await page.mouse.click(x, chart.y + 16 + 30);
  expect(await page.innerText(".job h2")).toBe("Job j7");
});

test("where the input had dates, the page shows dates", async (context) => {
  const { write, path } = workspace();
  write("jobs.csv", "id,release,size\nx,2024-03-01T09:30:00,600\ny,2024-03-01T09:35:00,60\n");
  const page = await view(context, [path("jobs.csv")], "#machines=1&policy=least-work&job=y&seq=5");
  for (const where of [".clock", ".events", ".job", ".jobs"]) {
    expect(await page.innerText(where)).toContain("2024-03-01 09:35:00");
    expect(await page.innerText(where)).not.toMatch(/1709\d{6}/);
  }
});
