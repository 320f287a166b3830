import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { load, simulate, summarise } from "../../../src/index.ts";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { naiveBatch } from "../../support/naive-batch.ts";
import { needTrace } from "../../support/needs.ts";
import { eventsOf, ofType, rowsOf } from "../../support/runs.ts";
import { batchStory, scheduleOf, startsOf } from "./support.ts";

test.each([4, 8, 16])("the case on %i processors matches job for job", async (machines) => {
  const path = `test/machines/batch/fixtures/batch-${machines}`;
  const input = await load(`${path}.csv`);
  const rows = rowsOf(readFileSync(`${path}.starts.csv`, "utf8"));
  const policies = Object.keys(rows[0]).slice(1);
  expect(policies).toHaveLength(5);
  for (const policy of policies) {
    const starts = startsOf(eventsOf(input, { settings: { machines, policy, resolution: 1 } }));
    expect(starts, policy).toEqual(rows.map((row) => Number(row[policy])));
  }
});

test("the engine agrees with a tick-by-tick reading of the rules", () => {
  const agrees = (scenario) => {
    const { machines, policy, workload } = scenario;
    expect(scheduleOf(eventsOf(scenario))).toEqual(naiveBatch(machines, policy, workload.jobs));
  };
  fc.assert(fc.property(batchScenario(), agrees), { numRuns: 3 * fc.readConfigureGlobal().numRuns });
});

test("conservative agrees with it on a queue that stays long for many rounds", () => {
  const job = fc.record({
    release: fc.nat(40),
    size: fc.integer({ min: 1, max: 6 }),
    requested: fc.integer({ min: 6, max: 14 }),
    processors: fc.integer({ min: 1, max: 6 }),
  });
  const agrees = (unsorted) => {
    const jobs = unsorted.toSorted((a, b) => a.release - b.release);
    const policy = { name: "conservative" };
    const events = eventsOf({ machines: 8, resolution: 1, policy, workload: { jobs } });
    expect(scheduleOf(events)).toEqual(naiveBatch(8, policy, jobs));
  };
  fc.assert(fc.property(fc.array(job, { minLength: 60, maxLength: 60 }), agrees), { numRuns: 5 });
});

test("partitions do not affect each other", () => {
  const agrees = (first, second) => {
    const within = ({ workload }, name) => workload.jobs.map((job) => ({ ...job, machines: name }));
    const groups = [
      { name: "p", count: first.machines },
      { name: "q", count: second.machines },
    ];
    const jobs = [...within(first, "p"), ...within(second, "q")].sort((a, b) => a.release - b.release);
    const starts = startsOf(eventsOf({ groups, resolution: 1, policy: first.policy, workload: { jobs } }));
    expect(starts.filter((_, i) => jobs[i].machines === "p")).toEqual(startsOf(eventsOf(first)));
    expect(starts.filter((_, i) => jobs[i].machines === "q")).toEqual(
      startsOf(eventsOf({ ...second, policy: first.policy })),
    );
  };
  fc.assert(fc.property(batchScenario(), batchScenario(), agrees), { numRuns: 30 });
});

test("easy says what it reserved, and why each job started", () => {
  const events = eventsOf(
    batchStory("easy", 5, [
      [0, 10, 3],
      [1, 5, 4],
      [2, 8, 1],
      [2, 20, 1],
      [3, 20, 1],
    ]),
  );
  expect(ofType(events, "job.reserved")[0]).toMatchObject({ time: 1, job: 1, start: 10, extra: 1 });
  expect(ofType(events, "job.allocated").map(({ job, time, cause }) => [job, time, cause])).toEqual([
    [0, 0, "head"],
    [2, 2, "ends-by-shadow"],
    [3, 2, "uses-extra"],
    [1, 10, "head"],
    [4, 15, "head"],
  ]);
});

const FIGURES = {
  "HPC2N-excerpt.swf": {
    recorded: "17285.42 105.816",
    fcfs: "5627.88 47.405",
    easy: "3547.94 17.063",
    "easy:backfill=shortest": "3225.93 15.365",
    "easy:order=shortest": "2379.23 12.227",
    "easy:times=exact": "3463.24 16.005",
    conservative: "3509.91 16.965",
  },
  "KTH-SP2.swf.gz": {
    recorded: "15385.26 192.931",
    fcfs: "389900.70 7510.731",
    easy: "6855.46 90.815",
    "easy:backfill=shortest": "5962.40 68.064",
    "easy:order=shortest": "4549.63 41.029",
    "easy:times=exact": "6355.01 71.148",
    conservative: "7328.14 87.856",
  },
  "KTH-SP2-easy-exact.swf.gz": { easy: "6834.59 92.688" },
};

test.for(Object.keys(FIGURES))(
  "mean wait and slowdown on %s are those of an independent simulator",
  async (name, context) => {
    const input = await load(needTrace(context, name));
    for (const [policy, figures] of Object.entries(FIGURES[name])) {
      const { wait, slowdown } = await summarise(simulate(input, { settings: { policy } }));
      expect(`${wait.mean.toFixed(2)} ${slowdown.mean.toFixed(3)}`, policy).toBe(figures);
    }
  },
);

test("easy with exact times starts every job as the published KTH schedule does", async (context) => {
  const input = await load(needTrace(context, "KTH-SP2-easy-exact.swf.gz"));
  const events = eventsOf(input, { settings: { policy: "easy:times=exact" } });
  const published = ofType(events, "job.arrived").map(({ recordedStart }) => recordedStart);
  expect(published).toHaveLength(28_481);
  expect(startsOf(events).filter((start, job) => start !== published[job]).length).toBe(0);
});
