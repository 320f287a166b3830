// Lower bounds on (Σ weight·flow^p)^(1/p) for one set of jobs, in ticks. docs/bounds.md derives each.
import { Norm } from "../../analysis/summary/norm.ts";
import type { Capacity } from "./capacity.ts";
import type { BoundJob } from "./instance.ts";
import { earliestCompletions, meanBusyAges } from "./pooled-machine.ts";

// Each layer and each round is one pass over the jobs. More would be as valid, and a little tighter.
const LAYERS = 8;
const ROUNDS = 8;

/** No job is done sooner than its own service time. */
export function bySizes(jobs: readonly BoundJob[], p: number): number {
  const norm = new Norm(p);
  for (const { shortest, weight } of jobs) norm.add(shortest, weight);
  return norm.value;
}

/** In each layer of weight, pairs the k-th release with the earliest that a k-th completion can be. */
export function byCompletions(jobs: readonly BoundJob[], capacity: () => Capacity, p: number): number {
  const norm = new Norm(p);
  let below = 0;
  for (const level of weightLevels(jobs)) {
    const layer = jobs.filter(({ weight }) => weight >= level);
    const pooled = earliestCompletions(layer, capacity());
    const undelayed = pooled.map((_, k) => layer[k]!.release + layer[k]!.shortest).sort();
    for (let k = 0; k < layer.length; k++) {
      norm.add(Math.max(pooled[k]!, undelayed[k]!) - layer[k]!.release, level - below);
    }
    below = level;
  }
  return norm.value;
}

/** Every weight if they are few, and otherwise some that part the total evenly. Ascending. */
function weightLevels(jobs: readonly BoundJob[]): number[] {
  const distinct = new Set<number>();
  for (let job = 0; job < jobs.length && distinct.size <= LAYERS; job++) distinct.add(jobs[job]!.weight);
  if (distinct.size <= LAYERS) return [...distinct].sort((a, b) => a - b);

  const weights = Float64Array.from(jobs, ({ weight }) => weight).sort();
  const total = weights.reduce((sum, weight) => sum + weight);
  const levels: number[] = [];
  let sum = 0;
  for (const weight of weights) {
    sum += weight;
    if (sum > (total * levels.length) / LAYERS && weight !== levels.at(-1)) levels.push(weight);
  }
  return levels;
}

/**
 * A flow is at least the job's mean age while worked on, plus half its service time. Hölder's inequality
 * turns any guess at the flows into prices that make the norm linear, and each round guesses better.
 */
export function byBusyTimes(jobs: readonly BoundJob[], capacity: () => Capacity, p: number): number {
  let guesses = new Float64Array(jobs.length).map((_, job) => jobs[job]!.shortest ** (1 / p));
  let best = 0;
  for (let round = 0; round < (p === 1 ? 1 : ROUNDS); round++) {
    const norm = new Norm(p);
    guesses.forEach((guess, job) => void norm.add(guess, jobs[job]!.weight));
    const scale = norm.value;
    const prices = guesses.map((guess, job) => jobs[job]!.weight * (guess / scale) ** (p - 1));
    const flows = meanBusyAges(jobs, capacity(), prices).map((age, job) => age + jobs[job]!.shortest / 2);
    const bound = flows.reduce((sum, flow, job) => sum + prices[job]! * flow, 0);
    best = Math.max(best, bound);
    const step = 1 / (p * (1 + round / 2));
    guesses = guesses.map((guess, job) => guess * (flows[job]! / guess) ** step);
  }
  return best;
}
