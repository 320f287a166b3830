import type { JobArrived } from "../../../machines/events.ts";
import { traitsOf } from "../../../machines/models.ts";
import type { PolicySettings } from "../../../machines/setup.ts";

// What a job asks of the cluster. An arrival may carry details of its trace that the run's model ignores.

/** The job's work is its size times this. */
export function processorsOf({ processors = 1 }: JobArrived, policy: PolicySettings): number {
  return processors === 1 || traitsOf(policy).holdsProcessors ? processors : 1;
}

export function requestedTicksOf({ size, requested = size }: JobArrived, policy: PolicySettings): number {
  return traitsOf(policy).holdsProcessors ? Math.max(size, requested) : size;
}
