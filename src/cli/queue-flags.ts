import { availableParallelism } from "node:os";
import { InvalidArgumentError, Option } from "commander";
import { parseAddress, type RedisAddress } from "../sweep/queue/address.ts";

export function queueAddress(url: string): RedisAddress {
  return parseAddress(url, process.env.FLOWSHED_REDIS_PASSWORD);
}

export function countArgument(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("It must be a whole number, from 1.");
  return Number(text);
}

export function threadsOption(): Option {
  return new Option("--threads <count>", "how many runs at a time")
    .argParser(countArgument)
    .default(availableParallelism(), "one for each core");
}

/** Aborted, with the signal's name, by the first Ctrl-C or request to end. A second ends the process at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"] as const) process.once(name, () => controller.abort(name));
  return controller.signal;
}
