import { hostname } from "node:os";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { sha256 } from "../plan.ts";
import { isSuccess, type RunResult } from "../run-result.ts";
import type { Sweep } from "../sweep.ts";
import type { RedisAddress } from "./address.ts";
import { connect, SHUTDOWN_MS } from "./connect.ts";
import { unusable } from "./faults.ts";
import { SweepJobs } from "./jobs.ts";
import { QUEUE, SweepStore } from "./store.ts";

const POLL_MS = 100;
const COMMAND_TIMEOUT_MS = 15_000;
/** How long there may be no sign of a worker before the user hears of it. */
const NO_WORKER_NOTICE_MS = 2000;

export interface Submission {
  readonly address: RedisAddress;
  /** Where the results go. A sweep that resumes there finds what workers did meanwhile. */
  readonly file: string;
  /** Withdraws the sweep. */
  readonly signal: AbortSignal;
  readonly notice: (text: string) => void;
}

/** The outcomes of runs that workers perform, in the order in which they end. */
export async function* runOnQueue(
  sweep: Sweep,
  runs: readonly number[],
  submission: Submission,
): AsyncGenerator<RunResult> {
  const { address, file, signal, notice } = submission;
  const redis = await connect(
    address,
    { retryStrategy: () => null, commandTimeout: COMMAND_TIMEOUT_MS },
    notice,
  );
  const ticket = sha256(JSON.stringify([sweep.plan, hostname(), resolve(file)])).slice(0, 16);
  const [jobs, store] = [new SweepJobs(redis, ticket), new SweepStore(redis, ticket)];
  const pending = new Set(runs);
  const startShutdownTimer = shutdownTimeout(redis);
  signal.addEventListener("abort", startShutdownTimer);
  try {
    yield* exchange(sweep, pending, jobs, store, submission);
  } catch (error) {
    if (signal.aborted) return;
    throw unusable(error, address, "The runs so far are saved, and the same command resumes.");
  } finally {
    startShutdownTimer();
    // Whatever cannot be taken back now expires.
    await withdraw([...pending], jobs, store).catch(() => {});
    await jobs.close().catch(() => {});
    redis.disconnect();
  }
}

/** Once the function that this returns is called, a Redis that stops answering is not waited for. */
function shutdownTimeout(redis: Redis): () => void {
  let timer: NodeJS.Timeout | undefined;
  redis.stream.on("data", () => timer?.refresh());
  return () => {
    timer ??= setTimeout(() => redis.disconnect(), SHUTDOWN_MS).unref();
  };
}

async function withdraw(pending: readonly number[], jobs: SweepJobs, store: SweepStore): Promise<void> {
  await store.withdraw();
  if (pending.length === 0) await store.discardReplies();
  await jobs.cancel(pending);
}

async function* exchange(
  sweep: Sweep,
  pending: Set<number>,
  jobs: SweepJobs,
  store: SweepStore,
  { signal, notice }: Submission,
): AsyncGenerator<RunResult> {
  const earlier = await store.replies(0);
  // A run that failed in an earlier attempt gets another.
  for (const outcome of earlier.filter(isSuccess)) if (pending.delete(outcome.run)) yield outcome;

  let seen = earlier.length;
  let warnAt = performance.now() + NO_WORKER_NOTICE_MS;
  for (let isFirst = true; pending.size > 0 && !signal.aborted; isFirst = false) {
    // A worker replies before its job ends, so with the count taken first, an empty queue hides no reply.
    const isEmpty = await jobs.isEmpty();
    const replies = await store.replies(seen);
    seen += replies.length;
    for (const outcome of replies) if (outcome && pending.delete(outcome.run)) yield outcome;

    if (pending.size > 0 && (isFirst || isEmpty)) {
      // After the first time, this makes up for jobs that Redis has lost.
      if (!isFirst) {
        await Promise.all([store.discardReplies(), jobs.cancel([...pending])]);
        seen = 0;
      }
      await store.post(sweep);
      await jobs.place([...pending]);
    }
    if (replies.length > 0) await Promise.all([store.renew(), jobs.renew()]);
    if (replies.length > 0 || (await jobs.hasWorkers())) warnAt = performance.now() + NO_WORKER_NOTICE_MS;
    else if (performance.now() > warnAt) {
      notice(`Waiting for workers. Start them with "flowshed worker --queue …", on Flowshed ${QUEUE.name}.`);
      warnAt = Infinity;
    }
    await sleep(POLL_MS);
  }
}
