import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { BatchType, Ignored, OutageType, PhaseType, PlanType, RunType, WorkType } from "../ignored.ts";
import { Broken, SLACK } from "./broken.ts";

/** The share of weight that the policy promises never to pass; Infinity where it promises none. */
function promisedShare({ policy, norm }: Setup): number {
  if (policy.name === "shed-largest") return policy.budget ?? Infinity;
  if (policy.name !== "a" && policy.name !== "b") return Infinity;
  const n = 1 / policy.epsilon;
  const near = (value: number, expected: number): boolean => Math.abs(value / expected - 1) < 1e-9;
  const hasDefaults =
    near(policy.alpha, 16 * n ** 3) &&
    near(policy.beta, 2 * n) &&
    near(policy.growth, (2 * n) ** (1 / norm)) &&
    policy.tolerance === 7;
  return hasDefaults ? 24 * policy.epsilon : Infinity;
}

/** The two promises with numbers in them: how much is rejected, and how long a job stays. */
export class GuaranteeCheck {
  private readonly share: number;
  private readonly deadlines = new Map<number, number>();
  private patienceTicks = Infinity;
  private arrived = 0;
  private rejected = 0;

  constructor(private readonly setup: Setup) {
    this.share = promisedShare(setup);
    if ("timeout" in setup.policy && setup.policy.timeout !== undefined)
      this.setPatience(setup.policy.timeout);
  }

  add(event: RunEvent): void {
    const { policy } = this.setup;
    switch (event.type) {
      case "phase.started":
        if (policy.name === "b") this.setPatience(policy.patience * policy.growth ** event.level);
        break;
      case "job.arrived":
        this.arrived += event.weight;
        break;
      case "job.dispatched":
        if (this.patienceTicks < 2 ** 53) this.deadlines.set(event.job, event.time + this.patienceTicks);
        break;
      case "job.completed":
        this.depart(event.job, event.time);
        break;
      case "job.rejected":
        this.depart(event.job, event.time);
        if (["expired", "queue-cap", "timed-out"].includes(event.reason)) break;
        this.rejected += event.weight;
        if (this.rejected > this.share * this.arrived * SLACK) {
          throw new Broken("rejected-share", `More than ${this.share} of the arrived weight is rejected.`);
        }
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | WorkType
          | PlanType
          | OutageType
          | Exclude<PhaseType, "phase.started">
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
