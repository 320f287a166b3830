import type { RunEvent } from "../../../machines/events.ts";
import type { BatchPolicy } from "../../../machines/setup.ts";
import { freeIn, queueOrder } from "../../analysis/state/partitions.ts";
import type { ClusterState, PartitionState, QueuedJob } from "../../analysis/state/state.ts";
import { formatCount } from "../../base/format.ts";
import type { Ruler } from "../../base/ruler.ts";
import { Shares } from "./shares.ts";
import type { Step } from "./steps.ts";
import { OBSTACLES, type Obstacle, type Scene } from "./why-queued.ts";

const THOUGH_IT_FITS: Readonly<Record<BatchPolicy["name"], Obstacle>> = {
  fcfs: "out-of-turn",
  easy: "would-delay-head",
  conservative: "would-delay-booking",
  recorded: "unrecorded",
  "custom-batch": "not-picked",
};

/** All the time for which one obstacle held the job, and how things stood when it first did. */
interface Spell extends Pick<Step, "seq" | "time"> {
  readonly scene: string;
  ticks: number;
}

/** A wait in a partition's queue. However many passes it lasts, it is told in a step for each kind of obstacle. */
export class QueueWait {
  private readonly policy: BatchPolicy;
  private readonly partition: PartitionState;
  private readonly order: (a: QueuedJob, b: QueuedJob) => number;
  private readonly spells = new Map<Obstacle, Spell>();
  private readonly heads = new Shares();
  /** How many jobs stand ahead of it, and the first of those while that is known. */
  private ahead = 0;
  private head: QueuedJob | undefined;
  private overtakers = 0;

  constructor(
    private readonly state: ClusterState,
    private readonly job: QueuedJob,
    private readonly number: number,
    private readonly ruler: Ruler,
  ) {
    this.policy = state.setup.policy as BatchPolicy;
    this.partition = state.partitions[number]!;
    this.order = queueOrder(state.setup);
    for (const other of this.partition.queue.values()) if (this.order(other, job) < 0) this.ahead++;
  }

  get steps(): Step[] {
    const length = (ticks: number): string => this.ruler.duration(ticks);
    const spells = [...this.spells];
    if (spells.length === 0) return [];
    const total = spells.reduce((sum, [, { ticks }]) => sum + ticks, 0);
    const sentences = [`Waited ${length(total)}.`];
    if (this.overtakers > 0)
      sentences.push(`Meanwhile ${formatCount(this.overtakers, "job")} that came later started.`);
    if (this.heads.jobs > 0)
      sentences.push(`Ahead of it, the head of the queue was ${this.heads.describe(length)}.`);
    const steps = spells.map(([obstacle, { seq, time, ticks, scene }]): Step => {
      const share = ticks === total ? "Throughout" : `For ${length(ticks)} of that`;
      return {
        seq,
        time,
        kind: "waited",
        text: `${share}, ${OBSTACLES[obstacle].words}. ${scene}`.trimEnd(),
      };
    });
    return [{ ...steps[0]!, text: sentences.join(" ") }, ...steps];
  }

  /** Time passes, with the cluster as the state has it. */
  pass(ticks: number): void {
    const { state, partition, ruler } = this;
    const head = this.findHead();
    if (head) this.heads.add(head.arrival, ticks);
    const obstacle = this.obstacle();
    if (!this.spells.has(obstacle)) {
      const job = partition.queue.get(this.job.arrival.job)!;
      const scene: Scene = { partition, job, head, ahead: this.ahead, now: state.time, ruler };
      this.spells.set(obstacle, {
        seq: state.seq,
        time: state.time,
        ticks: 0,
        scene: OBSTACLES[obstacle].describe(scene),
      });
    }
    this.spells.get(obstacle)!.ticks += ticks;
  }

  /** An event about another job, before the state has it. */
  see(event: Extract<RunEvent, { job: number }>): void {
    const { job, order, state } = this;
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
    if (this.ahead === 0 || !this.hasHead) return undefined;
    if (shadow) return queue.get(shadow.job);
    if (this.head) return this.head;
    for (const other of queue.values()) {
      if (!this.head || this.order(other, this.head) < 0) this.head = other;
      if (this.policy.order === "arrival") break;
    }
    return this.head;
  }

  private get hasHead(): boolean {
    return this.policy.name === "fcfs" || this.policy.name === "easy";
  }

  private obstacle(): Obstacle {
    if (this.job.processors <= freeIn(this.partition)) return THOUGH_IT_FITS[this.policy.name];
    return this.ahead === 0 && this.hasHead ? "at-head" : "too-few-free";
  }
}
