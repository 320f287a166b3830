import type { JobArrived } from "../../../machines/events.ts";
import { type ByModel, modelOf } from "../../../machines/models.ts";
import type { Setup } from "../../../machines/setup.ts";

/** What a job asks of the cluster. An arrival may carry details of its trace that the run's model ignores. */
export interface Demand {
  /** The job's work is its size times this. */
  readonly processors: (arrival: JobArrived) => number;
  readonly requestedTicks: (arrival: JobArrived) => number;
}

const DEMANDS: ByModel<Demand> = {
  "one-job": { processors: () => 1, requestedTicks: ({ size }) => size },
  service: { processors: () => 1, requestedTicks: ({ size }) => size },
  batch: {
    processors: ({ processors = 1 }) => processors,
    requestedTicks: ({ size, requested = size }) => Math.max(size, requested),
  },
};

export const demandOf = ({ policy }: Pick<Setup, "policy">): Demand => DEMANDS[modelOf(policy)];
