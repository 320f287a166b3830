import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { expireLater, HEARTBEAT, queueKey, tidyQueue } from "./shared-keys.ts";
import { type JobData, QUEUE } from "./store.ts";

const BATCH = 1000;

function batchesOf(runs: readonly number[]): number[][] {
  return Array.from({ length: Math.ceil(runs.length / BATCH) }, (_, i) =>
    runs.slice(i * BATCH, (i + 1) * BATCH),
  );
}

/** One sweep's jobs on the queue that it shares with others. */
export class SweepJobs {
  private readonly queue: Queue<JobData>;

  constructor(
    private readonly redis: Redis,
    private readonly ticket: string,
  ) {
    // connect() has checked the version.
    this.queue = new Queue<JobData>(QUEUE.name, {
      connection: redis,
      prefix: QUEUE.prefix,
      skipVersionCheck: true,
      skipMetasUpdate: true,
    });
    // Whatever goes wrong also fails the next command.
    this.queue.on("error", () => {});
  }

  /** BullMQ ignores a job whose id it already holds, so a run that is still queued is not queued twice. */
  async place(runs: readonly number[]): Promise<void> {
    for (const batch of batchesOf(runs)) {
      const bulk = batch.map((run) => ({
        name: "run",
        data: { ticket: this.ticket, run },
        opts: { jobId: this.idOf(run), removeOnComplete: true, removeOnFail: true },
      }));
      await this.queue.addBulk(bulk);
      await expireLater(
        this.redis,
        batch.map((run) => queueKey(this.idOf(run))),
      );
      await this.renew();
    }
  }

  renew(): Promise<void> {
    return expireLater(this.redis);
  }

  /** Removes the jobs that no worker has started. */
  async cancel(runs: readonly number[]): Promise<void> {
    // Redis looks for each from the newest end of its list.
    for (const batch of batchesOf(runs.toReversed())) {
      await Promise.all(batch.map((run) => this.queue.remove(this.idOf(run))));
    }
    await Promise.all([this.renew(), tidyQueue(this.redis)]);
  }

  /** Whether no sweep has a job waiting or in hand. */
  async isEmpty(): Promise<boolean> {
    return (await this.queue.getJobCountByTypes("waiting", "active")) === 0;
  }

  async hasWorkers(): Promise<boolean> {
    return (await this.redis.exists(HEARTBEAT)) === 1;
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  private idOf(run: number): string {
    return `${this.ticket}-${run}`;
  }
}
