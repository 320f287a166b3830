import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Worker } from "bullmq";
import { ReplyError } from "ioredis";
import { formatCount } from "../../../base/format.ts";
import type { PackedTrace } from "../../packed-trace.ts";
import { describeRun } from "../grid.ts";
import { Pool } from "../pool.ts";
import { failure, isFailure } from "../run-result.ts";
import type { Sweep } from "../sweep.ts";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";
import { connect, SHUTDOWN_MS } from "./connect.ts";
import { Health } from "./health.ts";
import { HEARTBEAT, tidyQueue } from "./shared-keys.ts";
import { jobDataSchema, QUEUE, SweepStore } from "./store.ts";

/** Runs are on other threads, so this one renews its locks on time, and they can be short. */
const RECOVERY = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 3 };

const STEP_MS = 20;

export interface WorkerSettings {
  readonly address: RedisAddress;
  readonly threads: number;
  readonly modules: Sweep["modules"];
  /** Stops the worker once its current runs are done. */
  readonly signal: AbortSignal;
  readonly notice: (text: string) => void;
}

/** Performs the runs of any sweep on the queue, until told to stop. It waits out any fault that may pass. */
export async function work({ address, threads, modules, signal, notice }: WorkerSettings): Promise<void> {
  const redis = await connect(address, { maxRetriesPerRequest: null, retryStrategy: () => 1000 }, notice);
  const pool = new Pool(threads);
  const sweepIn = sweepFetcher(modules);

  async function perform({ data }: Job): Promise<void> {
    const { ticket, run } = jobDataSchema.parse(data);
    const store = new SweepStore(redis, ticket);
    if (!(await store.isPosted())) return;
    const sweep = await sweepIn(store);
    const name = `${describeRun(sweep.plan.grid, run)} of ${sweep.plan.input}`;
    notice(`${name} started.`);
    const outcome = await pool.perform(sweep, run);
    await store.reply(outcome);
    notice(isFailure(outcome) ? `${name} failed: ${outcome.error}` : `${name} done.`);
  }

  /** Reports a job that could not start, or during which several workers died. */
  async function giveUp(job: Job | undefined, error: Error): Promise<void> {
    // An error from Redis is no fault of the run's, and its sweep will queue it again.
    if (error instanceof ReplyError) return health.report(error);
    const order = jobDataSchema.safeParse(job?.data).data;
    if (!order) return notice("Dropped a job that is not a run of a sweep.");
    const store = new SweepStore(redis, order.ticket);
    const fault = describeFault(error, address);
    notice(`Gave up run ${order.run + 1}: ${fault}.`);
    if (await store.isPosted()) await store.reply(failure(order.run, `${fault}.`));
  }

  // connect() has checked the version.
  const options = { connection: redis, prefix: QUEUE.prefix, concurrency: threads, skipVersionCheck: true };
  const worker = new Worker(QUEUE.name, perform, { ...options, ...RECOVERY });
  const health = new Health(redis, worker, address, notice);
  worker.on("failed", (job, error) => void giveUp(job, error).catch((fault) => health.report(fault)));
  notice(`Working for ${describeAddress(address)} on ${formatCount(threads, "thread")}.`);

  async function leave(): Promise<void> {
    if (!signal.aborted) await once(signal, "abort");
    let hasLeft = false;
    const closing = worker.close().then(() => Promise.all([redis.del(HEARTBEAT), tidyQueue(redis)]));
    void Promise.allSettled([closing]).then(() => {
      hasLeft = true;
    });
    // The worker waits for its runs only while Redis is connected, and then waits a limited time for Redis to answer.
    for (let idleMs = 0; !hasLeft && redis.status === "ready" && idleMs < SHUTDOWN_MS; ) {
      await sleep(STEP_MS);
      idleMs = pool.isBusy ? 0 : idleMs + STEP_MS;
    }
  }

  try {
    await Promise.race([leave(), health.fatal]);
  } finally {
    health.stop();
    void worker.close(true);
    redis.disconnect();
    await pool.close();
  }
}

/** Keeps the latest sweep, so that its traces cross the network once. */
function sweepFetcher(modules: Sweep["modules"]): (store: SweepStore) => Promise<Sweep> {
  let latest: { readonly ticket: string; readonly sweep: Promise<Sweep> } | undefined;

  async function fetchSweep(store: SweepStore): Promise<Sweep> {
    try {
      const plan = await store.plan();
      const traces = new Map<string, PackedTrace>();
      for (const { sha256 } of plan.traces) traces.set(sha256, await store.trace(sha256));
      return { plan, traces, modules };
    } catch (error) {
      latest = undefined;
      throw error;
    }
  }

  return (store) => {
    if (latest?.ticket !== store.ticket) latest = { ticket: store.ticket, sweep: fetchSweep(store) };
    return latest.sweep;
  };
}
