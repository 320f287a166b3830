import { expect, test } from "vitest";
import { PHASE_ENDINGS } from "../machines/events.ts";
import { InvariantChecker } from "../src/analysis/invariants/checker.ts";
import { load } from "../src/index.ts";
import { shippedScenarios } from "../src/io/shipped.ts";
import { adversaryRatio } from "./support/adversary.ts";
import { eventsOf, jobRows, ofType, summaryOf } from "./support/runs.ts";

const run = async (name, settings) => eventsOf(await load(name), { settings });
const summary = async (name, settings) => summaryOf(await run(name, settings));
const levelsOf = (events) => ofType(events, "phase.started").map(({ level }) => level);

test.each(shippedScenarios())(
  "$name opens with what it shows, and keeps the invariants",
  async ({ name, title }) => {
    expect(title).toMatch(/^[A-Z].{20,}\.$/);
    const events = await run(name);
    const checker = new InvariantChecker(events[0].setup);
    for (const event of events) checker.add(event);
    expect(checker.violation).toBeUndefined();
  },
);

test("dozen goes as the docs tell it", async () => {
  const events = await run("dozen");
  expect(levelsOf(events)).toEqual([2, 1, 2, 1, 2]);
  expect(jobRows(events).filter(({ reason }) => reason)).toMatchObject([
    { id: "j1", reason: "shelved", end: "12" },
    { id: "j8", reason: "too-big", end: "9" },
  ]);
});

test("steady rejects about 1%", async () => {
  expect((await summary("steady")).rejected.weightShare).toBeCloseTo(0.01, 2);
});

test("in storm the estimate climbs, and comes back down", async () => {
  const events = await run("storm");
  const levels = levelsOf(events);
  expect([Math.max(...levels.slice(0, 20)), Math.max(...levels), Math.max(...levels.slice(-20))]).toEqual([
    4, 6, 4,
  ]);
  expect((await summaryOf(events)).phases.byEnding["too-many-rejections"]).toBe(1);
});

test("in heavy-tails a few jobs hold much of the work", async () => {
  const { countShare, workShare } = (await summary("heavy-tails")).rejected;
  expect(workShare).toBeGreaterThan(10 * countShare);
});

test("in overload flow grows with the run, unless a cap sheds a third", async () => {
  const [short, long] = [
    await summary("overload", { "workload.generate.count": 1000 }),
    await summary("overload"),
  ];
  const capped = await summary("overload", { policy: "least-work:cap=5" });
  expect(long.flow.mean).toBeGreaterThan(3 * short.flow.mean);
  expect(capped.flow.max).toBeLessThanOrEqual(75);
  expect(capped.rejected.weightShare).toBeGreaterThan(1 / 3);
});

test("in priorities heavy jobs wait less", async () => {
  const { flow } = await summary("priorities");
  expect(flow.weightedMean).toBeLessThan(flow.mean / 2);
});

test("in hot-machines jobs wait in a half-idle cluster", async () => {
  const [hot, free] = [
    await summary("hot-machines"),
    await summary("hot-machines", { "workload.generate.machines": "all" }),
  ];
  expect(hot.utilisation).toBeLessThan(0.5);
  expect(hot.flow.mean).toBeGreaterThan(1.5 * free.flow.mean);
});

test("every-ending reaches every ending and every reason", async () => {
  const { phases, rejected } = await summary("every-ending");
  expect(Object.keys(phases.byEnding)).toEqual(PHASE_ENDINGS);
  expect(Object.keys(rejected.byReason)).toEqual([
    "too-big",
    "queues-full",
    "carried-over",
    "shelved",
    "trimmed",
    "expired",
  ]);
});

test("in starvation job 1 outlasts the whole stream under a, and not under b", async () => {
  const flowUnder = async (policy) => Number(jobRows(await run("starvation", { policy }))[0].flow);
  expect(await flowUnder("a")).toBe(500_010);
  expect(await flowUnder("b")).toBe(10);
});

test("against the adversary, only a and b with stand-ins stay near the optimum", async () => {
  const ratioOf = async (policy, burst) => (await adversaryRatio(policy, burst)).ratio;
  // Whatever rejects nothing pays at least (N/2 + 1)·L.
  expect(await ratioOf("greedy", 50)).toBeGreaterThanOrEqual((26 * 10_000) / 11_275);
  expect(await ratioOf("b", 20)).toBeGreaterThan(5);
  expect(await ratioOf("b:standIns=true", 50)).toBeCloseTo(1.37, 2);
  expect(await ratioOf("a", 20)).toBeLessThan(1.2);
});

test("backfill goes as the docs tell it", async () => {
  const events = await run("backfill");
  expect(ofType(events, "job.reserved")[0]).toMatchObject({ time: 1, job: 1, start: 10, extra: 2 });
  expect(
    ofType(events, "job.allocated")
      .slice(0, 6)
      .map(({ job, time, cause }) => [`j${job + 1}`, time, cause]),
  ).toEqual([
    ["j1", 0, "head"],
    ["j3", 2, "ends-by-shadow"],
    ["j4", 3, "uses-extra"],
    ["j6", 6, "ends-by-shadow"],
    ["j2", 10, "head"],
    ["j5", 15, "head"],
  ]);
});
