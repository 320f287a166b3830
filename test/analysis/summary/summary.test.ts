import fc from "fast-check";
import { expect, test } from "vitest";
import { Distribution, EXACT_VALUES } from "../../../src/analysis/summary/distribution.ts";
import { Norm } from "../../../src/analysis/summary/norm.ts";
import { load } from "../../../src/index.ts";
import { eventsOf, story, summaryOf } from "../../support/runs.ts";

test("the figures of a run worked by hand", async () => {
  // On one machine with room for two: 0 to 4, 4 to 6, refused, then idle until 10 to 12.
  const jobs = [
    [0, 4, 1],
    [1, 2, 3],
    [2, 6, 2],
    [10, 2, 2],
  ];
  const summary = await summaryOf(eventsOf(story({ name: "least-work", cap: 2 }, jobs, { norm: 2 })));
  expect(summary).toMatchObject({
    jobs: { arrived: 4, completed: 3, rejected: 1, skipped: 0 },
    rejected: { countShare: 0.25, weightShare: 0.25, byReason: { "queue-cap": 1 } },
    flow: { p50: 4, p95: 5, p99: 5, max: 5, percentileError: 0 },
    wait: { mean: 1, p50: 0, p95: 3, max: 3 },
    slowdown: { mean: 1.5, p50: 1, max: 2.5 },
    offeredLoad: 1.4,
    duration: 12,
  });
  expect(summary.rejected.peakWeightShare).toBeCloseTo(2 / 6, 10);
  expect(summary.rejected.workShare).toBeCloseTo(6 / 14, 10);
  expect(summary.flow.mean).toBeCloseTo(11 / 3, 10);
  expect(summary.flow.weightedMean).toBeCloseTo(23 / 6, 10);
  expect(summary.flow.norm).toBeCloseTo(Math.sqrt(16 + 3 * 25 + 2 * 4), 10);
  expect(summary.utilisation).toBeCloseTo(8 / 12, 10);
});

test("a run that breaks off counts the work in progress", async () => {
  const events = eventsOf(
    story("least-work", [
      [0, 10],
      [4, 1],
    ]),
  );
  const summary = await summaryOf(events.slice(0, -4));
  expect(summary).toMatchObject({ complete: false, jobs: { arrived: 2, completed: 0 }, utilisation: 1 });
});

test("a budget holds, and a run whose expiries exceed it says so", async () => {
  const storm = await load("storm");
  const run = (settings) => summaryOf(eventsOf(storm, { settings: { "policy.budget": 0.05, ...settings } }));
  const kept = await run({});
  expect(kept.policy.epsilon).toBe(0.002);
  expect(kept.rejected.peakWeightShare).toBeLessThanOrEqual(0.05);
  expect(kept.notes).toEqual([]);
  const exceeded = await run({ "policy.name": "b", "policy.patience": 1e-4 });
  expect(exceeded.rejected.expiredWeightShare).toBeGreaterThan(0.05);
  expect(exceeded.notes).toEqual([expect.stringContaining("budget of 5% was exceeded")]);
});

const wide = [
  { release: 0, size: 10, processors: 4, user: "ann", recordedStart: 0 },
  { release: 2, size: 20, processors: 2, user: "bo", recordedStart: 2 },
  { release: 4, size: 5, processors: 2, user: "ann", recordedStart: 30 },
  { release: 5, size: 30, recordedStart: 5 },
];
const onFour = (policy, jobs = wide) =>
  summaryOf(eventsOf({ machines: 4, resolution: 1, policy, workload: { jobs } }));

test("a batch run counts processors, the work wasted and who pays", async () => {
  // The second runs from 10 until it times out at 17, and the last from 15 until 20.
  const summary = await onFour({ name: "fcfs", timeout: 15 });
  expect(summary).toMatchObject({
    jobs: { users: 2 },
    offeredLoad: 120 / 20,
    utilisation: (40 + 14 + 10 + 5) / 80,
  });
  expect(summary.rejected.workShare).toBeCloseTo(70 / 120, 10);
  expect(summary.rejected.workShareByReason).toEqual({ "timed-out": summary.rejected.workShare });
  expect(summary.rejected.wasted).toEqual({ jobs: 2, work: 19, workShare: expect.closeTo(19 / 120, 10) });
  expect(summary.rejected).toMatchObject({
    byUser: [
      { user: "bo", workShare: 1 },
      { user: null, rejected: { jobs: 1, work: 30 } },
    ],
    byGroup: [],
    bySize: [{ from: 10, below: 100, submitted: { jobs: 3, work: 110 }, rejected: { jobs: 2, work: 70 } }],
  });
});

test("under any other policy a job holds one machine", async () => {
  expect(await onFour("least-work")).toMatchObject({ offeredLoad: 65 / 20, wait: { max: 0 } });
});

test("the processors that a record's overlap adds are not capacity", async () => {
  expect(await onFour("recorded")).toMatchObject({
    machines: 7,
    addedMachines: 3,
    offeredLoad: 120 / 20,
    utilisation: expect.closeTo(120 / (4 * 35), 10),
  });
});

test("each machine group's losses stand against its own jobs", async () => {
  const groups = [
    { name: "cpu", count: 1 },
    { name: "gpu", count: 1 },
  ];
  const jobs = [
    [0, 4, 1, "cpu"],
    [0, 6, 1, "gpu"],
    [1, 2, 1, "gpu"],
    [1, 3, 1, "cpu gpu"],
    [1, 1],
  ];
  const { rejected } = await summaryOf(
    eventsOf(story({ name: "least-work", cap: 1 }, jobs, { machines: undefined, groups })),
  );
  expect(rejected.byGroup).toMatchObject([
    { group: null, submitted: { jobs: 2, work: 4 }, countShare: 1 },
    { group: "gpu", countShare: 0.5, workShare: 0.25 },
  ]);
  expect(rejected.byUser).toEqual([]);
});

test("a work budget that requests have let slip is noted, and one that held is not", async () => {
  // The short jobs ask for far more than they need, so the long ones are a small share of the requested work.
  const jobs = Array.from({ length: 200 }, (_, i) => ({
    release: i,
    processors: 4,
    ...(i % 20 === 19 ? { size: 300, requested: 300 } : { size: 2, requested: 200 }),
  }));
  const policy = { name: "fcfs", shed: "largest", budget: 0.05, workBudget: 0.1 };
  const slipped = await onFour(policy, jobs);
  expect(slipped.rejected.workShare).toBeGreaterThan(0.1);
  expect(slipped.notes).toEqual([
    expect.stringMatching(/^The work budget is 10%, and .* counts requested work/),
  ]);
  expect((await onFour({ ...policy, times: "exact" }, jobs)).notes).toEqual([]);
});

test("a work budget that a timeout overran is not blamed on requests", async () => {
  const { notes } = await onFour({ name: "fcfs", shed: "priced", workBudget: 0.01, timeout: 15 });
  expect(notes).toEqual([expect.stringMatching(/was lost\. It does not cover .* a timeout\.$/)]);
});

test("a high norm does not overflow", () => {
  const norm = new Norm(64);
  for (const value of [1, 9e15, 9e15]) norm.add(value, 1);
  expect(norm.value / 9e15).toBeCloseTo(2 ** (1 / 64), 12);
});

test("percentiles are by nearest rank", () => {
  const value = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 1e9, max: 1.002e9 }));
  fc.assert(
    fc.property(
      fc.array(value, { minLength: 1, size: "medium" }),
      fc.integer({ min: 1, max: 100 }),
      (values, p) => {
        const distribution = new Distribution();
        for (const each of values) {
          distribution.add(each);
          // A question in mid-run must not change a later answer.
          if (each === 7) expect(distribution.max).toBeGreaterThanOrEqual(7);
        }
        const sorted = values.toSorted((a, b) => a - b);
        expect(distribution.percentile(p)).toBe(sorted[Math.ceil((p * values.length) / 100) - 1]);
      },
    ),
  );
});

test("past the values that it keeps, a percentile is within 0.05%", () => {
  const distribution = new Distribution();
  const count = EXACT_VALUES + 1;
  for (let value = 1; value < count; value++) distribution.add(value);
  expect(distribution.isExact).toBe(true);
  distribution.add(count);
  expect(distribution).toMatchObject({ isExact: false, count, max: count, sum: (count * (count + 1)) / 2 });
  for (let p = 1; p <= 100; p++) {
    expect(Math.abs(distribution.percentile(p) / Math.ceil((p * count) / 100) - 1)).toBeLessThan(0.0005);
  }
});
