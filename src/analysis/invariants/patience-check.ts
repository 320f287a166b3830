import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Ignored, OutageType, PhaseType, PlanType, RunType, WorkType } from "../events/ignored.ts";
import { InvariantError } from "./invariant.ts";

/** Checks that no job stays longer than `b` or a timeout allows. */
export class PatienceCheck {
  private readonly deadlines = new Map<number, number>();
  private patienceTicks = Infinity;

  constructor(
    private readonly setup: Setup,
    timeout: number | undefined,
  ) {
    if (timeout !== undefined) this.patienceTicks = Math.max(1, Math.round(this.ticksIn(timeout)));
  }

  add(event: RunEvent): void {
    const { policy } = this.setup;
    switch (event.type) {
      case "phase.started":
        if (policy.name === "b")
          this.patienceTicks = Math.ceil(this.ticksIn(policy.patience * policy.growth ** event.level));
        break;
      case "job.dispatched":
      case "job.queued":
        if (this.patienceTicks < 2 ** 53) this.deadlines.set(event.job, event.time + this.patienceTicks);
        break;
      case "job.completed":
      case "job.rejected":
        this.depart(event.job, event.time);
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | WorkType
          | PlanType
          | OutageType
          | Exclude<PhaseType, "phase.started">
          | "job.arrived"
          | "job.reserved"
          | "job.allocated"
          | "job.shelved"
        >;
    }
  }

  /** The result is slightly too large on purpose, since the engine may round to the other side of a whole tick. */
  private ticksIn(units: number): number {
    return (units / this.setup.resolution) * (1 + 1e-13);
  }

  private depart(job: number, time: number): void {
    if (time > (this.deadlines.get(job) ?? Infinity))
      throw new InvariantError("patience", "The job stayed too long.");
    this.deadlines.delete(job);
  }
}
