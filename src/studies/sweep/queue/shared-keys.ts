// The keys that all the sweeps and workers of a release share.
import type { Redis } from "ioredis";
import { KEEP_SECONDS, QUEUE } from "./store.ts";

export const queueKey = (part: string): string => `${QUEUE.prefix}:${QUEUE.name}:${part}`;

/** This key exists while some worker is taking runs. */
export const HEARTBEAT = queueKey("pulse");

/** BullMQ's lists of jobs, and what it keeps for ever once it has had any. */
const LISTS = ["wait", "active"].map(queueKey);
const RECORDS = ["meta", "id", "events", "marker", "stalled"].map(queueKey);

/** No worker looks for a dead one's jobs until this expires, so its life must never be lengthened. */
const RECOVERY_TIMER = queueKey("stalled-check");

const DELETE_UNLESS_IN_USE = `
if redis.call("EXISTS", KEYS[1], KEYS[2]) == 0 then redis.call("DEL", unpack(KEYS, 3)) end`;

/** Leaves nothing of an empty queue. BullMQ makes its records again when it next needs them. */
export async function tidyQueue(redis: Redis): Promise<void> {
  const keys = [...LISTS, ...RECORDS, RECOVERY_TIMER];
  await redis.eval(DELETE_UNLESS_IN_USE, keys.length, ...keys);
}

/** Sets the keys to expire, so that even a killed sweep leaves nothing behind for ever. */
export async function expireLater(
  redis: Redis,
  keys: readonly string[] = [...LISTS, ...RECORDS],
): Promise<void> {
  await Promise.all(keys.map((key) => redis.expire(key, KEEP_SECONDS)));
}
