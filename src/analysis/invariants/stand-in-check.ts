import type { JobRejected, RunEvent } from "../../../machines/events.ts";
import type { BatchType, Ignored, OutageType, PhaseType, RunType, WorkType } from "../ignored.ts";
import { insist } from "./broken.ts";

/** A job that is still in the plan, or still really unfinished, or both. */
interface Tracked {
  /** Its machine and class. */
  readonly queue: string;
  readonly weight: number;
  isCompleted: boolean;
  isWorkedOff: boolean;
}

export const NO_STAND_INS = {
  add(event: RunEvent): void {
    insist(
      event.type !== "job.rejected" || event.reason !== "stand-in",
      "The policy has no stand-ins.",
      "stand-in",
    );
  },
};

/** Each stand-in answers for a different job that really completed and that the plan has just rejected. */
export class StandInCheck {
  private readonly jobs = new Map<number, Tracked>();
  /** The completed jobs that the plan rejected on the latest arrival, less those answered for. */
  private owed: Tracked[] = [];
  private lastWeight = 0;

  add(event: RunEvent): void {
    const { jobs } = this;
    const job = "job" in event ? jobs.get(event.job) : undefined;
    switch (event.type) {
      case "job.arrived":
        this.lastWeight = event.weight;
        if (this.owed.length > 0) this.owed = [];
        break;
      case "job.dispatched": {
        const queue = `${event.machine} ${event.class}`;
        jobs.set(event.job, { queue, weight: this.lastWeight, isCompleted: false, isWorkedOff: false });
        break;
      }
      case "job.completed":
      case "plan.finished":
        if (!job) break;
        job[event.type === "job.completed" ? "isCompleted" : "isWorkedOff"] = true;
        if (job.isCompleted && job.isWorkedOff) jobs.delete(event.job);
        break;
      case "plan.dropped":
        if (job?.isCompleted) this.owed.push(job);
        jobs.delete(event.job);
        break;
      case "job.rejected":
        if (event.reason === "stand-in") this.answer(job, event);
        jobs.delete(event.job);
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | WorkType
          | PhaseType
          | OutageType
          | "job.shelved"
          | "plan.started"
          | "plan.stopped"
          | "plan.shelved"
        >;
    }
  }

  private answer(job: Tracked | undefined, { weight }: JobRejected): void {
    insist(job?.isWorkedOff === true, "The plan has not worked the stand-in off.", "stand-in");
    // The lightest that will do, which leaves the most for the stand-ins that follow.
    let best = -1;
    for (const [i, debt] of this.owed.entries())
      if (
        debt.queue === job.queue &&
        debt.weight >= weight &&
        debt.weight < (this.owed[best]?.weight ?? Infinity)
      )
        best = i;
    insist(
      best >= 0,
      "The stand-in answers for no completed job of its machine and class, and of its weight or more.",
      "stand-in",
    );
    this.owed.splice(best, 1);
  }
}
