import type { Goal } from "../studies/shrink/goal.ts";
import { type SearchOptions, type Shrunk, shrinkRun } from "../studies/shrink/shrink.ts";
import { type RunOptions, refuseLooseSettings, runOf, specOrFactory } from "./arguments.ts";
import { load, type Source } from "./runs.ts";

export type { Goal, Shrunk };

/** The options of `shrink`. */
export interface ShrinkOptions extends RunOptions, Pick<SearchOptions, "effort"> {}

/**
 * The smallest scenario that can be found in a run which still shows a goal, such as a reason for rejection.
 *
 * @example
 * ```js
 * import { shrink } from "flowshed";
 *
 * const { scenario, minimal } = await shrink("dozen", { reason: "queue-cap" }, { policy: "least-work:cap=1" });
 * console.log(scenario.workload.jobs?.length, minimal); // 2 true
 * ```
 */
export async function shrink(
  source: Source,
  goal: Goal,
  { settings, policy, effort, ...others }: ShrinkOptions = {},
): Promise<Shrunk> {
  refuseLooseSettings(others);
  const run = runOf(await load(source), { settings, policy });
  const chosen = policy && specOrFactory(policy);
  return shrinkRun(run, goal, { effort, makePolicy: typeof chosen === "function" ? chosen : undefined });
}
