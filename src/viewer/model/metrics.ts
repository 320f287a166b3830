import type { RunEvent } from "../../../machines/events.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import type {
  BatchType,
  Ignored,
  OutageType,
  PhaseType,
  PlanType,
  RunType,
} from "../../analysis/events/ignored.ts";
import type { TrafficTally } from "../../analysis/requests/traffic.ts";
import { countInUse, countWaiting } from "../../analysis/state/partitions.ts";
import { remainingTicks, waitingForSlots } from "../../analysis/state/queues.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import type { Jobs } from "./jobs.ts";
import { Series, Steps } from "./series.ts";

/** What a sampler can draw on once the whole run is indexed. */
interface FinishedFolds {
  readonly timescale: Timescale;
  readonly jobs: Jobs;
  readonly traffic: TrafficTally | undefined;
}

/** Builds one series while a run is indexed. */
export interface Sampler {
  readonly series: Series;
  /** Is given each event with the state before it. */
  before?(event: RunEvent, state: ClusterState): void;
  /** Is given the state after each event. */
  after?(state: ClusterState): void;
  finish?(folds: FinishedFolds, lastTick: number): void;
}

/** A quantity that can be plotted over time. A run samples only the metrics that its tracks name. */
export type Metric = () => Sampler;

/** A metric that is read from the state, and so changes only at events. */
export function gauge(read: (state: ClusterState) => number, tolerance?: number): Metric {
  return () => {
    const series = new Steps(tolerance);
    return { series, after: (state) => series.set(state.time, read(state)) };
  };
}

/** Every arrival moves the rejected shares, mostly by less than a graph can show. */
const SHARE_TOLERANCE = 0.004;

export const rejectedWeightShare = gauge(
  ({ totals }) => totals.rejectedWeight / totals.arrivedWeight || 0,
  SHARE_TOLERANCE,
);

export const rejectedWorkShare = gauge(
  ({ totals }) => totals.rejectedWork / totals.arrivedWork || 0,
  SHARE_TOLERANCE,
);

export const waitingJobs = gauge(countWaiting);

export const processorsInUse = gauge(countInUse);

export const jobsAwaitingSlots = gauge(waitingForSlots);

export const slotsInUse = gauge((state) => state.slotsInUse);

/** The unfinished work on the machines, in ticks. */
export const backlog: Metric = () => new BacklogSampler();

class BacklogSampler implements Sampler {
  readonly series = new Series();
  private ticks = 0;
  private since = 0;
  private working = 0;

  before(event: RunEvent, { arriving, machines }: ClusterState): void {
    this.ticks -= this.working * (event.time - this.since);
    this.since = event.time;
    switch (event.type) {
      case "job.dispatched":
        this.change(event, event.service ?? arriving?.size ?? 0);
        break;
      case "job.rejected": {
        const lane = machines[event.machine ?? -1]?.real;
        const held = lane?.jobs.get(event.job);
        if (held) this.change(event, -remainingTicks(lane!, held, event.time));
        break;
      }
      case "work.started":
      case "work.stopped":
      case "job.completed":
        this.working += event.type === "work.started" ? 1 : -1;
        this.change(event, 0);
        break;
      default:
        event.type satisfies Ignored<
          RunType | BatchType | PlanType | PhaseType | OutageType | "job.arrived" | "job.shelved"
        >;
    }
  }

  private change({ time }: RunEvent, ticks: number): void {
    if (this.series.time.at(-1) !== time) this.series.add(time, this.ticks);
    if (ticks === 0) return;
    this.ticks += ticks;
    this.series.add(time, this.ticks);
  }
}

/** How long the oldest unfinished job has been in the cluster, in ticks. */
export const oldestAge: Metric = () => {
  const series = new Series();
  function finish({ jobs: { release, end } }: FinishedFolds, lastTick: number): void {
    let since = -Infinity;
    for (let job = 0; job < release.length; job++) {
      const until = Math.min(end[job]!, lastTick);
      if (until <= since) continue;
      const arrived = release[job]!;
      const from = Math.max(since, arrived);
      series.add(from, from - arrived);
      series.add(until, until - arrived);
      if (end[job] !== Infinity) series.add(until, 0);
      since = until;
    }
  }
  return { series, finish };
};
