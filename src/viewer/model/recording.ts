import type { RunStarted } from "../../../machines/events.ts";
import { isBatch, type Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { evolve } from "../../analysis/state/evolve.ts";
import { type ClusterState, initialState } from "../../analysis/state/state.ts";
import { Tally } from "../../analysis/summary/tally.ts";
import { type EventChunk, EventStore } from "./event-store.ts";
import { History } from "./history.ts";
import { Jobs } from "./jobs.ts";
import { Phases } from "./phases.ts";
import { Schedule } from "./schedule.ts";
import { addOldestAges, Backlog, Series, Steps } from "./series.ts";

/** A stretch of the run, in ticks. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Every arrival moves the rejected shares, mostly by less than a graph can show. */
const SHARE_SLACK = 0.004;

/** A whole run, indexed so that the page can show any moment of it at once. */
export class Recording {
  readonly store = new EventStore();
  readonly history = new History(this.store);
  readonly phases = new Phases();
  readonly backlog = new Backlog();
  /** Shares of what has arrived. */
  readonly rejectedWeight = new Steps(SHARE_SLACK);
  readonly rejectedWork = new Steps(SHARE_SLACK);
  /** Under a batch policy: the jobs in the queues, and the processors held. */
  readonly waiting = new Steps();
  readonly inUse = new Steps();
  /** The age of the oldest unfinished job. */
  readonly oldest = new Series();
  readonly isBatch: boolean;
  readonly setup: Setup;
  readonly timescale: Timescale;
  readonly tally: Tally;
  readonly jobs: Jobs;
  readonly schedule: Schedule;
  private readonly latest: ClusterState;

  constructor(first: EventChunk) {
    this.store.append(first);
    this.setup = (this.store.at(0) as RunStarted).setup;
    this.isBatch = isBatch(this.setup.policy);
    this.timescale = new Timescale(this.setup);
    this.tally = new Tally(this.setup);
    this.jobs = new Jobs(this.setup);
    this.schedule = new Schedule(this.setup);
    this.latest = initialState(this.setup);
    this.index(0);
  }

  append(chunk: EventChunk): void {
    const first = this.store.length;
    this.store.append(chunk);
    this.index(first);
  }

  /** To be called after the last chunk. */
  finish(): void {
    this.jobs.finish();
    this.schedule.finish(this.latest.time);
    addOldestAges(this.oldest, this.jobs, this.latest.time);
  }

  get lastSeq(): number {
    return this.store.length - 1;
  }

  /** From the first arrival to the last event, and never empty. */
  get span(): Span {
    const from = this.store.timeOf(this.jobs.arrivalSeq[0] ?? 0);
    return { from, to: Math.max(this.store.timeOf(this.lastSeq), from + 1) };
  }

  /** What has piled up: work on the machines, or jobs in a batch queue. */
  get congestion(): Series {
    return this.isBatch ? this.waiting : this.backlog;
  }

  /** From a job's arrival to its outcome, or to the last event if it has none. */
  lifeOf(job: number): Span {
    const { release, end } = this.jobs;
    return { from: release[job]!, to: Math.min(end[job]!, this.store.timeOf(this.lastSeq)) };
  }

  private sample({ time, totals, partitions }: ClusterState): void {
    if (totals.rejected > 0) {
      this.rejectedWeight.set(time, totals.rejectedWeight / totals.arrivedWeight || 0);
      this.rejectedWork.set(time, totals.rejectedWork / totals.arrivedWork);
    }
    if (!this.isBatch) return;
    let [waiting, free] = [0, 0];
    for (const partition of partitions) {
      waiting += partition.queue.size;
      free += partition.free;
    }
    this.waiting.set(time, waiting);
    this.inUse.set(time, this.setup.machines - free);
  }

  private index(first: number): void {
    for (let seq = first; seq < this.store.length; seq++) {
      const event = this.store.at(seq);
      if (!this.isBatch) this.backlog.follow(event, this.latest);
      evolve(this.latest, event);
      this.sample(this.latest);
      this.history.offer(this.latest);
      const ended = this.tally.add(event);
      if (ended?.outcome === "completed") this.jobs.complete(ended);
      this.jobs.add(event);
      this.schedule.add(event);
      this.phases.add(event);
    }
  }
}
