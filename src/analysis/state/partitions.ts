import { QUEUE_KEYS } from "../../../machines/queue-order.ts";
import type { ClusterState, PartitionState, QueuedJob, RunningJob } from "./state.ts";

/** The partition in which a job waits or runs. */
export function partitionOf({ partitions }: ClusterState, job: number): PartitionState | undefined {
  return partitions.find(({ queue, running }) => queue.has(job) || running.has(job));
}

export function batchJobOf(state: ClusterState, job: number): QueuedJob | RunningJob | undefined {
  const partition = partitionOf(state, job);
  return partition?.queue.get(job) ?? partition?.running.get(job);
}

export const sizeOf = ({ range: [first, last] }: PartitionState): number => last - first + 1;

/** A partition's size without the processors that `recorded` added, which the real cluster never had. */
export const statedSize = (partition: PartitionState): number => sizeOf(partition) - partition.added;

/** How many processors are free, not counting those that `recorded` added. */
export const freeIn = ({ free, added }: PartitionState): number => Math.max(0, free - added);

/** Sorts waiting jobs as the policy's queue has them. */
export function queueOrder({ order }: PartitionState): (a: QueuedJob, b: QueuedJob) => number {
  const keyOf = ({ requested }: QueuedJob): number => QUEUE_KEYS[order]({ requestedTicks: requested });
  return (a, b) => keyOf(a) - keyOf(b) || a.arrival.job - b.arrival.job;
}

export function inQueueOrder(partition: PartitionState): QueuedJob[] {
  return [...partition.queue.values()].sort(queueOrder(partition));
}

/** The tick at which the scheduler expects a job to end. It really ends then or sooner. */
export const expectedEnd = ({ allocation, requested }: RunningJob): number => allocation.time + requested;

/**
 * The reservation of `easy`: the head of the queue, its shadow time (the tick promised to it), and the processors
 * that it will leave spare then.
 */
export function shadowOf({
  shadow,
  queue,
  running,
  free,
}: PartitionState): { head: QueuedJob; start: number; extra: number } | undefined {
  if (!shadow) return undefined;
  const head = queue.get(shadow.job)!;
  let extra = free - head.processors;
  for (const job of running.values()) if (expectedEnd(job) <= shadow.start) extra += job.processors;
  return { head, start: shadow.start, extra };
}
