import { statSync } from "node:fs";
import { freemem } from "node:os";
import type { Piscina } from "piscina";
import type { LoadedInput } from "../../inputs/load.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";
import { threadPool } from "../thread-pool.ts";
import type { Threads } from "./runner.ts";
import { stampOf, type Task } from "./thread.ts";
import type { Trial } from "./trial.ts";

/** Fewer jobs than this are simulated in about the time that threads take to start. */
const WORTH_THREADS = 300_000;

/** Does a study with up to `most` threads to hand. It gets none if they could not read its input again, as with a pipe. */
export async function withThreads<Result>(
  input: LoadedInput,
  options: TraceOptions,
  most: number,
  study: (threads?: Threads) => Promise<Result>,
): Promise<Result> {
  // Each will come to hold about what this one does.
  const count = Math.min(most, Math.floor(freemem() / process.memoryUsage.rss()));
  if (count < 2 || !input.files.every((file) => file !== "-" && statSync(file).isFile())) return study();

  const origin = { path: input.files[0]!, options, stamp: stampOf(input) };
  let pool: Piscina<Task, Trial | undefined> | undefined;
  const send = (task: Omit<Task, "origin">): Promise<Trial | undefined> =>
    pool!.run({ origin, ...task }).catch(() => undefined);
  try {
    return await study({
      start(width, jobs) {
        if (jobs < WORTH_THREADS) return false;
        pool = threadPool(Math.min(width, count), "trial");
        for (let i = 0; i < pool.maxThreads; i++) void send({ wanted: {} });
        return true;
      },
      trial: (settings, wanted) => send({ settings, wanted }),
    });
  } finally {
    await pool?.destroy();
  }
}
