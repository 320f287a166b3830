import type { ChartCause, ChartState, PhaseEnding, RunEvent } from "../../machines/events.ts";
import type { Setup, TimeUnit } from "../../machines/setup.ts";
import { Timescale } from "../../machines/timescale.ts";
import { InputError } from "../base/errors.ts";
import { Ruler } from "../base/ruler.ts";
import { evolve } from "./evolve.ts";
import type { Fold } from "./fold.ts";
import { backlogTicks, liveQueues, remainingTicks } from "./queues.ts";
import { type ClusterState, type HeldJob, initialState, type LaneState, type Totals } from "./state.ts";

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
  /** The id of a job that has arrived and is not yet dispatched or rejected. */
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
  readonly machines: readonly MachineMoment[];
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
  };
}

function machineMoment(
  state: ClusterState,
  number: number,
  tick: number,
  timescale: Timescale,
): MachineMoment {
  const machine = state.machines[number]!;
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

/** After every event up to a time on the input's clock, or just after one event. */
export type When = { readonly time: number } | { readonly seq: number };

/** Folds a run's events up to a moment, and ignores the rest. */
export class MomentFinder implements Fold {
  isDone = false;
  readonly state: ClusterState;
  private readonly lastSeq: number;
  private readonly lastTick: number;

  constructor(setup: Setup, when: When) {
    this.state = initialState(setup);
    this.lastSeq = "seq" in when ? when.seq : Infinity;
    this.lastTick = "time" in when ? new Ruler(setup).tickUpTo(when.time) : Infinity;
  }

  get moment(): Moment {
    const { state, lastSeq, lastTick } = this;
    if (lastSeq === Infinity) {
      // Of the time after a log breaks off, nothing is known.
      return momentOf(state, this.isDone || state.ended ? lastTick : state.time);
    }
    if (lastSeq === state.seq) return momentOf(state);
    throw new InputError(`There is no event ${lastSeq}.`, `The log's events are numbered 0 to ${state.seq}.`);
  }

  add(event: RunEvent): void {
    if (event.seq > this.lastSeq || event.time > this.lastTick) this.isDone = true;
    else evolve(this.state, event);
  }
}
