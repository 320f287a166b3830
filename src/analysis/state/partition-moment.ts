import type { MachineSet } from "../../../machines/machine-set.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { expectedEnd, freeIn, inQueueOrder, shadowOf, statedSize } from "./partitions.ts";
import type { ClusterState, QueuedJob } from "./state.ts";

interface RequestMoment {
  readonly id: string;
  /** Its place in the order of arrival. */
  readonly job: number;
  readonly processors: number;
  readonly requested: number;
}

export interface WaitingMoment extends RequestMoment {
  readonly release: number;
  /** It is promised a start by this time. */
  readonly reserved?: number;
}

export interface RunningMoment extends RequestMoment {
  readonly machines: MachineSet;
  readonly start: number;
  readonly expectedEnd: number;
}

export interface PartitionMoment {
  readonly partition: number;
  /** The name of the partition's group of machines. */
  readonly name?: string;
  /** This leaves out any processors that `recorded` added, so more than these may be in use. */
  readonly processors: number;
  readonly free: number;
  /** Soonest expected end first. */
  readonly running: readonly RunningMoment[];
  /** In the policy's order. */
  readonly queue: readonly WaitingMoment[];
  /** Under `easy`: the head's id, its shadow, and the processors that will be spare then. */
  readonly reservation?: { readonly id: string; readonly start: number; readonly extra: number };
}

export function partitionMoment(state: ClusterState, number: number, timescale: Timescale): PartitionMoment {
  const partition = state.partitions[number]!;
  const shadow = shadowOf(partition);
  const requestOf = ({ arrival: { id, job }, processors, requested }: QueuedJob): RequestMoment => ({
    id,
    job,
    processors,
    requested: timescale.units(requested),
  });
  return {
    partition: number,
    name: state.setup.groups[number]?.name,
    processors: statedSize(partition),
    free: freeIn(partition),
    running: [...partition.running.values()]
      .sort((a, b) => expectedEnd(a) - expectedEnd(b))
      .map((job) => ({
        ...requestOf(job),
        machines: job.allocation.machines,
        start: timescale.timeAt(job.allocation.time),
        expectedEnd: timescale.timeAt(expectedEnd(job)),
      })),
    queue: inQueueOrder(partition).map((job) => ({
      ...requestOf(job),
      release: timescale.timeAt(job.arrival.time),
      reserved: job.reserved === undefined ? undefined : timescale.timeAt(job.reserved),
    })),
    reservation: shadow && {
      id: shadow.head.arrival.id,
      start: timescale.timeAt(shadow.start),
      extra: shadow.extra,
    },
  };
}
