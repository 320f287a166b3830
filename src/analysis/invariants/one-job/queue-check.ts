import type { JobDispatched, PhaseEnded, RunEvent } from "../../../../machines/events.ts";
import type { PhasePolicy, Setup } from "../../../../machines/setup.ts";
import type { BatchType, Ignored, OutageType, RunType } from "../../events/ignored.ts";
import { InvariantError, SLACK } from "../invariant.ts";

type AboutJob = Extract<RunEvent, { job: number }>;

interface Queue {
  /** It is odd for the class of weight 0, and even for the others. */
  readonly key: number;
  readonly machine: number;
  readonly jobClass: JobDispatched["class"];
  /** While the queue is being served, the work done since `since` has yet to be deducted from this. */
  load: number;
  since: number | undefined;
  jobs: number;
}

interface Queued {
  readonly queue: Queue;
  left: number;
}

/** Checks that live loads stay within α·T, and that the stack stays in order. */
export class QueueCheck {
  private readonly queues = new Map<number, Queue>();
  private readonly queued = new Map<number, Queued>();
  private readonly stack: number[] = [];
  private readonly isPlanned: boolean;
  private lastSize = 0;
  private lastEnding: PhaseEnded | undefined;
  private limitTicks = 0;
  private now = 0;

  constructor(
    private readonly setup: Setup,
    private readonly policy: PhasePolicy,
  ) {
    this.isPlanned = policy.name === "b";
  }

  add(event: RunEvent): void {
    this.now = event.time;
    switch (event.type) {
      case "job.arrived":
        this.lastSize = event.size;
        break;
      case "job.dispatched":
        this.join(event);
        break;
      case "plan.started":
      case "work.started": {
        const queue = this.find(event)?.queue;
        if (queue) queue.since = event.time;
        break;
      }
      case "plan.stopped":
      case "work.stopped":
        this.deductWork(this.find(event));
        break;
      case "plan.finished":
      case "job.completed":
        this.deductWork(this.find(event));
        this.leave(event);
        break;
      case "plan.dropped":
      case "job.rejected":
      case "plan.shelved":
      case "job.shelved":
        this.leave(event);
        break;
      case "phase.ended":
        this.lastEnding = event;
        break;
      case "stack.pushed":
        this.push(event.level - (this.lastEnding?.ending === "trim-too-costly" ? 1 : 0));
        break;
      case "stack.popped":
        if (this.stack.pop() === undefined)
          throw new InvariantError("stack-order", "An empty stack is popped.");
        break;
      case "phase.started":
        this.openPhase(event.level);
        break;
      default:
        event.type satisfies Ignored<RunType | BatchType | OutageType | "chart.moved" | "chart.switched">;
    }
  }

  /** Under `b` the live queues are the plan's, and what really happens to a job leaves them as they are. */
  private find({ type, job }: AboutJob): Queued | undefined {
    return type.startsWith("plan.") === this.isPlanned ? this.queued.get(job) : undefined;
  }

  private join({ job, machine, class: jobClass, service }: JobDispatched): void {
    const key =
      typeof jobClass === "number" ? 2 * (jobClass * this.setup.machines + machine) : 2 * machine + 1;
    const queue = this.queues.get(key) ?? { key, machine, jobClass, load: 0, since: undefined, jobs: 0 };
    const left = service ?? this.lastSize;
    queue.load += left;
    if (queue.jobs++ === 0) this.queues.set(key, queue);
    this.queued.set(job, { queue, left });
    this.checkLoad(queue);
  }

  private deductWork(queued: Queued | undefined): void {
    if (queued?.queue.since === undefined) return;
    const worked = this.now - queued.queue.since;
    queued.left -= worked;
    queued.queue.load -= worked;
    queued.queue.since = undefined;
  }

  private leave(event: AboutJob): void {
    const queued = this.find(event);
    if (!queued) return;
    this.queued.delete(event.job);
    queued.queue.load -= queued.left;
    if (--queued.queue.jobs === 0) this.queues.delete(queued.queue.key);
  }

  private push(level: number): void {
    if (level <= (this.stack.at(-1) ?? -Infinity)) {
      throw new InvariantError(
        "stack-order",
        `An entry of level ${level} is pushed on one of level ${this.stack.at(-1)}.`,
      );
    }
    this.stack.push(level);
  }

  private openPhase(level: number): void {
    if (level <= (this.stack.at(-1) ?? -Infinity)) {
      throw new InvariantError("stack-order", `A phase opens at level ${level}, not above the stack's top.`);
    }
    this.limitTicks = (this.policy.alpha * this.policy.growth ** level) / this.setup.resolution;
    for (const queue of this.queues.values()) this.checkLoad(queue);
  }

  private checkLoad({ machine, jobClass, load, since }: Queue): void {
    if (load - (since === undefined ? 0 : this.now - since) > this.limitTicks * SLACK) {
      throw new InvariantError(
        "load-limit",
        `The load of class ${jobClass ?? "∞"} on machine ${machine} is above α·T.`,
      );
    }
  }
}
