import type { RunEvent } from "../../../../machines/events.ts";
import type { BatchPolicy } from "../../../../machines/setup.ts";
import { byJoining, PartitionAt } from "../../../analysis/state/partition-at.ts";
import { queuedJob, statedSize } from "../../../analysis/state/partitions.ts";
import type { PartitionState, QueuedJob } from "../../../analysis/state/state.ts";
import { formatCount } from "../../../base/format.ts";
import type { Context } from "../lifecycle.ts";
import type { Step } from "../steps.ts";
import { TimeByJob } from "../time-by-job.ts";
import { Delays } from "./delays.ts";
import { FirstInQueue } from "./first-in-queue.ts";
import { OBSTACLES, type Obstacle } from "./why-waiting.ts";

interface WaitRules {
  /** How the head of the queue is found, if it has a right to start first. */
  readonly head?: "first" | "reserved";
  /** What keeps a job waiting while enough is free for it. */
  readonly whenItFits: Obstacle;
}

const WAIT_RULES: Readonly<Record<BatchPolicy["name"], WaitRules>> = {
  fcfs: { head: "first", whenItFits: "out-of-turn" },
  easy: { head: "reserved", whenItFits: "would-delay-head" },
  conservative: { whenItFits: "would-delay-booking" },
  recorded: { whenItFits: "unrecorded" },
  "custom-batch": { whenItFits: "not-picked" },
};

/** A wait in a partition's queue. However long it lasts, it makes one step for each kind of obstacle. */
export class QueueWait {
  private readonly rules: WaitRules;
  private readonly partition: PartitionState;
  private readonly first: FirstInQueue | undefined;
  private readonly delays = new Delays();
  private readonly heads = new TimeByJob();
  private overtakers = 0;

  constructor(
    private readonly context: Context<"batch">,
    private readonly job: QueuedJob,
    private readonly number: number,
  ) {
    this.rules = WAIT_RULES[context.policy.name];
    this.partition = context.state.partitions[number]!;
    if (this.rules.head === "first")
      this.first = new FirstInQueue(new PartitionAt(context.state, this.partition));
    this.first?.add(job);
  }

  get steps(): Step[] {
    const { ruler } = this.context;
    const length = (ticks: number): string => ruler.duration(ticks);
    const steps = this.delays.steps(ruler);
    if (steps.length === 0) return [];
    const sentences = [`Waited ${length(this.delays.ticks)}.`];
    if (this.overtakers > 0)
      sentences.push(`Meanwhile ${formatCount(this.overtakers, "job")} that came later started.`);
    if (this.heads.jobs > 0)
      sentences.push(`Ahead of it, the head of the queue was ${this.heads.describe(length)}.`);
    return [{ ...steps[0]!, text: sentences.join(" ") }, ...steps];
  }

  /** Time passes until a tick, with the jobs where the state has them. */
  pass(until: number): void {
    const { state, ruler } = this.context;
    for (let now = state.time; now < until; ) {
      const at = new PartitionAt(state, this.partition, now);
      const head = this.rules.head === "reserved" ? at.reservedHead : this.first?.find(at);
      const other = head?.arrival === this.job.arrival ? undefined : head;
      const end = Math.min(until, this.nextChange(at, head));
      const rule = this.ruleAgainst(at);
      if (other && !rule) this.heads.add(other.arrival, end - now);
      const { words, describe } = OBSTACLES[rule ?? this.obstacle(at, head)];
      this.delays.add(words, end - now, () => {
        const job = this.partition.queue.get(this.job.arrival.job)!;
        return { seq: state.seq, time: at.tick, text: describe({ at, job, head: other, ruler }) };
      });
      now = end;
    }
  }

  /** Takes an event about another job, before the state does. */
  see(event: Extract<RunEvent, { job: number }>): void {
    const { arriving } = this.context.state;
    if (event.type === "job.queued" && event.partition === this.number && arriving)
      this.first?.add(queuedJob(arriving, event));
    else if (event.type === "job.allocated" || event.type === "job.rejected") {
      if (!this.partition.queue.has(event.job)) return;
      if (event.type === "job.allocated" && event.job > this.job.arrival.job) this.overtakers++;
      this.heads.depart(event.job);
    }
  }

  /** The next tick at which site rules can change the obstacle, although no event comes. */
  private nextChange({ cluster: { site }, tick }: PartitionAt, head: QueuedJob | undefined): number {
    if (!site) return Infinity;
    const { job, first } = this;
    const maintenance = site.rules.maintenanceAhead(tick)?.from ?? Infinity;
    const changes = [
      job.arrival.eligible ?? Infinity,
      job.joins,
      site.rules.changeAfter(tick),
      ...[job, head ?? job].map(({ requested }) => maintenance - requested + 1),
      // Under `easy` a new head is logged, whatever brings it forward.
      ...(first ? [first.nextJoin, site.fairShare?.updateAfter(tick) ?? Infinity] : []),
    ];
    return Math.min(...changes.filter((change) => change > tick));
  }

  /** The site rule that keeps the job from starting, whatever is free and wherever it stands in the queue. */
  private ruleAgainst(at: PartitionAt): Obstacle | undefined {
    const { job } = this;
    if (!at.hasJoined(job)) return at.tick < (job.arrival.eligible ?? 0) ? "not-eligible" : "held";
    if (at.maintenanceFor(job)) return "maintenance";
    if (at.capacity === 0) return "no-capacity";
    const limit = at.limitOn(job);
    return limit && `${limit.kind}-limit`;
  }

  private obstacle(at: PartitionAt, head: QueuedJob | undefined): Obstacle {
    const { job, rules } = this;
    const isHead = head?.arrival === job.arrival;
    const isOutranked = head && at.usageOf(head) < at.usageOf(job) && byJoining(job, head) < 0;
    if (!at.hasProcessorsFor(job)) {
      if (job.processors <= statedSize(at.state) - at.inUse) return "lost-capacity";
      return isHead ? "at-head" : isOutranked ? "too-few-free-and-usage" : "too-few-free";
    }
    if (!at.fits(job)) return "gpus";
    if (rules.head && (!head || at.fits(head))) return "between-passes";
    return isOutranked ? "usage" : rules.whenItFits;
  }
}
