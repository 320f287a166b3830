import { once } from "node:events";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { formatCount } from "../../../base/format.ts";
import { describeRun } from "../grid.ts";
import type { PackedTrace } from "../packed-trace.ts";
import { Pool } from "../pool.ts";
import { failure, isFailure } from "../run-result.ts";
import type { Sweep } from "../sweep.ts";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";
import { connect } from "./connect.ts";
import { Mailbox, orderSchema, QUEUE } from "./mailbox.ts";

/** Runs are on other threads, so this one renews its locks on time, and they can be short. */
const RECOVERY = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 3 };

export interface Shift {
  readonly address: RedisAddress;
  readonly threads: number;
  readonly modules: Sweep["modules"];
  /** Ends the shift, once the runs in hand are done. */
  readonly signal: AbortSignal;
  readonly notice: (text: string) => void;
}

/** Performs the runs of any sweep on the queue, until told to stop. It outlasts a restart of Redis. */
export async function work({ address, threads, modules, signal, notice }: Shift): Promise<void> {
  const redis = await connect(address, { maxRetriesPerRequest: null, retryStrategy: () => 1000 });
  const pool = new Pool(threads);
  const sweepIn = sweepFetcher(modules);

  async function perform({ data }: Job): Promise<void> {
    const { ticket, run } = orderSchema.parse(data);
    const mailbox = new Mailbox(redis, ticket);
    if (!(await mailbox.isPosted())) return;
    const sweep = await sweepIn(mailbox);
    const name = `${describeRun(sweep.plan.grid, run)} of ${sweep.plan.input}`;
    notice(`${name} started.`);
    const outcome = await pool.perform(sweep, run);
    await mailbox.reply(outcome);
    notice(isFailure(outcome) ? `${name} failed: ${outcome.error}` : `${name} done.`);
  }

  /** For a job that could not start, or that has outlived several workers. */
  async function giveUp(job: Job | undefined, error: Error): Promise<void> {
    const order = orderSchema.safeParse(job?.data).data;
    if (!order) return notice("Dropped a job that is not a run of a sweep.");
    const mailbox = new Mailbox(redis, order.ticket);
    const fault = describeFault(error, address);
    notice(`Gave up run ${order.run + 1}: ${fault}.`);
    if (await mailbox.isPosted()) await mailbox.reply(failure(order.run, `${fault}.`));
  }

  const complain = complainer(redis, address, notice);
  const options = { connection: redis, prefix: QUEUE.prefix, concurrency: threads, ...RECOVERY };
  const worker = new Worker(QUEUE.name, perform, options)
    .on("failed", (job, error) => void giveUp(job, error).catch(complain))
    .on("error", complain);
  notice(`Working for ${describeAddress(address)} on ${formatCount(threads, "thread")}.`);

  if (!signal.aborted) await once(signal, "abort");
  // Without Redis, the runs in hand have nobody to report to.
  await worker.close(redis.status !== "ready");
  await pool.close();
  redis.disconnect();
}

/** Keeps the latest sweep, so that its traces cross the network once. */
function sweepFetcher(modules: Sweep["modules"]): (mailbox: Mailbox) => Promise<Sweep> {
  let latest: { readonly ticket: string; readonly sweep: Promise<Sweep> } | undefined;

  async function fetchSweep(mailbox: Mailbox): Promise<Sweep> {
    try {
      const plan = await mailbox.plan();
      const traces = new Map<string, PackedTrace>();
      for (const { sha256 } of plan.traces) traces.set(sha256, await mailbox.trace(sha256));
      return { plan, traces, modules };
    } catch (error) {
      latest = undefined;
      throw error;
    }
  }

  return (mailbox) => {
    if (latest?.ticket !== mailbox.ticket) latest = { ticket: mailbox.ticket, sweep: fetchSweep(mailbox) };
    return latest.sweep;
  };
}

/** Reports each fault once, however often the attempts to reconnect repeat it. */
function complainer(redis: Redis, address: RedisAddress, notice: Shift["notice"]): (error: unknown) => void {
  const told = new Set<string>();
  redis.on("ready", () => {
    told.clear();
    notice(`${describeAddress(address)} is back.`);
  });
  return (error) => {
    const fault = describeFault(error, address);
    if (!told.has(fault)) notice(`${describeAddress(address)}: ${fault}. Trying again.`);
    told.add(fault);
  };
}
