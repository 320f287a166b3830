import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../../analysis/fold.ts";
import type { BatchType, Ignored, PhaseType, PlanType, RunType } from "../../analysis/ignored.ts";
import { countUpTo, countWhile } from "./search.ts";

/** Stretches of time on one machine, in order, in ticks. One that never ended ends at Infinity. */
export class Stretches {
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly job: number[] = [];

  open(tick: number, job = -1): void {
    this.start.push(tick);
    this.end.push(Infinity);
    this.job.push(job);
  }

  close(tick: number): void {
    const last = this.end.length - 1;
    if (this.end[last] !== Infinity) return;
    if (tick > this.start[last]!) this.end[last] = tick;
    else for (const column of [this.start, this.end, this.job]) column.pop();
  }

  /** The first that reaches into a span of time, and the first that lies beyond it. */
  within(from: number, to: number): [first: number, beyond: number] {
    return [countWhile(this.end.length, (i) => this.end[i]! < from), countUpTo(this.start, to)];
  }
}

/** What each machine did and when: all that the Gantt chart draws. */
export class Schedule implements Fold {
  readonly work: readonly Stretches[];
  /** Empty but under `b`. */
  readonly plan: readonly Stretches[];
  readonly downtime: readonly Stretches[];
  readonly rejections = { seq: [] as number[], time: [] as number[], job: [] as number[] };

  constructor({ machines, policy }: Setup) {
    const lanes = (length: number): Stretches[] => Array.from({ length }, () => new Stretches());
    this.work = lanes(machines);
    this.plan = lanes(policy.name === "b" ? machines : 0);
    this.downtime = lanes(machines);
  }

  add(event: RunEvent): void {
    switch (event.type) {
      case "work.started":
        this.work[event.machine]!.open(event.time, event.job);
        break;
      case "work.stopped":
      case "job.completed":
        this.work[event.machine]!.close(event.time);
        break;
      case "plan.started":
        this.plan[event.machine]!.open(event.time, event.job);
        break;
      case "plan.stopped":
      case "plan.finished":
        this.plan[event.machine]!.close(event.time);
        break;
      case "machine.failed":
        this.downtime[event.machine]!.open(event.time);
        break;
      case "machine.recovered":
        this.downtime[event.machine]!.close(event.time);
        break;
      case "job.rejected":
        this.rejections.seq.push(event.seq);
        this.rejections.time.push(event.time);
        this.rejections.job.push(event.job);
        break;
      default:
        event.type satisfies Ignored<
          RunType | BatchType | PlanType | PhaseType | "job.arrived" | "job.dispatched" | "job.shelved"
        >;
    }
  }
}
