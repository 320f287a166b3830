import type { JobArrived, RejectionReason, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { initialState } from "../../analysis/state/initial-state.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { Explainer, type JobAccount, type Step } from "./explain.ts";

/** At most this many jobs that share an id are explained, unless one is asked for. */
const MOST_EXPLAINED = 10;

/** What happened to a job, in the input's unit and clock. */
export interface JobExplanation {
  /** Its place in the order of arrival, from 0. */
  readonly job: number;
  readonly release: number;
  readonly size: number;
  readonly weight: number;
  readonly machine?: number;
  /** `unfinished` if the log breaks off first. */
  readonly outcome: "completed" | "rejected" | "unfinished";
  readonly reason?: RejectionReason;
  readonly end?: number;
  readonly flow?: number;
  readonly served: number;
  readonly waited: number;
  readonly steps: readonly Step[];
}

/** What became of the jobs that have one id, and why. */
export interface Explanation {
  readonly id: string;
  /** How many jobs have this id. */
  readonly matches: number;
  /** The first ten of those, or the one asked for. */
  readonly jobs: readonly JobExplanation[];
}

export interface ExplainOptions {
  /** Which of the jobs with this id, from 1. */
  readonly nth?: number;
  /** Keep every step. By default the middle of a long list of steps is left out. */
  readonly all?: boolean;
}

/** Explains the jobs that have an id. */
export class IdExplainer implements Fold {
  private readonly explainer: Explainer;
  private matches = 0;
  private first: JobArrived | undefined;
  private last: JobArrived | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly id: string,
    private readonly options: ExplainOptions,
  ) {
    this.explainer = new Explainer(initialState(setup), (arrival) => this.picks(arrival), options.all);
  }

  get explanation(): Explanation {
    const { id, matches } = this;
    const timescale = new Timescale(this.setup);
    const jobs = this.explainer.accounts.map((account) => explanationOf(account, timescale));
    if (jobs.length > 0) return { id, matches, jobs };
    if (matches === 0) throw new InputError(`No job has the id ${quoted(id)}.`, this.whatThereIs());
    throw new InputError(
      `The id ${quoted(id)} belongs to only ${formatCount(matches, "job")}.`,
      `Ask for one from 1 to ${matches}.`,
    );
  }

  add(event: RunEvent): void {
    this.explainer.add(event);
  }

  private picks(arrival: JobArrived): boolean {
    this.first ??= arrival;
    this.last = arrival;
    if (arrival.id !== this.id) return false;
    this.matches++;
    const { nth } = this.options;
    return nth === undefined ? this.matches <= MOST_EXPLAINED : this.matches === nth;
  }

  private whatThereIs(): string {
    const { first, last } = this;
    if (!first || !last) return "The log holds no jobs.";
    const causes = Object.keys(this.setup.workload.skipped);
    const skipped =
      causes.length > 0 ? ` Records that were skipped (${causes.join(", ")}) are not in it.` : "";
    return `The log holds ${formatCount(last.job + 1, "job")}, from ${quoted(first.id)} to ${quoted(last.id)}.${skipped}`;
  }
}

function explanationOf(account: JobAccount, timescale: Timescale): JobExplanation {
  const { arrival, machine, outcome, steps } = account;
  const completion = outcome?.type === "job.completed" ? outcome : undefined;
  return {
    job: arrival.job,
    release: timescale.timeAt(arrival.time),
    size: timescale.units(arrival.size),
    weight: arrival.weight,
    machine,
    outcome: completion ? "completed" : outcome ? "rejected" : "unfinished",
    reason: outcome?.type === "job.rejected" ? outcome.reason : undefined,
    end: outcome && timescale.timeAt(outcome.time),
    flow: completion && timescale.units(completion.flow),
    served: timescale.units(account.servedTicks),
    waited: timescale.units(account.waitedTicks),
    steps: steps.map((step) => ({ ...step, time: timescale.timeAt(step.time) })),
  };
}
