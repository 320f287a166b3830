import type {
  AttemptFailed,
  JobArrived,
  JobCompleted,
  JobRejected,
  RunEvent,
} from "../../../machines/events.ts";
import { formatMachines } from "../../../machines/machine-set.ts";
import type { Model, PolicyOf } from "../../../machines/models.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import { nextInWords } from "../../analysis/wording/requests.ts";
import { idInWords, precise, type Ruler } from "../../base/ruler.ts";
import { type Step, type StepKind, Steps } from "./steps.ts";
import { whyRejected } from "./why-rejected.ts";

/** What happened to a job, as far as the events go. */
export interface JobAccount {
  readonly arrival: JobArrived;
  /** Undefined if it was never dispatched. For a batch job, the lowest of its processors, if it started. */
  readonly machine: number | undefined;
  /** Undefined if the events end first. */
  readonly outcome: JobCompleted | JobRejected | undefined;
  /** Undefined unless its client gave up on it. */
  readonly failure: AttemptFailed | undefined;
  readonly servedTicks: number;
  readonly waitedTicks: number;
  readonly steps: readonly Step[];
}

/** The run that is being explained. Its state changes in place as the events come. */
export interface Context<Of extends Model> {
  readonly state: ClusterState;
  readonly policy: PolicyOf<Of>;
  readonly ruler: Ruler;
}

/** Follows one job from its arrival. It must see each event before `state` does. */
export abstract class Lifecycle<Of extends Model = Model> {
  outcome: JobAccount["outcome"];
  private failure: AttemptFailed | undefined;
  protected machine: number | undefined;
  protected servedTicks = 0;
  protected waitedTicks = 0;
  protected readonly state: ClusterState;
  protected readonly ruler: Ruler;
  private readonly steps: Steps;

  constructor(
    protected readonly arrival: JobArrived,
    protected readonly context: Context<Of>,
    keptAtEachEnd: number,
  ) {
    this.state = context.state;
    this.ruler = context.ruler;
    const { seq, time, size, weight, machines, user, attempt } = arrival;
    const whose = user === undefined ? "" : ` from user ${idInWords(user)}`;
    const where = machines ? `, for machines ${formatMachines(machines)} only` : "";
    const text = `Arrived${attempt ? ` as attempt ${attempt}` : ""}${whose} with size ${this.length(size)} and weight ${precise(weight)}${where}.`;
    this.steps = new Steps(keptAtEachEnd);
    this.steps.add({ seq, time, kind: "arrived", text });
  }

  get account(): JobAccount {
    const { arrival, machine, outcome, failure, servedTicks, waitedTicks } = this;
    const steps = [...this.steps.list(), ...this.waitSoFar()];
    return { arrival, machine, outcome, failure, servedTicks, waitedTicks, steps };
  }

  /** A rejected job's failure comes after its outcome, when `see` is no longer called. */
  fail(event: AttemptFailed): void {
    const { time, cause, next, backoff = 0 } = event;
    const how =
      cause === "rejected"
        ? "The attempt failed"
        : `Its client timed out after ${this.length(time - this.arrival.time)}`;
    this.addStep(event, "failed", `${how}, and ${nextInWords(next, this.length(backoff))}.`);
    this.failure = event;
  }

  abstract see(event: RunEvent): void;

  /** The steps that describe the current wait. They are added for good when another step ends the wait. */
  protected abstract waitSoFar(): Step[];

  protected abstract forgetWait(): void;

  protected length(ticks: number): string {
    return this.ruler.length(ticks);
  }

  protected addStep({ seq, time }: RunEvent, kind: StepKind, text: string): void {
    for (const step of this.waitSoFar()) this.steps.add(step);
    this.forgetWait();
    this.steps.add({ seq, time, kind, text });
  }

  protected end(event: JobCompleted | JobRejected): void {
    const [served, waited] = [this.length(this.servedTicks), this.length(this.waitedTicks)];
    if (event.type === "job.completed") {
      const wasted = this.failure ? " Its client had given up, so the work was wasted." : "";
      this.addStep(
        event,
        "completed",
        `Completed with a flow of ${this.length(event.flow)}: ${served} running and ${waited} waiting.${wasted}`,
      );
    } else {
      const lost = this.servedTicks > 0 ? ` It had run for ${served}.` : "";
      this.addStep(
        event,
        "rejected",
        `Rejected (${event.reason}). ${whyRejected(this.state, event, this.ruler)}${lost}`,
      );
    }
    this.outcome = event;
  }
}
