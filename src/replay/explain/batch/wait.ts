import type { RunEvent } from "../../../../machines/events.ts";
import type { BatchPolicy } from "../../../../machines/setup.ts";
import { freeIn, queueOrder } from "../../../analysis/state/partitions.ts";
import type { PartitionState, QueuedJob } from "../../../analysis/state/state.ts";
import { formatCount } from "../../../base/format.ts";
import type { Context } from "../lifecycle.ts";
import type { Step } from "../steps.ts";
import { TimeByJob } from "../time-by-job.ts";
import { OBSTACLES, type Obstacle, type Snapshot } from "./why-waiting.ts";

interface Discipline {
  /** Whether the job at the head of the queue has a right to start first. */
  readonly hasHead: boolean;
  /** What keeps a job waiting while enough processors are free for it. */
  readonly whenItFits: Obstacle;
}

const DISCIPLINES: Readonly<Record<BatchPolicy["name"], Discipline>> = {
  fcfs: { hasHead: true, whenItFits: "out-of-turn" },
  easy: { hasHead: true, whenItFits: "would-delay-head" },
  conservative: { hasHead: false, whenItFits: "would-delay-booking" },
  recorded: { hasHead: false, whenItFits: "unrecorded" },
  "custom-batch": { hasHead: false, whenItFits: "not-picked" },
};

/**
 * Whether the oldest waiting job is always the head, which saves a search of the queue. `QueueWait` counts the jobs
 * ahead as they join and leave, so an order whose keys change while jobs wait needs more than a row here.
 */
const IS_OLDEST_FIRST: Readonly<Record<BatchPolicy["order"], boolean>> = {
  arrival: true,
  shortest: false,
  "fair-share": false,
};

/** All the time for which one obstacle held the job, and how things stood when it first did. */
interface Delay extends Pick<Step, "seq" | "time"> {
  readonly snapshot: string;
  ticks: number;
}

/** A wait in a partition's queue. However long it lasts, it makes one step for each kind of obstacle. */
export class QueueWait {
  private readonly discipline: Discipline;
  private readonly partition: PartitionState;
  private readonly order: (a: QueuedJob, b: QueuedJob) => number;
  private readonly delays = new Map<Obstacle, Delay>();
  private readonly heads = new TimeByJob();
  /** How many jobs stand ahead of it, and the first of those while that is known. */
  private ahead = 0;
  private head: QueuedJob | undefined;
  private overtakers = 0;

  constructor(
    private readonly context: Context<"batch">,
    private readonly job: QueuedJob,
    private readonly number: number,
  ) {
    this.discipline = DISCIPLINES[context.policy.name];
    this.partition = context.state.partitions[number]!;
    this.order = queueOrder(this.partition);
    for (const other of this.partition.queue.values()) if (this.order(other, job) < 0) this.ahead++;
  }

  get steps(): Step[] {
    const length = (ticks: number): string => this.context.ruler.duration(ticks);
    const delays = [...this.delays];
    if (delays.length === 0) return [];
    const total = delays.reduce((sum, [, { ticks }]) => sum + ticks, 0);
    const sentences = [`Waited ${length(total)}.`];
    if (this.overtakers > 0)
      sentences.push(`Meanwhile ${formatCount(this.overtakers, "job")} that came later started.`);
    if (this.heads.jobs > 0)
      sentences.push(`Ahead of it, the head of the queue was ${this.heads.describe(length)}.`);
    const steps = delays.map(([obstacle, { seq, time, ticks, snapshot }]): Step => {
      const share = ticks === total ? "Throughout" : `For ${length(ticks)} of that`;
      return {
        seq,
        time,
        kind: "waited",
        text: `${share}, ${OBSTACLES[obstacle].words}. ${snapshot}`.trimEnd(),
      };
    });
    return [{ ...steps[0]!, text: sentences.join(" ") }, ...steps];
  }

  /** Time passes, with the cluster as the state has it. */
  pass(ticks: number): void {
    const { partition } = this;
    const { state, ruler } = this.context;
    const head = this.findHead();
    if (head) this.heads.add(head.arrival, ticks);
    const obstacle = this.obstacle();
    if (!this.delays.has(obstacle)) {
      const job = partition.queue.get(this.job.arrival.job)!;
      const snapshot: Snapshot = { partition, job, head, ahead: this.ahead, now: state.time, ruler };
      this.delays.set(obstacle, {
        seq: state.seq,
        time: state.time,
        ticks: 0,
        snapshot: OBSTACLES[obstacle].describe(snapshot),
      });
    }
    this.delays.get(obstacle)!.ticks += ticks;
  }

  /** Takes an event about another job, before the state does. */
  see(event: Extract<RunEvent, { job: number }>): void {
    const { job, order } = this;
    const { state } = this.context;
    if (event.type === "job.queued" && event.partition === this.number && state.arriving) {
      const newcomer = { ...event, arrival: state.arriving, reserved: undefined };
      if (order(newcomer, job) < 0) this.ahead++;
      if (this.head && order(newcomer, this.head) < 0) this.head = newcomer;
    } else if (event.type === "job.allocated" || event.type === "job.rejected") {
      const leaver = this.partition.queue.get(event.job);
      if (!leaver) return;
      if (order(leaver, job) < 0) this.ahead--;
      if (event.type === "job.allocated" && event.job > job.arrival.job) this.overtakers++;
      if (event.job === this.head?.arrival.job) this.head = undefined;
      this.heads.depart(event.job);
    }
  }

  /** Undefined if the job is itself the head, or if the policy gives the head no rights. */
  private findHead(): QueuedJob | undefined {
    const { queue, shadow } = this.partition;
    if (this.ahead === 0 || !this.discipline.hasHead) return undefined;
    if (shadow) return queue.get(shadow.job);
    if (this.head) return this.head;
    for (const other of queue.values()) {
      if (!this.head || this.order(other, this.head) < 0) this.head = other;
      if (IS_OLDEST_FIRST[this.partition.order]) break;
    }
    return this.head;
  }

  private obstacle(): Obstacle {
    if (this.job.processors <= freeIn(this.partition)) return this.discipline.whenItFits;
    return this.ahead === 0 && this.discipline.hasHead ? "at-head" : "too-few-free";
  }
}
