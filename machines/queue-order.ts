import type { BatchPolicy } from "./setup.ts";

/** A waiting job's sort key. The lowest goes first, and ties go to the earlier arrival. */
export type QueueKey = (job: { readonly requestedTicks: number }) => number;

/**
 * What each order of a partition's queue means. The schedulers keep jobs in trees, so a key cannot change while a
 * job waits. Under fair share the users' usage comes next after the key, and before the order of arrival.
 */
export const QUEUE_KEYS: Readonly<Record<BatchPolicy["order"], QueueKey>> = {
  arrival: () => 0,
  shortest: (job) => job.requestedTicks,
  "fair-share": () => 0,
};

/** The order in which `easy` tries the jobs behind the head of the queue. */
export function backfillKey({ order, backfill = "queue" }: BatchPolicy): QueueKey {
  return { queue: QUEUE_KEYS[order], shortest: QUEUE_KEYS.shortest }[backfill];
}
