import type { ChartCause, ChartState, PhaseEnding } from "../../../machines/events.ts";
import type { Setup, TimeUnit } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { TypedTime } from "../../base/typed-time.ts";
import { type PartitionMoment, partitionMoment } from "./partition-moment.ts";
import { backlogTicks, liveQueues, remainingTicks } from "./queues.ts";
import { type ClusterState, type HeldJob, isUnused, type LaneState, type Totals } from "./state.ts";

export interface JobMoment {
  readonly id: string;
  /** Its place in the order of arrival. */
  readonly job: number;
  readonly remaining: number;
  readonly running: boolean;
  readonly shelved: boolean;
}

export interface QueueMoment {
  /** Null is the class of weight 0. */
  readonly class: number | null;
  readonly load: number;
  readonly score: number;
  readonly jobs: readonly JobMoment[];
}

export interface MachineMoment {
  readonly machine: number;
  readonly up: boolean;
  readonly backlog: number;
  /** The real jobs, oldest first. */
  readonly jobs: readonly JobMoment[];
  /** The live queues, which under `b` are the plan's. */
  readonly queues: readonly QueueMoment[];
}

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
}

/** `tick` is the state's own, or a later one before the next event. */
export function momentOf(state: ClusterState, tick = state.time): Moment {
  const { setup, totals, phase, lastEnding } = state;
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
    machines: state.machines.map((_, number) => machineMoment(state, number, tick, timescale)),
    ...(state.partitions.length > 0 && {
      partitions: state.partitions.map((_, number) => partitionMoment(state, number, timescale)),
    }),
  };
}

const NONE = [] as const;

function machineMoment(
  state: ClusterState,
  number: number,
  tick: number,
  timescale: Timescale,
): MachineMoment {
  const machine = state.machines[number]!;
  if (isUnused(machine)) return { machine: number, up: true, backlog: 0, jobs: NONE, queues: NONE };
  const { real, plan } = machine;
  const jobsOf = (lane: LaneState, jobs: Iterable<HeldJob>): JobMoment[] =>
    Array.from(jobs, (held) => ({
      id: held.arrival.id,
      job: held.arrival.job,
      remaining: timescale.units(remainingTicks(lane, held, tick)),
      running: held.arrival.job === lane.running,
      shelved: held.shelved,
    }));
  return {
    machine: number,
    up: machine.up,
    backlog: timescale.units(backlogTicks(real, tick)),
    jobs: jobsOf(real, real.jobs.values()),
    queues: liveQueues(state, machine, tick).map(({ jobClass, loadTicks, score, jobs }) => ({
      class: jobClass === Infinity ? null : jobClass,
      load: timescale.units(loadTicks),
      score,
      jobs: jobsOf(plan ?? real, jobs),
    })),
  };
}

/** After every event up to a time, or just after one event. A time may be a date, or an offset such as `+80min`. */
export type When = { readonly time: TypedTime } | { readonly seq: number };
