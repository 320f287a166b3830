import type { Rejection } from "../events.ts";
import type { Admission } from "../setup.ts";
import type { Timescale } from "../timescale.ts";

/** Rejects an arrival that finds this many jobs, if that is the policy's cap or more. */
export function overCap({ cap }: Admission, jobs: number): Rejection | undefined {
  return cap === undefined || jobs < cap ? undefined : { reason: "queue-cap", value: jobs, limit: cap };
}

/** How long after its release a job times out, which is Infinity under a policy without a timeout. */
export function timeoutTicks({ timeout }: Admission, timescale: Timescale): number {
  return timeout === undefined ? Infinity : timescale.positiveTicks(timeout);
}
