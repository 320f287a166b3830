import type { RunStarted } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { evolve } from "../../analysis/evolve.ts";
import { type ClusterState, initialState } from "../../analysis/state.ts";
import { Tally } from "../../analysis/tally.ts";
import { History } from "./history.ts";
import { Jobs } from "./jobs.ts";
import { Phases } from "./phases.ts";
import { Schedule } from "./schedule.ts";
import { Backlog, RejectedShare } from "./series.ts";
import { type Reel, Tape } from "./tape.ts";

/** A stretch of the run, in ticks. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A whole run, indexed so that the page can show any moment of it at once. */
export class Recording {
  readonly tape = new Tape();
  readonly history = new History(this.tape);
  readonly phases = new Phases();
  readonly backlog = new Backlog();
  readonly rejectedShare = new RejectedShare();
  readonly setup: Setup;
  readonly timescale: Timescale;
  readonly tally: Tally;
  readonly jobs: Jobs;
  readonly schedule: Schedule;
  private readonly latest: ClusterState;

  constructor(first: Reel) {
    this.tape.append(first);
    this.setup = (this.tape.at(0) as RunStarted).setup;
    this.timescale = new Timescale(this.setup);
    this.tally = new Tally(this.setup);
    this.jobs = new Jobs(this.timescale);
    this.schedule = new Schedule(this.setup);
    this.latest = initialState(this.setup);
    this.index(0);
  }

  append(reel: Reel): void {
    const first = this.tape.length;
    this.tape.append(reel);
    this.index(first);
  }

  get lastSeq(): number {
    return this.tape.length - 1;
  }

  /** From the first arrival to the last event, and never empty. */
  get span(): Span {
    const from = this.tape.timeOf(this.jobs.arrivalSeq[0] ?? 0);
    return { from, to: Math.max(this.tape.timeOf(this.lastSeq), from + 1) };
  }

  /** From a job's arrival to its outcome, or to the last event if it has none. */
  lifeOf(job: number): Span {
    const { tape, jobs } = this;
    return {
      from: tape.timeOf(jobs.arrivalSeq[job]!),
      to: tape.timeOf(Math.min(jobs.endSeq[job]!, this.lastSeq)),
    };
  }

  private index(first: number): void {
    for (let seq = first; seq < this.tape.length; seq++) {
      const event = this.tape.at(seq);
      this.backlog.follow(event, this.latest);
      evolve(this.latest, event);
      this.rejectedShare.follow(event, this.latest);
      this.history.offer(this.latest);
      this.tally.add(event);
      this.jobs.add(event);
      this.schedule.add(event);
      this.phases.add(event);
    }
  }
}
