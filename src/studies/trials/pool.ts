import { statSync } from "node:fs";
import { freemem } from "node:os";
import type { Piscina } from "piscina";
import type { LoadedInput } from "../../inputs/load.ts";
import { openFile } from "../../io/file-source.ts";
import { pack } from "../packed-trace.ts";
import { threadPool } from "../thread-pool.ts";
import type { Threads } from "./runner.ts";
import { signatureOf, type TrialRequest } from "./thread.ts";
import type { Trial } from "./trial.ts";

/** Fewer jobs than this are simulated in about the time that threads take to start. */
const WORTH_THREADS = 300_000;

/** Runs a study with up to `most` threads. It gets none if its input cannot be read again, as with a pipe. */
export async function withThreads<Result>(
  input: LoadedInput,
  most: number,
  study: (threads?: Threads) => Promise<Result>,
): Promise<Result> {
  // Each thread will need about as much memory as this process has now.
  const count = Math.min(most, Math.floor(freemem() / process.memoryUsage.rss()));
  if (count < 2 || !input.files.every((file) => file !== "-" && statSync(file).isFile())) return study();

  const { scenario, trace, files } = input;
  let pool: Piscina<TrialRequest, Trial | undefined> | undefined;
  let packing: ReturnType<typeof pack> | undefined;
  async function send(request: Pick<TrialRequest, "settings" | "wanted">): Promise<Trial | undefined> {
    if (trace) packing ??= openFile(files.at(-1)!).then(pack);
    return pool!.run({ scenario, packed: await packing, signature: signatureOf(trace), ...request });
  }
  try {
    return await study({
      start(width, jobs) {
        if (jobs < WORTH_THREADS) return false;
        pool = threadPool(Math.min(width, count), "trial");
        return true;
      },
      trial: (settings, wanted) => send({ settings, wanted }).catch(() => undefined),
    });
  } finally {
    await pool?.destroy();
  }
}
