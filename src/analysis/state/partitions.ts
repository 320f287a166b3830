import type { JobArrived, JobQueued } from "../../../machines/events.ts";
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

/** A partition's size without the processors that were added for a record or a capacity rule. */
export const statedSize = (partition: PartitionState): number => sizeOf(partition) - partition.added;

export function queuedJob(
  arrival: JobArrived,
  { time, processors, requested, joins = time }: JobQueued,
): QueuedJob {
  return { arrival, processors, requested, joins, reserved: undefined };
}

/** The tick at which the scheduler expects a job to end. It really ends then or sooner. */
export const expectedEnd = ({ allocation, requested }: RunningJob): number => allocation.time + requested;

export const countWaiting = ({ partitions }: ClusterState): number =>
  partitions.reduce((sum, { queue }) => sum + queue.size, 0);

export const countInUse = ({ partitions, setup }: ClusterState): number =>
  partitions.reduce((rest, { free }) => rest - free, setup.machines);
