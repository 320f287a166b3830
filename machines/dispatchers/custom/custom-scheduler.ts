import { IllegalMove } from "../../errors.ts";
import { QUEUE_KEYS, type QueueKey } from "../../queue-order.ts";
import type { BatchPolicy } from "../../setup.ts";
import type { World } from "../../world.ts";
import type { BatchRequest, PartitionHandle, Scheduler } from "../batch/scheduler.ts";
import type { SiteLedger } from "../batch/site/site-ledger.ts";
import type { BatchJob, BatchScheduler } from "./batch-scheduler.ts";
import type { OwnCode } from "./own-policy.ts";
import { Timer } from "./timer.ts";
import { BY_POLICY, callUserCode, describe } from "./user-code.ts";

/** Asks a user's batch scheduler what to start, and holds its answers to the rules of the model. */
export class CustomScheduler implements Scheduler {
  private readonly keyOf: QueueKey;
  private readonly timer: Timer;
  /** Each job keeps one frozen view, so that a scheduler can use it as the key of a Map. */
  private readonly views = new Map<BatchRequest, BatchJob>();
  /** The waiting jobs by their views, in the order in which they joined. */
  private readonly waiting = new Map<unknown, BatchRequest>();
  private readonly running = new Set<BatchJob>();

  constructor(
    private readonly own: OwnCode<BatchScheduler>,
    private readonly partition: PartitionHandle,
    private readonly policy: BatchPolicy,
    private readonly name: string | undefined,
    private readonly world: World,
    private readonly ledger: SiteLedger | undefined,
  ) {
    this.keyOf = QUEUE_KEYS[policy.order];
    this.timer = new Timer(world);
  }

  get nextStart(): number {
    return this.timer.dueAt;
  }

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  add(job: BatchRequest): void {
    const { timescale } = this.world;
    const { ledger } = this;
    const view = Object.freeze({
      id: job.id,
      release: timescale.timeAt(job.releaseTicks),
      processors: job.processors,
      requested: timescale.units(job.requestedTicks),
      weight: job.weight,
      user: job.user,
      gpus: job.gpus,
      queue: job.queue,
      attempt: job.attempt,
      eligible: timescale.timeAt(job.joinTicks),
      get isBlocked(): boolean {
        return job.isWaiting && (ledger?.isBlocked(job) ?? false);
      },
      get start(): number | undefined {
        return job.startTicks === undefined ? undefined : timescale.timeAt(job.startTicks);
      },
    });
    this.views.set(job, view);
    this.waiting.set(view, job);
  }

  withdraw(job: BatchRequest): void {
    this.waiting.delete(this.views.get(job));
    this.views.delete(job);
  }

  release(job: BatchRequest): void {
    this.running.delete(this.views.get(job)!);
    this.views.delete(job);
  }

  pass(): void {
    if (this.timer.dueAt <= this.partition.now) this.timer.expire();
    while (!this.isEmpty && this.partition.processors > (this.ledger?.lost ?? 0)) {
      const answer = this.ask();
      const started = answer.filter((view) => this.start(view));
      // The room that was meant for a blocked job may suit another.
      if (started.length === 0 || started.length === answer.length) return;
    }
  }

  private get free(): number {
    return Math.max(0, this.partition.free - (this.ledger?.lost ?? 0));
  }

  private inQueueOrder(): BatchJob[] {
    const { keyOf, ledger, partition } = this;
    const usageOf = ({ user }: BatchRequest): number =>
      ledger?.accountOf("user", user).usage?.at(partition.now) ?? 0;
    const jobs = [...this.waiting.values()];
    if (this.policy.order !== "arrival") jobs.sort((a, b) => keyOf(a) - keyOf(b) || usageOf(a) - usageOf(b));
    return jobs.map((job) => this.views.get(job)!);
  }

  private ask(): BatchJob[] {
    const { partition, name, ledger } = this;
    const { timescale, random } = this.world;
    const queue = this.inQueueOrder();
    const partitionView = {
      name,
      processors: partition.processors - (ledger?.lost ?? 0),
      free: this.free,
      freeGpus: ledger?.freeGpus ?? Infinity,
      running: [...this.running],
    };
    const answer: unknown = callUserCode("schedule", () =>
      this.own.policy.schedule(queue, partitionView, {
        now: timescale.timeAt(partition.now),
        parameters: this.own.parameters,
        random,
        setTimer: (delay) => this.timer.set(delay),
        drop: (job) => this.drop(job),
      }),
    );
    if (Array.isArray(answer)) return [...answer];
    throw new IllegalMove(
      `schedule returned ${describe(answer)}.`,
      "It must return a list of jobs, which may be empty.",
    );
  }

  private drop(view: BatchJob): void {
    const job = this.waiting.get(view);
    if (!job)
      throw new IllegalMove(`drop was given ${describe(view)}.`, "Only a job of the queue can be dropped.");
    this.waiting.delete(view);
    this.partition.cancel(job, BY_POLICY);
  }

  /** Starts a job unless it is blocked, and returns whether it did. */
  private start(view: BatchJob): boolean {
    const { partition, ledger } = this;
    const job = this.waiting.get(view);
    if (!job)
      throw new IllegalMove(
        `schedule started ${describe(view)}.`,
        "It may start only the jobs of the queue, each once.",
      );
    if (view.isBlocked) return false;
    if (ledger && job.gpus > ledger.freeGpus) {
      const move = `schedule started job "${job.id}", with ${ledger.freeGpus} of the ${job.gpus} GPUs that it needs free.`;
      throw new IllegalMove(move, "The jobs that it starts must fit in the free GPUs together.");
    }
    if (ledger ? !ledger.fits(job, partition) : job.processors > partition.free) {
      const move = `schedule started job "${job.id}", of width ${job.processors}, with ${this.free} free.`;
      throw new IllegalMove(move, "The jobs that it starts must fit in the free processors together.");
    }
    this.waiting.delete(view);
    this.running.add(view);
    ledger?.start(job);
    partition.start(job, "policy");
    return true;
  }
}
