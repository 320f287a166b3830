import type { JobRejected, RunEvent } from "../../../../machines/events.ts";
import type { BatchType, Ignored, OutageType, RunType, WorkType } from "../../events/ignored.ts";
import { ensure } from "../invariant.ts";

/** A job that is still in the plan, or still really unfinished, or both. */
interface JobRecord {
  /** Its machine and class. */
  readonly queue: string;
  readonly weight: number;
  isCompleted: boolean;
  isFinishedInPlan: boolean;
}

export const NO_STAND_INS = {
  add(event: RunEvent): void {
    ensure(
      event.type !== "job.rejected" || event.reason !== "stand-in",
      "The policy has no stand-ins.",
      "stand-in",
    );
  },
};

/** Checks that each stand-in replaces a different job that really completed and that the plan has just rejected. */
export class StandInCheck {
  private readonly jobs = new Map<number, JobRecord>();
  /** The jobs of each stack entry. */
  private readonly stack: number[][] = [];
  /** The completed jobs that the plan rejected on the latest arrival, and that no stand-in has replaced yet. */
  private readonly replaceable = new Map<number, JobRecord>();
  private lastWeight = 0;

  add(event: RunEvent): void {
    const { jobs } = this;
    switch (event.type) {
      case "job.arrived":
        this.lastWeight = event.weight;
        if (this.replaceable.size > 0) this.replaceable.clear();
        break;
      case "job.dispatched": {
        const queue = `${event.machine} ${event.class}`;
        jobs.set(event.job, { queue, weight: this.lastWeight, isCompleted: false, isFinishedInPlan: false });
        break;
      }
      case "job.completed":
      case "plan.finished": {
        const job = jobs.get(event.job);
        if (job) job[event.type === "job.completed" ? "isCompleted" : "isFinishedInPlan"] = true;
        if (job?.isCompleted && job.isFinishedInPlan) jobs.delete(event.job);
        break;
      }
      case "stack.pushed":
        this.stack.push([]);
        break;
      case "plan.shelved":
        this.stack.at(-1)?.push(event.job);
        break;
      case "stack.popped":
        for (const job of this.stack.pop() ?? []) this.drop(job);
        break;
      case "plan.dropped":
        this.drop(event.job);
        break;
      case "job.rejected":
        if (event.reason === "stand-in") this.checkStandIn(event);
        jobs.delete(event.job);
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | WorkType
          | OutageType
          | "chart.moved"
          | "chart.switched"
          | `phase.${"started" | "ended"}`
          | `plan.${"started" | "stopped"}`
          | "job.shelved"
        >;
    }
  }

  private drop(number: number): void {
    const job = this.jobs.get(number);
    if (job?.isCompleted) this.replaceable.set(number, job);
    this.jobs.delete(number);
  }

  private checkStandIn({ job: number, insteadOf = -1 }: JobRejected): void {
    const [job, replaced] = [this.jobs.get(number), this.replaceable.get(insteadOf)];
    ensure(job?.isFinishedInPlan === true, "The plan has not worked the stand-in off.", "stand-in");
    ensure(
      replaced !== undefined,
      "The stand-in answers for no completed job that the plan has just rejected.",
      "stand-in",
    );
    ensure(
      job.queue === replaced.queue,
      "The stand-in is of another machine or class than the job that it answers for.",
      "stand-in",
    );
    ensure(
      job.weight <= replaced.weight,
      "The stand-in weighs more than the job that it answers for.",
      "stand-in",
    );
    this.replaceable.delete(insteadOf);
  }
}
