import type { ChartName } from "../../../machines/charts.ts";
import type { RunStarted } from "../../../machines/events.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { TrafficTally } from "../../analysis/requests/traffic.ts";
import { evolve } from "../../analysis/state/evolve.ts";
import { initialState } from "../../analysis/state/initial-state.ts";
import { type ClusterState, chartKey } from "../../analysis/state/state.ts";
import { Tally } from "../../analysis/summary/tally.ts";
import { Attempts } from "./attempts.ts";
import { ChartHistory } from "./chart-history.ts";
import { type EventChunk, EventStore } from "./event-store.ts";
import { History } from "./history.ts";
import { Jobs } from "./jobs.ts";
import type { Metric, Sampler } from "./metrics.ts";
import { Phases } from "./phases.ts";
import { Schedule } from "./schedule.ts";
import type { Series } from "./series.ts";

/** An interval of the run, in ticks. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** What indexing a run is to sample. */
export interface Indexing {
  readonly metrics: readonly Metric[];
  /** The measure of how much is waiting. It is drawn behind the scrubber, and the cursor starts at its peak. */
  readonly congestion: Metric;
}

/** With more bins than this, chance would hide the shape of the traffic. */
const TRAFFIC_BINS = 160;

/** A whole run, indexed so that the page can show any moment of it at once. */
export class Recording {
  readonly store = new EventStore();
  readonly history = new History(this.store);
  readonly phases = new Phases();
  readonly attempts = new Attempts();
  /** Only a run with clients has it. */
  readonly traffic: TrafficTally | undefined;
  readonly congestion: Series;
  readonly setup: Setup;
  readonly timescale: Timescale;
  readonly tally: Tally;
  readonly jobs: Jobs;
  readonly schedule: Schedule;
  private readonly samplers: ReadonlyMap<Metric, Sampler>;
  private readonly thresholdCharts = new Map<string, ChartHistory>();
  private readonly latest: ClusterState;

  constructor(first: EventChunk, indexingOf: (setup: Setup) => Indexing) {
    this.store.append(first);
    this.setup = (this.store.at(0) as RunStarted).setup;
    const { metrics, congestion } = indexingOf(this.setup);
    this.samplers = new Map([congestion, ...metrics].map((metric) => [metric, metric()]));
    this.congestion = this.seriesOf(congestion)!;
    this.timescale = new Timescale(this.setup);
    this.tally = new Tally(this.setup);
    this.traffic = this.setup.clients && new TrafficTally(this.setup, TRAFFIC_BINS);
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

  /** Must be called after the last chunk. */
  finish(): void {
    this.jobs.finish();
    this.schedule.finish(this.latest.time);
    for (const sampler of this.samplers.values()) sampler.finish?.(this, this.latest.time);
  }

  get lastSeq(): number {
    return this.store.length - 1;
  }

  /** From the first arrival to the last event, and never empty. */
  get span(): Span {
    const from = this.store.timeOf(this.jobs.arrivalSeq[0] ?? 0);
    return { from, to: Math.max(this.store.timeOf(this.lastSeq), from + 1) };
  }

  /** Undefined for a metric that this run does not sample. */
  seriesOf(metric: Metric): Series | undefined {
    return this.samplers.get(metric)?.series;
  }

  /** The moves of a state chart. `machine` is given for a chart that each machine has one of. */
  chart(chart: ChartName, machine?: number): ChartHistory {
    if (chart === "phases") return this.phases.chart;
    const key = chartKey({ chart, machine });
    if (!this.thresholdCharts.has(key)) this.thresholdCharts.set(key, new ChartHistory());
    return this.thresholdCharts.get(key)!;
  }

  /** A shared queue pools all the servers' slots, so its log does not say which server ran a job. */
  get namesMachines(): boolean {
    return this.setup.policy.name !== "shared-queue";
  }

  /** The machines that a job ran on, or was sent to. */
  machinesOf(job: number): MachineSet {
    const machine = this.jobs.machine[job];
    return this.schedule.blocks.of(job)?.machines ?? (machine === undefined ? [] : [machine]);
  }

  /** A job's row in the Gantt chart: where it ran, or else the first row of the machine that it was sent to. */
  rowOf(job: number): number | undefined {
    const { rowOfJob, rowsPerMachine } = this.schedule;
    const machine = this.jobs.machine[job];
    return machine === undefined ? undefined : (rowOfJob.get(job) ?? machine * rowsPerMachine);
  }

  /** From a job's arrival to its outcome, or to the last event if it has none. */
  lifeOf(job: number): Span {
    const { release, end } = this.jobs;
    return { from: release[job]!, to: Math.min(end[job]!, this.store.timeOf(this.lastSeq)) };
  }

  private index(first: number): void {
    const samplers = [...this.samplers.values()];
    for (let seq = first; seq < this.store.length; seq++) {
      const event = this.store.at(seq);
      for (const sampler of samplers) sampler.before?.(event, this.latest);
      evolve(this.latest, event);
      for (const sampler of samplers) sampler.after?.(this.latest);
      this.history.offer(this.latest);
      const ended = this.tally.add(event);
      if (ended?.outcome === "completed") this.jobs.complete(ended);
      this.jobs.add(event);
      this.schedule.add(event);
      this.phases.add(event);
      this.attempts.add(event);
      this.traffic?.add(event);
      if (event.type === "chart.switched") this.chart(event.chart, event.machine).switch(event);
    }
  }
}
