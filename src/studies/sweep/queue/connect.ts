import { Redis, type RedisOptions } from "ioredis";
import { InputError } from "../../../base/errors.ts";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";

const CONNECT_MS = 4000;

/** A connection that is ready, or a prompt error. `options` apply to its later life. */
export async function connect(address: RedisAddress, options: RedisOptions): Promise<Redis> {
  const redis = new Redis({ ...address, ...options, lazyConnect: true, disconnectTimeout: 0 });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      // A server may accept the connection and then say nothing.
      timer = setTimeout(() => reject(new Error(`no answer within ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      // This listener stays: without one, ioredis prints later errors whole.
      redis.on("error", reject).connect().then(resolve, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    const fault = describeFault(error, address);
    const remedy = /WRONGPASS|NOAUTH/.test(fault)
      ? "Give the right password, in the URL or in FLOWSHED_REDIS_PASSWORD."
      : "Check the address, and that Redis is running and accepts connections from this host.";
    throw new InputError(`Cannot use ${describeAddress(address)}: ${fault}.`, remedy);
  } finally {
    clearTimeout(timer);
  }
}
