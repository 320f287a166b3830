import { Redis, type RedisOptions } from "ioredis";
import { describeAddress, type RedisAddress } from "./address.ts";
import { unusable } from "./faults.ts";
import { HEARTBEAT } from "./shared-keys.ts";

const CONNECT_MS = 4000;

/** Once told to stop, a command waits this long for Redis to answer its final requests. */
export const SHUTDOWN_MS = 3000;

/** A connection that is ready and allowed, or a prompt error. `options` apply to its later life. */
export async function connect(
  address: RedisAddress,
  options: RedisOptions,
  notice: (text: string) => void,
): Promise<Redis> {
  // The readiness check of ioredis ignores a refused INFO and prints its own warning, so it is turned off.
  const redis = new Redis({
    ...address,
    ...options,
    lazyConnect: true,
    enableReadyCheck: false,
    disconnectTimeout: 0,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    const info = await new Promise<string>((resolve, reject) => {
      // A server may accept the connection and then say nothing.
      timer = setTimeout(() => reject(new Error(`no answer within ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      // This listener stays: without one, ioredis prints later errors whole.
      redis.on("error", reject);
      greet(redis).then(resolve, reject);
    });
    const eviction = /^maxmemory_policy:([\w-]+)/m.exec(info)?.[1] ?? "noeviction";
    if (eviction !== "noeviction") {
      notice(
        `${describeAddress(address)} has the maxmemory-policy ${eviction}, so it may drop runs or results. Set it to noeviction.`,
      );
    }
    return redis;
  } catch (error) {
    redis.disconnect();
    throw unusable(error, address);
  } finally {
    clearTimeout(timer);
  }
}

async function greet(redis: Redis): Promise<string> {
  await redis.connect();
  // This fails at once for a user who may not touch the keys.
  await redis.exists(HEARTBEAT);
  const info = await redis.info();
  const version = /^redis_version:(\d+)\.(\d+)/m.exec(info);
  if (version && Number(version[1]) * 100 + Number(version[2]) < 602)
    throw new Error(`it is version ${version[1]}.${version[2]}, and 6.2 is the oldest that will do`);
  return info;
}
