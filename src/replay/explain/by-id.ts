import type { JobArrived, RejectionReason, RunEvent } from "../../../machines/events.ts";
import { isInput } from "../../../machines/job.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { type EndedRequest, Requests } from "../../analysis/requests/requests.ts";
import { initialState } from "../../analysis/state/initial-state.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { Ruler } from "../../base/ruler.ts";
import { isReadableRecord, RecordedWaits } from "./batch/recorded-waits.ts";
import { Explainer, type JobAccount, type Step } from "./explain.ts";

/** At most this many jobs that share an id are explained, unless one is asked for. */
const MOST_EXPLAINED = 10;

/** What happened to a job, in the input's unit and clock. */
export interface JobExplanation {
  /** Its place in the order of arrival, from 0. */
  readonly job: number;
  /** With clients: the `job` of its request's first attempt, and which attempt this is, from 1. */
  readonly request?: number;
  readonly attempt?: number;
  readonly release: number;
  readonly size: number;
  readonly weight: number;
  readonly machine?: number;
  /** `unfinished` if the log breaks off first. */
  readonly outcome: "completed" | "rejected" | "unfinished";
  readonly reason?: RejectionReason;
  readonly end?: number;
  readonly flow?: number;
  /** When its client gave up on it, if that was by a timeout. */
  readonly timedOutAt?: number;
  readonly served: number;
  readonly waited: number;
  readonly steps: readonly Step[];
}

/** What became of a request, in the input's unit and clock. Its attempts are among the explanation's `jobs`. */
export interface RequestExplanation {
  /** The `job` of its first attempt. */
  readonly request: number;
  readonly release: number;
  readonly outcome: EndedRequest["outcome"] | "unfinished";
  readonly attempts: number;
  readonly end?: number;
  readonly latency?: number;
}

/** What became of the jobs that have one id, and why. */
export interface Explanation {
  readonly id: string;
  /** How many of the input's jobs have this id. */
  readonly matches: number;
  /** With clients, the jobs that are explained are requests. */
  readonly requests?: readonly RequestExplanation[];
  /** The first ten of those, or the one asked for. With clients, every attempt of each. */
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
  private readonly recorded: RecordedWaits | undefined;
  private readonly requests: Requests | undefined;
  /** The jobs of the input that were picked, and with clients, how each request ended. */
  private readonly picked = new Map<number, EndedRequest | undefined>();
  private inputs = 0;
  private matches = 0;
  private first: JobArrived | undefined;
  private last: JobArrived | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly id: string,
    private readonly options: ExplainOptions,
  ) {
    this.explainer = new Explainer(initialState(setup), (arrival) => this.picks(arrival), options.all);
    if (isReadableRecord(setup)) this.recorded = new RecordedWaits(setup, new Ruler(setup));
    this.requests = setup.clients && new Requests(setup);
  }

  get explanation(): Explanation {
    const { id, matches } = this;
    const timescale = new Timescale(this.setup);
    const jobs = this.explainer.accounts.map((account) =>
      explanationOf(this.recorded?.explain(account) ?? account, timescale, !!this.requests),
    );
    if (jobs.length > 0)
      return { id, matches, ...(this.requests && { requests: this.requestsOf(jobs, timescale) }), jobs };
    if (matches === 0) throw new InputError(`No job has the id ${quoted(id)}.`, this.whatThereIs());
    throw new InputError(
      `The id ${quoted(id)} belongs to only ${formatCount(matches, "job")}.`,
      `Ask for one from 1 to ${matches}.`,
    );
  }

  add(event: RunEvent): void {
    this.explainer.add(event);
    this.recorded?.add(event);
    const ended = this.requests?.add(event);
    if (ended && this.picked.has(ended.first)) this.picked.set(ended.first, ended);
  }

  private picks(arrival: JobArrived): boolean {
    if (!isInput(arrival)) return this.picked.has(arrival.request!);
    this.inputs++;
    this.first ??= arrival;
    this.last = arrival;
    if (arrival.id !== this.id) return false;
    this.matches++;
    const { nth } = this.options;
    const isPicked = nth === undefined ? this.matches <= MOST_EXPLAINED : this.matches === nth;
    if (isPicked) this.picked.set(arrival.job, undefined);
    return isPicked;
  }

  private requestsOf(jobs: readonly JobExplanation[], timescale: Timescale): RequestExplanation[] {
    return [...this.picked].map(([request, ended]) => {
      const attempts = jobs.filter((job) => job.request === request);
      return {
        request,
        release: attempts[0]!.release,
        outcome: ended?.outcome ?? "unfinished",
        attempts: attempts.length,
        end: ended && timescale.timeAt(ended.end),
        latency: ended?.outcome === "succeeded" ? timescale.units(ended.end - ended.release) : undefined,
      };
    });
  }

  private whatThereIs(): string {
    const { first, last } = this;
    if (!first || !last) return "The log holds no jobs.";
    const causes = Object.keys(this.setup.workload.skipped);
    const skipped =
      causes.length > 0 ? ` Records that were skipped (${causes.join(", ")}) are not in it.` : "";
    return `The log holds ${formatCount(this.inputs, "job")}, from ${quoted(first.id)} to ${quoted(last.id)}.${skipped}`;
  }
}

function explanationOf(account: JobAccount, timescale: Timescale, hasClients: boolean): JobExplanation {
  const { arrival, machine, outcome, failure, steps } = account;
  const completion = outcome?.type === "job.completed" ? outcome : undefined;
  return {
    job: arrival.job,
    ...(hasClients && { request: arrival.request ?? arrival.job, attempt: arrival.attempt ?? 1 }),
    release: timescale.timeAt(arrival.time),
    size: timescale.units(arrival.size),
    weight: arrival.weight,
    machine,
    outcome: completion ? "completed" : outcome ? "rejected" : "unfinished",
    reason: outcome?.type === "job.rejected" ? outcome.reason : undefined,
    end: outcome && timescale.timeAt(outcome.time),
    flow: completion && timescale.units(completion.flow),
    timedOutAt: failure?.cause === "timed-out" ? timescale.timeAt(failure.time) : undefined,
    served: timescale.units(account.servedTicks),
    waited: timescale.units(account.waitedTicks),
    steps: steps.map((step) => ({ ...step, time: timescale.timeAt(step.time) })),
  };
}
