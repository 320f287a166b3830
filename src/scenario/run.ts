import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { isBatch, type Setup } from "../../machines/setup.ts";
import { LAST_TICK } from "../../machines/timescale.ts";
import { InputError } from "../base/errors.ts";
import type { Workload } from "../workload/workload.ts";

/** Everything that the engine needs. */
export interface Run {
  readonly setup: Setup;
  readonly workload: Workload;
  /** The code of a policy named `custom`. */
  readonly custom?: OwnPolicy;
  /** What the user should hear before it starts. */
  readonly notices: readonly string[];
}

/** Names a resolution that would do even if the slowest machine got every job. */
export function overflowError({ setup, workload }: Run): InputError {
  const { demand } = workload;
  const slowest = setup.groups.reduce((least, group) => Math.min(least, group.speed), 1);
  const downUntil = setup.outages.reduce(
    (last, outage) => Math.max(last, "to" in outage ? outage.to : last),
    0,
  );
  const horizon =
    Math.max(demand.lastRelease, downUntil) -
    setup.origin +
    (isBatch(setup.policy) ? requestedTime(workload) : demand.work / slowest);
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

/** A batch scheduler plans by requests, which may reach much further than the jobs will run. */
function requestedTime(workload: Workload): number {
  let sum = 0;
  for (const { size, details } of workload.jobs()) sum += Math.max(size, details?.requested ?? 0);
  return sum;
}
