import { availableParallelism } from "node:os";
import { Option } from "commander";
import { parseAddress, type RedisAddress } from "../studies/sweep/queue/address.ts";
import { wholeFrom } from "./shared/arguments.ts";

export function queueAddress(url: string): RedisAddress {
  return parseAddress(url, process.env.FLOWSHED_REDIS_PASSWORD);
}

export function threadsOption(): Option {
  return new Option("--threads <count>", "how many runs at a time")
    .argParser(wholeFrom(1))
    .default(availableParallelism(), "one for each core");
}

/** The first SIGINT or SIGTERM aborts this, with the signal's name as the reason. A second ends the process at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const names = ["SIGINT", "SIGTERM"] as const;
  function stop(name: NodeJS.Signals): void {
    for (const each of names) process.off(each, stop);
    controller.abort(name);
  }
  for (const name of names) process.on(name, stop);
  return controller.signal;
}
