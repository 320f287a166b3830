import type { MachineSet } from "../../../machines/machine-set.ts";
import type { GroupKind } from "../../../machines/site.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { PartitionAt } from "./partition-at.ts";
import { expectedEnd, statedSize } from "./partitions.ts";
import type { ClusterState, QueuedJob } from "./state.ts";

interface RequestMoment {
  readonly id: string;
  /** Its place in the order of arrival. */
  readonly job: number;
  readonly processors: number;
  readonly requested: number;
  /** These three are given under site rules. */
  readonly user?: string;
  readonly queue?: string;
  readonly gpus?: number;
}

export interface WaitingMoment extends RequestMoment {
  readonly release: number;
  /** It is promised a start by this time. */
  readonly reserved?: number;
  /** When it will join the queue, if it has not yet. */
  readonly joins?: number;
  /** A pass would skip it, because of maintenance or of a limit on its user or its queue. */
  readonly blockedBy?: "maintenance" | GroupKind;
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
  /** This leaves out any processors that were added for a record or a capacity rule, so more than these may be in use. */
  readonly processors: number;
  /** The processors that can be used, while a rule makes that another number. */
  readonly capacity?: number;
  readonly free: number;
  /** Soonest expected end first. */
  readonly running: readonly RunningMoment[];
  /** In the policy's order, and then the jobs that have yet to join. */
  readonly queue: readonly WaitingMoment[];
  /** Under `easy`: the head's id, its shadow, and the processors and GPUs that will be spare then. */
  readonly reservation?: {
    readonly id: string;
    readonly start: number;
    readonly extra: number;
    readonly extraGpus?: number;
  };
}

export function partitionMoment(
  state: ClusterState,
  number: number,
  tick: number,
  timescale: Timescale,
): PartitionMoment {
  const partition = state.partitions[number]!;
  const at = new PartitionAt(state, partition, tick);
  const { shadow } = at;
  const timeAt = (tick: number | undefined): number | undefined =>
    tick === undefined ? undefined : timescale.timeAt(tick);
  const requestOf = ({
    arrival: { id, job, user, queue, gpus },
    processors,
    requested,
  }: QueuedJob): RequestMoment => ({
    id,
    job,
    processors,
    requested: timescale.units(requested),
    ...(state.site && { user, queue, gpus }),
  });
  const standingOf = (job: QueuedJob): Pick<WaitingMoment, "joins" | "blockedBy"> => {
    if (!at.hasJoined(job)) return { joins: timeAt(job.joins) };
    const blockedBy = at.maintenanceFor(job) ? "maintenance" : at.limitOn(job)?.kind;
    return blockedBy ? { blockedBy } : {};
  };
  return {
    partition: number,
    name: state.setup.groups[number]?.name,
    processors: statedSize(partition),
    ...(at.capacity !== statedSize(partition) && { capacity: at.capacity }),
    free: at.free,
    running: [...partition.running.values()]
      .sort((a, b) => expectedEnd(a) - expectedEnd(b))
      .map((job) => ({
        ...requestOf(job),
        machines: job.allocation.machines,
        start: timescale.timeAt(job.allocation.time),
        expectedEnd: timescale.timeAt(expectedEnd(job)),
      })),
    queue: at.waiting().map((job) => ({
      ...requestOf(job),
      release: timescale.timeAt(job.arrival.time),
      reserved: timeAt(at.promiseTo(job)),
      ...standingOf(job),
    })),
    reservation: shadow && {
      id: shadow.head.arrival.id,
      start: timescale.timeAt(shadow.start),
      extra: shadow.extra,
      ...(shadow.extraGpus < Infinity && { extraGpus: shadow.extraGpus }),
    },
  };
}
