import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { JobSet } from "../trials/same-jobs.ts";
import type { ShedOption } from "./advice.ts";
import type { Baseline } from "./baseline.ts";
import { type Budgets, featuredOf, optionOf, sheddingWithin } from "./options.ts";
import { type Goal, Scaling } from "./scaling.ts";

/** How many times the present cluster the search for an equal gain goes up to. */
const MOST_GROWTH = 16;

export interface Shedding {
  /** Their `equivalent` counts are still to be found. */
  readonly drafts: readonly ShedOption[];
  /** The place of the one that is tried as a lever, or −1. */
  readonly featured: number;
  /** For each option that helps, the goal of shortening its jobs' mean wait as far by adding machines. */
  readonly equalGains: readonly (Goal | undefined)[];
  readonly scalings: readonly Scaling[];
  /** The baseline, measured over the jobs that each option keeps, and then over `alsoOver`. */
  readonly plain: Scaling;
}

/** Shedding is the one lever that is tried at several strengths. It goes first, since it decides which jobs count. */
export async function tryShedding(
  stated: Baseline,
  budgets: readonly Budgets[],
  alsoOver: readonly JobSet[],
): Promise<Shedding> {
  const scalings = budgets.map((pair) => new Scaling(stated, sheddingWithin(pair)));
  const after = await stated.study.runner.each(scalings, (scaling) => scaling.now());
  const plain = new Scaling(stated, {}, [...after.map(({ completed }) => completed), ...alsoOver]);
  const before = await plain.now();
  if (budgets.length > 0 && before.summary.jobs.rejected > 0) {
    const problem = "Advice starts from a policy that rejects nothing, and this one rejects jobs.";
    throw new InputError(problem, "flowshed compare takes any policy.");
  }
  const drafts = budgets.map((pair, i) =>
    optionOf(stated.candidate.with(sheddingWithin(pair)), pair, after[i]!, before.over[i]!),
  );
  const [least, most] = [stated.machines, Math.min(MOST_GROWTH * stated.machines, LIMITS.machines)];
  const equalGains = drafts.map(({ helps, wait }, i): Goal | undefined =>
    helps ? { figure: ({ over }) => over[i]!.wait.mean, limit: wait.mean, least, most } : undefined,
  );
  return { drafts, featured: featuredOf(drafts), equalGains, scalings, plain };
}
