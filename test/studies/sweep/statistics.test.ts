import { expect, test } from "vitest";
import { seededRandom } from "../../../src/base/random.ts";
import { criticalValue, estimate } from "../../../src/studies/sweep/statistics.ts";

test.for([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [4, 2.776],
  [9, 2.262],
  [30, 2.042],
  [99_999, 1.96],
])("with %d degrees of freedom t is %d, as in the tables", ([df, t]) => {
  expect(criticalValue(df)).toBeCloseTo(t, 3);
});

test("a margin is t times the standard error", () => {
  expect(estimate([1, 2, 3])).toEqual({ mean: 2, margin: 2.48414 });
});

test("equal samples have no spread, one has no interval, and none has no mean", () => {
  expect(estimate([0.1, 0.1, 0.1])).toEqual({ mean: 0.1, margin: 0 });
  expect(estimate([4])).toEqual({ mean: 4, margin: undefined });
  expect(estimate([])).toBeUndefined();
});

test("95% of intervals from five normal samples hold the true mean", () => {
  const random = seededRandom(1, "coverage");
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const estimates = Array.from({ length: 20_000 }, () => estimate(Array.from({ length: 5 }, normal)));
  expect(estimates.filter(({ mean, margin }) => Math.abs(mean) <= margin).length / 20_000).toBeCloseTo(
    0.95,
    2,
  );
});
