import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import type { Setup } from "../../machines/setup.ts";
import { LAST_TICK } from "../../machines/timescale.ts";
import { InputError } from "../base/errors.ts";
import type { Workload } from "../workload/workload.ts";
import { rulesFor } from "./models/rules-for.ts";

/** Everything that the engine needs. */
export interface Run {
  readonly setup: Setup;
  readonly workload: Workload;
  /** The user's code, if the policy is their own. */
  readonly custom?: OwnPolicy;
  /** What the user should be told before the run starts. */
  readonly notices: readonly string[];
}

/** The error for a run with too many ticks. It names a resolution that would do even if the jobs ran one after another. */
export function overflowError({ setup, workload }: Pick<Run, "setup" | "workload">): InputError {
  const { capacity = [], maintenance = [], holds = [] } = setup.site ?? {};
  const downUntil = [...setup.outages, ...capacity, ...maintenance].reduce(
    (last, window) => Math.max(last, ("to" in window && window.to) || 0),
    0,
  );
  const horizon =
    Math.max(workload.demand.lastRelease, downUntil) -
    setup.origin +
    holds.reduce((longest, hold) => Math.max(longest, hold), 0) +
    rulesFor(setup.policy).serialTime(workload, setup);
  const exponent = Math.ceil(Math.log10(Math.max(horizon / LAST_TICK, 2 * setup.resolution)));
  const remedy =
    exponent <= 15
      ? `Use --resolution ${Number(`1e${exponent}`)}, or set resolution in the scenario.`
      : "No resolution is coarse enough: state the times in a larger unit.";
  return new InputError(
    `At a resolution of ${setup.resolution} this run lasts more ticks than can be counted exactly (2^53).`,
    remedy,
  );
}
