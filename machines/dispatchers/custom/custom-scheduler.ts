import { IllegalMove } from "../../errors.ts";
import type { QueueKey } from "../../queue-order.ts";
import type { World } from "../../world.ts";
import { RequestTree } from "../batch/request-tree.ts";
import type { BatchRequest, PartitionHandle, Scheduler } from "../batch/scheduler.ts";
import type { BatchJob, BatchScheduler } from "./batch-scheduler.ts";
import { callUserCode, describe } from "./user-code.ts";

/** Asks a user's batch scheduler what to start, and holds its answers to the rules of the model. */
export class CustomScheduler implements Scheduler {
  private readonly queue: RequestTree;
  /** Each job keeps one frozen view, so that a scheduler can use it as the key of a Map. */
  private readonly views = new Map<BatchRequest, BatchJob>();
  private readonly waiting = new Map<unknown, BatchRequest>();
  private readonly running = new Set<BatchJob>();

  constructor(
    private readonly own: BatchScheduler,
    private readonly partition: PartitionHandle,
    order: QueueKey,
    private readonly name: string | undefined,
    private readonly world: World,
  ) {
    this.queue = new RequestTree(order);
  }

  add(job: BatchRequest): void {
    const { timescale } = this.world;
    const view = Object.freeze({
      id: job.id,
      release: timescale.timeAt(job.releaseTicks),
      processors: job.processors,
      requested: timescale.units(job.requestedTicks),
      weight: job.weight,
      user: job.user,
      get start(): number | undefined {
        return job.startTicks === undefined ? undefined : timescale.timeAt(job.startTicks);
      },
    });
    this.queue.add(job);
    this.views.set(job, view);
    this.waiting.set(view, job);
  }

  withdraw(job: BatchRequest): void {
    this.queue.remove(job);
    this.waiting.delete(this.views.get(job));
    this.views.delete(job);
  }

  release(job: BatchRequest): void {
    this.running.delete(this.views.get(job)!);
    this.views.delete(job);
  }

  pass(): void {
    if (this.queue.isEmpty) return;
    const { partition, name } = this;
    const { timescale, random } = this.world;
    const queue = this.queue.list().map((job) => this.views.get(job)!);
    const partitionView = {
      name,
      processors: partition.processors,
      free: partition.free,
      running: [...this.running],
    };
    const answer: unknown = callUserCode("schedule", () =>
      this.own.schedule(queue, partitionView, { now: timescale.timeAt(partition.now), random }),
    );
    if (!Array.isArray(answer)) {
      throw new IllegalMove(
        `schedule returned ${describe(answer)}.`,
        "It must return a list of jobs, which may be empty.",
      );
    }
    for (const view of answer) this.start(view);
  }

  private start(view: BatchJob): void {
    const { partition } = this;
    const job = this.waiting.get(view);
    if (!job)
      throw new IllegalMove(
        `schedule started ${describe(view)}.`,
        "It may start only the jobs of the queue, each once.",
      );
    if (job.processors > partition.free) {
      const move = `schedule started job "${job.id}", of width ${job.processors}, with ${partition.free} free.`;
      throw new IllegalMove(move, "The jobs that it starts must fit in the free processors together.");
    }
    this.queue.remove(job);
    this.waiting.delete(view);
    this.running.add(view);
    partition.start(job, "policy");
  }
}
