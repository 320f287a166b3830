import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Ignored, OutageType, PhaseType, PlanType, RunType, WorkType } from "../ignored.ts";
import { Broken } from "./broken.ts";

/** No job stays longer than `b` or a timeout allows. */
export class PatienceCheck {
  private readonly deadlines = new Map<number, number>();
  private patienceTicks = Infinity;

  constructor(private readonly setup: Setup) {
    if ("timeout" in setup.policy && setup.policy.timeout !== undefined)
      this.setPatience(setup.policy.timeout);
  }

  add(event: RunEvent): void {
    const { policy } = this.setup;
    switch (event.type) {
      case "phase.started":
        if (policy.name === "b") this.setPatience(policy.patience * policy.growth ** event.level);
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

  private setPatience(units: number): void {
    // Slack within a tick only, so that one tick too many is caught even when the ticks are many.
    const ticks = units / this.setup.resolution;
    this.patienceTicks = Math.ceil(ticks * (1 + 1e-13));
  }

  private depart(job: number, time: number): void {
    if (time > (this.deadlines.get(job) ?? Infinity))
      throw new Broken("patience", "The job stayed too long.");
    this.deadlines.delete(job);
  }
}
