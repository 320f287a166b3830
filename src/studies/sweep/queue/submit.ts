import { hostname } from "node:os";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Queue } from "bullmq";
import { InputError } from "../../../base/errors.ts";
import { sha256 } from "../plan.ts";
import { isSuccess, type RunResult } from "../run-result.ts";
import type { Sweep } from "../sweep.ts";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";
import { connect } from "./connect.ts";
import { Mailbox, type Order, QUEUE } from "./mailbox.ts";

const POLL_MS = 100;
const SILENCE_MS = 15_000;
/** How long jobs may lie untouched before the user hears that nobody is taking them. */
const PATIENCE_MS = 2000;
const BATCH = 1000;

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
  const { address, file } = submission;
  const redis = await connect(address, { retryStrategy: () => null, commandTimeout: SILENCE_MS });
  const queue = new Queue<Order>(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
  // Whatever goes wrong also fails the next command.
  queue.on("error", () => {});
  const ticket = sha256(JSON.stringify([sweep.plan, hostname(), resolve(file)])).slice(0, 16);
  try {
    yield* exchange(sweep, new Set(runs), queue, new Mailbox(redis, ticket), submission);
  } catch (error) {
    const problem = `${describeAddress(address)} failed: ${describeFault(error, address)}.`;
    throw new InputError(problem, "The runs so far are saved. When Redis is well, the same command resumes.");
  } finally {
    await queue.close().catch(() => {});
    redis.disconnect();
  }
}

async function* exchange(
  sweep: Sweep,
  pending: Set<number>,
  queue: Queue<Order>,
  mailbox: Mailbox,
  { signal, notice }: Submission,
): AsyncGenerator<RunResult> {
  const earlier = await mailbox.replies(0);
  // A run that failed in an earlier attempt gets another.
  for (const outcome of earlier.filter(isSuccess)) if (pending.delete(outcome.run)) yield outcome;

  let seen = earlier.length;
  let warnAt = performance.now() + PATIENCE_MS;
  for (let isFirst = true; pending.size > 0 && !signal.aborted; isFirst = false) {
    // A worker replies before its job ends, so with the count taken first, an empty queue hides no reply.
    const { waiting, active } = await queue.getJobCounts("waiting", "active");
    const replies = await mailbox.replies(seen);
    seen += replies.length;
    for (const outcome of replies) if (outcome && pending.delete(outcome.run)) yield outcome;

    if (pending.size > 0 && (isFirst || (!waiting && !active))) {
      // After the first time, this makes up for jobs that Redis has lost.
      if (!isFirst) {
        await mailbox.discardReplies();
        seen = 0;
      }
      await mailbox.post(sweep);
      await enqueue(queue, mailbox.ticket, [...pending]);
    }
    if (replies.length > 0) await mailbox.renew();
    if (active || replies.length > 0) warnAt = Infinity;
    if (performance.now() > warnAt) {
      notice(`Waiting for workers. Start them with "flowshed worker --queue …", on Flowshed ${QUEUE.name}.`);
      warnAt = Infinity;
    }
    await setTimeout(POLL_MS);
  }
  await mailbox.withdraw();
  if (pending.size === 0) await mailbox.discardReplies();
}

/** BullMQ ignores a job whose id it already holds, so a run that is still queued is not queued twice. */
async function enqueue(queue: Queue<Order>, ticket: string, runs: readonly number[]): Promise<void> {
  for (let start = 0; start < runs.length; start += BATCH) {
    const jobs = runs.slice(start, start + BATCH).map((run) => ({
      name: "run",
      data: { ticket, run },
      opts: { jobId: `${ticket}-${run}`, removeOnComplete: true, removeOnFail: true },
    }));
    await queue.addBulk(jobs);
  }
}
