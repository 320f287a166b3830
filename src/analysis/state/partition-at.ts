import { QUEUE_KEYS } from "../../../machines/queue-order.ts";
import {
  type Amounts,
  GROUP_KINDS,
  type GroupKind,
  MEASURES,
  type Measure,
  UNKNOWN_GROUP,
  wouldExceed,
} from "../../../machines/site.ts";
import type { Span } from "../../../machines/site-rules.ts";
import { expectedEnd, sizeOf, statedSize } from "./partitions.ts";
import type { ClusterState, PartitionState, QueuedJob } from "./state.ts";

/** A limit that keeps a job from starting. */
export interface ReachedLimit {
  readonly kind: GroupKind;
  readonly name: string;
  readonly measure: Measure;
  readonly limit: number;
  /** How much of that measure the group has running. */
  readonly running: number;
}

/** The reservation of `easy`: the head of the queue, the tick promised to it, and what it will leave spare then. */
export interface Shadow {
  readonly head: QueuedJob;
  readonly start: number;
  readonly extra: number;
  /** This is Infinity in a cluster without GPUs. */
  readonly extraGpus: number;
}

const NO_LIMIT: Amounts = { jobs: Infinity, processors: Infinity, gpus: Infinity };

export const gpusOf = ({ arrival }: QueuedJob): number => arrival.gpus ?? 0;

export const byJoining = (a: QueuedJob, b: QueuedJob): number =>
  a.joins - b.joins || a.arrival.job - b.arrival.job;

/** A partition as its scheduler sees it, at the state's own tick or at a later one before the next event. */
export class PartitionAt {
  constructor(
    readonly cluster: ClusterState,
    readonly state: PartitionState,
    readonly tick = cluster.time,
  ) {}

  /** The processors that can be used. Only a cluster of one partition has rules on capacity. */
  get capacity(): number {
    const { site, partitions } = this.cluster;
    return site && partitions.length === 1 ? site.rules.capacityAt(this.tick) : statedSize(this.state);
  }

  get inUse(): number {
    return sizeOf(this.state) - this.state.free;
  }

  get free(): number {
    return Math.max(0, this.capacity - this.inUse);
  }

  /** This is Infinity in a cluster without GPUs. */
  get freeGpus(): number {
    const { setup, site } = this.cluster;
    return Math.max(0, (setup.gpus ?? Infinity) - (site?.gpusInUse ?? 0));
  }

  /** The latest reservation in the log, if its job still waits. It binds the rest of the pass that made it. */
  get loggedShadow(): Shadow | undefined {
    const { shadow, queue, running } = this.state;
    if (!shadow) return undefined;
    const head = queue.get(shadow.job)!;
    let extra = this.capacity - this.inUse - Math.min(head.processors, this.capacity);
    let extraGpus = this.freeGpus - gpusOf(head);
    for (const job of running.values()) {
      if (expectedEnd(job) > shadow.start) continue;
      extra += job.processors;
      extraGpus += gpusOf(job);
    }
    return { head, start: shadow.start, extra, extraGpus };
  }

  /** The job that holds the reservation of `easy`. A reservation lapses, with no event, when its job is blocked. */
  get reservedHead(): QueuedJob | undefined {
    const { shadow, queue } = this.state;
    const head = shadow && queue.get(shadow.job);
    return head && this.capacity > 0 && !this.isBlocked(head) ? head : undefined;
  }

  get shadow(): Shadow | undefined {
    return this.reservedHead && this.loggedShadow;
  }

  /** The tick for which a job's start is promised, unless that promise has lapsed. */
  promiseTo(job: QueuedJob): number | undefined {
    return job.reserved === undefined || (this.state.shadow && !this.reservedHead) ? undefined : job.reserved;
  }

  hasJoined({ joins }: QueuedJob): boolean {
    return joins <= this.tick;
  }

  usageOf({ arrival }: QueuedJob): number {
    return this.cluster.site?.usageOf(arrival.user, this.tick) ?? 0;
  }

  /** Sorts jobs that have joined as the policy's queue has them. */
  compare(a: QueuedJob, b: QueuedJob): number {
    const keyOf = QUEUE_KEYS[this.state.order];
    return (
      keyOf({ requestedTicks: a.requested }) - keyOf({ requestedTicks: b.requested }) ||
      this.usageOf(a) - this.usageOf(b) ||
      byJoining(a, b)
    );
  }

  /** The queue in the policy's order, and then the jobs that have yet to join it. */
  waiting(): QueuedJob[] {
    const jobs = [...this.state.queue.values()];
    return [
      ...jobs.filter((job) => this.hasJoined(job)).sort((a, b) => this.compare(a, b)),
      ...jobs.filter((job) => !this.hasJoined(job)).sort(byJoining),
    ];
  }

  /** The maintenance that a job's requested time would overlap if it started now. */
  maintenanceFor({ requested }: QueuedJob): Span | undefined {
    const window = this.cluster.site?.rules.maintenanceAhead(this.tick);
    return window && this.tick + requested > window.from ? window : undefined;
  }

  limitOn(job: QueuedJob): ReachedLimit | undefined {
    const { site } = this.cluster;
    if (!site) return undefined;
    const need = { processors: job.processors, gpus: gpusOf(job) };
    for (const kind of GROUP_KINDS) {
      const name = job.arrival[kind] ?? UNKNOWN_GROUP;
      const running = site.running[kind].get(name);
      if (!running) continue;
      const limits = site.rules.limitOn(kind, name, this.tick);
      if (!wouldExceed(limits, running, need)) continue;
      const measure = MEASURES.find((one) =>
        wouldExceed({ ...NO_LIMIT, [one]: limits[one] }, running, need),
      )!;
      return { kind, name, measure, limit: limits[measure], running: running[measure] };
    }
    return undefined;
  }

  isBlocked(job: QueuedJob): boolean {
    return (this.maintenanceFor(job) ?? this.limitOn(job)) !== undefined;
  }

  /** A job wider than the capacity needs only the whole capacity to be free. */
  hasProcessorsFor({ processors }: QueuedJob): boolean {
    const { capacity, free } = this;
    return capacity > 0 && Math.min(processors, capacity) <= free;
  }

  fits(job: QueuedJob): boolean {
    return this.hasProcessorsFor(job) && gpusOf(job) <= this.freeGpus;
  }
}
