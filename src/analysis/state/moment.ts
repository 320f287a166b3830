import type { ChartCause, ChartState, ChartSwitched, PhaseEnding } from "../../../machines/events.ts";
import { type Setup, serversOf, type TimeUnit } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { TypedTime } from "../../base/typed-time.ts";
import type { MachineMoment } from "./machine-moment.ts";
import { stateModelOf } from "./models.ts";
import type { PartitionMoment } from "./partition-moment.ts";
import type { SiteMoment } from "./site-moment.ts";
import type { ClusterState, Totals } from "./state.ts";

/** The cluster at one moment, in the input's unit and clock. */
export interface Moment {
  /** The last event to have happened. */
  readonly seq: number;
  readonly time: number;
  readonly unit?: TimeUnit;
  readonly policy: Setup["policy"]["name"];
  readonly ended: boolean;
  readonly jobs: Readonly<Pick<Totals, "arrived" | "completed" | "rejected">>;
  /** The id of a job that has arrived and is not yet dispatched, queued or rejected. */
  readonly arriving?: string;
  readonly chart?: { readonly state: ChartState; readonly cause?: ChartCause };
  /** The state of each other chart that has moved. One that has not is still in its first state. */
  readonly charts?: readonly (Pick<ChartSwitched, "chart" | "machine"> & {
    readonly state: ChartSwitched["to"];
  })[];
  /** In a service, how many slots each of `machines` has. A shared queue is one machine with all the slots. */
  readonly slots?: number;
  readonly phase?: {
    readonly index: number;
    readonly start: number;
    readonly level: number;
    readonly estimate: number;
    /** These six are weights. */
    readonly arrived: number;
    readonly rejected: number;
    readonly before: number;
    readonly carried: number;
    readonly charged: number;
    readonly quota: number;
  };
  readonly lastEnding?: { readonly phase: number; readonly ending: PhaseEnding };
  /** The top is last. An entry's weight is as it was pushed; its jobs are the ids of those still unfinished. */
  readonly stack: readonly {
    readonly phase: number;
    readonly level: number;
    readonly weight: number;
    readonly jobs: readonly string[];
  }[];
  /** Under a batch policy there are none, and there are partitions instead. */
  readonly machines: readonly MachineMoment[];
  readonly partitions?: readonly PartitionMoment[];
  readonly site?: SiteMoment;
}

/** Describes the cluster at `tick`, which is the state's own or a later one before the next event. */
export function momentOf(state: ClusterState, tick = state.time): Moment {
  const { setup, totals, phase, lastEnding, switches } = state;
  const timescale = new Timescale(setup);
  return {
    seq: state.seq,
    time: timescale.timeAt(tick),
    unit: setup.unit,
    policy: setup.policy.name,
    ended: state.ended,
    jobs: { arrived: totals.arrived, completed: totals.completed, rejected: totals.rejected },
    arriving: state.arriving?.id,
    chart: state.chart && { state: state.chart, cause: state.lastMove?.cause },
    ...(switches.size > 0 && {
      charts: Array.from(switches.values(), ({ chart, machine, to }) => ({ chart, machine, state: to })),
    }),
    ...(setup.slots && { slots: serversOf(setup).slots }),
    phase: phase && {
      index: phase.start.phase,
      start: timescale.timeAt(phase.start.time),
      level: phase.start.level,
      estimate: phase.start.estimate,
      arrived: phase.arrived,
      rejected: phase.rejected,
      before: phase.start.before,
      carried: phase.start.carried,
      charged: phase.start.charged,
      quota: phase.start.quota,
    },
    lastEnding: lastEnding && { phase: lastEnding.phase, ending: lastEnding.ending },
    stack: state.stack.map(({ jobs, ...entry }) => ({
      ...entry,
      jobs: jobs
        .filter(({ arrival, machine }) => state.machines[machine]!.real.jobs.has(arrival.job))
        .map(({ arrival }) => arrival.id),
    })),
    ...stateModelOf(setup).moment(state, tick, timescale),
  };
}

/** After every event up to a time, or just after one event. A time may be a date, or an offset such as `+80min`. */
export type When = { readonly time: TypedTime } | { readonly seq: number };
