import { seededRandom } from "../../base/random.ts";
import { countUpTo, countWhile } from "../../base/search.ts";
import { quantile } from "./job-facts.ts";

/** Given the values in each block, returns a figure as a function of how many times each block was drawn. */
export type Statistic = (blocks: readonly Float64Array[]) => (draws: readonly number[]) => number;

const RESAMPLES = 1000;
const CONFIDENCE = 0.95;

const weighted = (draws: readonly number[], of: (block: number) => number): number =>
  draws.reduce((sum, times, block) => (times > 0 ? sum + times * of(block) : sum), 0);

export const MEAN: Statistic = (blocks) => {
  const sums = blocks.map((values) => values.reduce((sum, value) => sum + value, 0));
  return (draws) => weighted(draws, (i) => sums[i]!) / (weighted(draws, (i) => blocks[i]!.length) || 1);
};

export const P99: Statistic = (blocks) => {
  const sorted = blocks.map((values) => values.toSorted());
  const all = new Float64Array(blocks.reduce((count, { length }) => count + length, 0));
  let filled = 0;
  for (const values of sorted) {
    all.set(values, filled);
    filled += values.length;
  }
  all.sort();
  return (draws) => {
    const rank = 0.99 * weighted(draws, (i) => sorted[i]!.length) - 1e-9;
    const isBelow = (at: number): boolean => weighted(draws, (i) => countUpTo(sorted[i]!, all[at]!)) < rank;
    return all[countWhile(all.length, isBelow)] ?? 0;
  };
};

export interface Estimate {
  readonly before: number;
  readonly after: number;
  readonly change: number;
  readonly interval: readonly [low: number, high: number];
}

/**
 * The relative change in a figure between two runs, with its interval by the block bootstrap. Both runs get the same
 * draws, so a busy week that is drawn twice counts twice in each.
 */
export function estimate(
  statistic: Statistic,
  paired: { readonly before: readonly Float64Array[]; readonly after: readonly Float64Array[] },
  seed: number,
): Estimate {
  const [beforeIn, afterIn] = [statistic(paired.before), statistic(paired.after)];
  const once = paired.before.map(() => 1);
  const [before, after] = [beforeIn(once), afterIn(once)];
  // A resample may have no waiting to divide by, and the whole input's stands in for it.
  const changeIn = (draws: readonly number[]): number => {
    const base = beforeIn(draws);
    return (afterIn(draws) - base) / (base || before || after || 1);
  };
  const random = seededRandom(seed, "resampling");
  const changes = Float64Array.from({ length: RESAMPLES }, () => {
    const draws = once.map(() => 0);
    for (const _ of once) draws[Math.floor(random() * once.length)]!++;
    return changeIn(draws);
  }).sort();
  const change = changeIn(once);
  const [low, high] = [1 - CONFIDENCE, 1 + CONFIDENCE].map((share) => quantile(changes, share / 2));
  return { before, after, change, interval: [Math.min(low!, change), Math.max(high!, change)] };
}
