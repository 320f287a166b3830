import fc from "fast-check";
import { expect, test } from "vitest";
import { Distribution, EXACT_VALUES } from "../../src/analysis/distribution.ts";
import { Norm } from "../../src/analysis/norm.ts";
import { load } from "../../src/index.ts";
import { eventsOf, story, summaryOf } from "../support/runs.ts";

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

test("a high norm does not overflow", () => {
  const norm = new Norm(64);
  for (const value of [1, 9e15, 9e15]) norm.add(value, 1);
  expect(norm.value / 9e15).toBeCloseTo(2 ** (1 / 64), 12);
});

test("percentiles are by nearest rank", () => {
  const value = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1e9, max: 1.002e9 }));
  fc.assert(
    fc.property(
      fc.array(value, { minLength: 1, size: "medium" }),
      fc.integer({ min: 1, max: 100 }),
      (values, p) => {
        const distribution = new Distribution();
        for (const each of values) distribution.add(each);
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
  expect(distribution.isExact).toBe(false);
  for (let p = 1; p <= 100; p++) {
    expect(Math.abs(distribution.percentile(p) / Math.ceil((p * count) / 100) - 1)).toBeLessThan(0.0005);
  }
});
