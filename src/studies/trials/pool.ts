import { statSync } from "node:fs";
import { freemem } from "node:os";
import { serialize } from "node:v8";
import type { Piscina } from "piscina";
import type { LoadedInput } from "../../inputs/load.ts";
import { openFile } from "../../io/file-source.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { pack, shared } from "../packed-trace.ts";
import { threadPool } from "../thread-pool.ts";
import type { Threads } from "./runner.ts";
import { type SharedInput, signatureOf, type TrialRequest } from "./thread.ts";
import type { Trial } from "./trial.ts";

/** Fewer jobs than this are simulated in about the time that threads take to start. */
const WORTH_THREADS = 300_000;

interface ThreadOptions {
  readonly most: number;
  /** Is told if a thread fails, after which the study does all its runs itself. */
  readonly notice?: (text: string) => void;
}

/** Runs a study with threads. It gets none if its input cannot be read again, as with a pipe. */
export async function withThreads<Result>(
  { trace, files }: LoadedInput,
  { most, notice }: ThreadOptions,
  study: (threads?: Threads) => Promise<Result>,
): Promise<Result> {
  // Each thread will need about as much memory as this process has now.
  const count = Math.min(most, Math.floor(freemem() / process.memoryUsage.rss()));
  if (count < 2 || !files.every((file) => file !== "-" && statSync(file).isFile())) return study();

  let pool: Piscina<TrialRequest, Trial | undefined> | undefined;
  let packing: ReturnType<typeof pack> | undefined;
  let isUsable = true;
  const inputs = new Map<ValidScenario, Promise<SharedInput>>();

  async function share(scenario: ValidScenario, id: number): Promise<SharedInput> {
    if (trace) packing ??= openFile(files.at(-1)!).then(pack);
    return {
      id,
      scenario: shared(serialize(scenario)),
      packed: await packing,
      signature: signatureOf(trace),
    };
  }

  const trial: Threads["trial"] = async (scenario, settings, options) => {
    if (!isUsable) return undefined;
    if (!inputs.has(scenario)) inputs.set(scenario, share(scenario, inputs.size));
    try {
      return await pool!.run({ input: await inputs.get(scenario)!, settings, options });
    } catch (error) {
      if (isUsable) notice?.(`A thread failed, so the runs go on one at a time: ${(error as Error).message}`);
      isUsable = false;
      return undefined;
    }
  };
  try {
    return await study({
      start(width, jobs) {
        if (jobs < WORTH_THREADS) return false;
        pool = threadPool(Math.min(width, count), "trial");
        return true;
      },
      trial,
    });
  } finally {
    isUsable = false;
    await pool?.destroy();
  }
}
