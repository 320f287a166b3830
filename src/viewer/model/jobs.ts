import type { JobArrived, RejectionReason, RunEvent } from "../../../machines/events.ts";
import { lowestMachine } from "../../../machines/machine-set.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import type {
  Ignored,
  OutageType,
  PhaseType,
  PlanType,
  RunType,
  WorkType,
} from "../../analysis/events/ignored.ts";
import { processorsOf } from "../../analysis/jobs/needs.ts";
import type { Completion } from "../../analysis/jobs/outcomes.ts";
import { sizeBounds } from "../../analysis/summary/payers.ts";
import { InputError } from "../../base/errors.ts";
import { countUpTo } from "../../base/search.ts";

export const OUTCOMES = ["completed", "shelved", "late", "rejected", "unfinished"] as const;
export type Outcome = (typeof OUTCOMES)[number];

const NUMBER_COLUMNS = [
  "release",
  "size",
  "weight",
  "processors",
  "attempt",
  "arrivalSeq",
  "endSeq",
  "end",
  "flow",
  "wait",
  "slowdown",
  "band",
] as const;

const EMPTY = new Float64Array(0);

/** What each job was and what became of it, in columns by job number. Times are in ticks. */
export class Jobs implements Fold {
  readonly id: string[] = [];
  readonly user: (string | undefined)[] = [];
  release = EMPTY;
  size = EMPTY;
  weight = EMPTY;
  /** How many machines it holds while it runs. */
  processors = EMPTY;
  /** Which attempt at its request it is, from 1. */
  attempt = EMPTY;
  arrivalSeq = EMPTY;
  /** These two are Infinity for a job that a broken-off log leaves unfinished. */
  endSeq = EMPTY;
  end = EMPTY;
  /** These three are NaN for a job that did not complete. */
  flow = EMPTY;
  wait = EMPTY;
  slowdown = EMPTY;
  /** Under a batch policy, the lowest of its processors. */
  readonly machine: (number | undefined)[] = [];
  /** `shelved` is a job that completed after being shelved, and `late` one that did after its client had given up. */
  readonly outcome: Outcome[] = [];
  readonly reasons = new Map<number, RejectionReason>();
  /**
   * The band that colours a job: its class or, under a policy without classes, how many of `sizeBounds` its
   * size reaches.
   */
  band = EMPTY;
  /** The bands that hold at least one admitted job. */
  readonly bands = new Set<number>();
  readonly users = new Set<string>();
  areWeighted = false;
  haveRecordedStarts = false;
  areConfined = false;
  private readonly policy: Setup["policy"];
  private readonly bounds: readonly number[];
  private readonly onShelf = new Set<number>();
  private readonly abandoned = new Set<number>();

  constructor(setup: Setup) {
    this.policy = setup.policy;
    this.bounds = sizeBounds(setup.unit).map((bound) => new Timescale(setup).ticksCovering(bound));
  }

  get count(): number {
    return this.id.length;
  }

  add(event: RunEvent): void {
    switch (event.type) {
      case "job.arrived":
        this.admit(event);
        break;
      case "job.dispatched":
        this.machine[event.job] = event.machine;
        if (event.class !== undefined) this.band[event.job] = event.class ?? Infinity;
        this.bands.add(this.band[event.job]!);
        break;
      case "job.queued":
        this.bands.add(this.band[event.job]!);
        break;
      case "job.allocated":
        this.machine[event.job] = lowestMachine(event.machines);
        break;
      case "job.shelved":
      case "plan.shelved":
        if (this.outcome[event.job] === "unfinished") this.onShelf.add(event.job);
        break;
      case "attempt.failed":
        if (this.outcome[event.job] === "unfinished") this.abandoned.add(event.job);
        break;
      case "job.completed":
      case "job.rejected": {
        const inTime = this.onShelf.delete(event.job) ? "shelved" : "completed";
        const completion = this.abandoned.delete(event.job) ? "late" : inTime;
        this.outcome[event.job] = event.type === "job.rejected" ? "rejected" : completion;
        if (event.type === "job.rejected") this.reasons.set(event.job, event.reason);
        this.endSeq[event.job] = event.seq;
        this.end[event.job] = event.time;
        break;
      }
      default:
        event.type satisfies Ignored<RunType | WorkType | PlanType | PhaseType | OutageType | "job.reserved">;
    }
  }

  complete({ job, flow, wait, slowdown }: Completion): void {
    this.flow[job] = flow;
    this.wait[job] = wait;
    this.slowdown[job] = slowdown;
  }

  /** Trims the columns to the number of jobs, once all have arrived. */
  finish(): void {
    for (const name of NUMBER_COLUMNS) this[name] = this[name].subarray(0, this.count);
  }

  /** The jobs with this id. There may be several, since a trace's ids need not be unique. */
  named(id: string): number[] {
    const jobs = [];
    for (let job = this.id.indexOf(id); job >= 0; job = this.id.indexOf(id, job + 1)) jobs.push(job);
    return jobs;
  }

  private admit(arrival: JobArrived): void {
    const { seq, time, job, id, size, weight, user, recordedStart } = arrival;
    if (job !== this.count) {
      const remedy = "Run flowshed verify on the log, or make it again.";
      throw new InputError("The job is numbered out of turn.", remedy, { line: seq + 1 });
    }
    this.areWeighted ||= weight !== 1;
    this.haveRecordedStarts ||= recordedStart !== undefined;
    this.areConfined ||= arrival.machines !== undefined;
    if (user !== undefined) this.users.add(user);
    if (job === this.release.length) this.grow();
    this.id.push(id);
    this.user.push(user);
    this.machine.push(undefined);
    this.outcome.push("unfinished");
    this.release[job] = time;
    this.size[job] = size;
    this.weight[job] = weight;
    this.processors[job] = processorsOf(arrival, this.policy);
    this.attempt[job] = arrival.attempt ?? 1;
    this.arrivalSeq[job] = seq;
    this.endSeq[job] = this.end[job] = Infinity;
    this.flow[job] = this.wait[job] = this.slowdown[job] = Number.NaN;
    this.band[job] = countUpTo(this.bounds, size);
  }

  /** The columns grow in large steps, because unwritten memory costs nothing and copying takes time. */
  private grow(): void {
    for (const name of NUMBER_COLUMNS) {
      const column = new Float64Array(Math.min(4096 + 8 * this.count, this.count + 2 ** 20));
      column.set(this[name]);
      this[name] = column;
    }
  }
}
