import { isBatch, type Setup } from "../../../machines/setup.ts";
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

/** Without the processors that `recorded` added, which the real cluster never had. */
export const statedSize = (partition: PartitionState): number => sizeOf(partition) - partition.added;

/** Of its stated processors. */
export const freeIn = ({ free, added }: PartitionState): number => Math.max(0, free - added);

/** Sorts waiting jobs as the policy's queue has them. */
export function queueOrder({ policy }: Setup): (a: QueuedJob, b: QueuedJob) => number {
  const isShortestFirst = isBatch(policy) && policy.order === "shortest";
  return (a, b) => (isShortestFirst ? a.requested - b.requested : 0) || a.arrival.job - b.arrival.job;
}

export function inQueueOrder({ setup }: ClusterState, { queue }: PartitionState): QueuedJob[] {
  return [...queue.values()].sort(queueOrder(setup));
}

/** The tick at which the scheduler expects a job to end. It really ends then or sooner. */
export const expectedEnd = ({ allocation, requested }: RunningJob): number => allocation.time + requested;

/** Under `easy`: the head of the queue, the tick promised to it, and the processors that it will leave spare. */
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
