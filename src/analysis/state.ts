import type { ChartMoved, ChartState, JobArrived, PhaseEnded, PhaseStarted } from "../../machines/events.ts";
import { hasPhases, type Setup } from "../../machines/setup.ts";

/** A job as one lane of one machine holds it. */
export interface HeldJob {
  readonly arrival: JobArrived;
  /** Infinity for weight 0; undefined under a policy without classes. */
  readonly jobClass: number | undefined;
  /** The level of the phase that dispatched it. */
  readonly level: number | undefined;
  /** In ticks, and for the running job as of `since`: see `remainingTicks`. */
  readonly remaining: number;
  readonly shelved: boolean;
}

export interface LaneState {
  /** By job number, in order of arrival. */
  readonly jobs: Map<number, HeldJob>;
  running: number | undefined;
  since: number;
}

export interface MachineState {
  up: boolean;
  readonly real: LaneState;
  /** Only under `b`. */
  readonly plan: LaneState | undefined;
}

export interface PhaseState {
  readonly start: PhaseStarted;
  arrived: number;
  rejected: number;
}

export interface StackEntryState {
  readonly phase: number;
  readonly level: number;
  readonly weight: number;
  /** As pushed. Those still unfinished are in their machine's real lane. */
  readonly jobs: { readonly arrival: JobArrived; readonly machine: number }[];
}

export interface Totals {
  arrived: number;
  completed: number;
  rejected: number;
  arrivedWeight: number;
  rejectedWeight: number;
}

/** The cluster just after an event. */
export interface ClusterState {
  readonly setup: Setup;
  seq: number;
  time: number;
  ended: boolean;
  /** Undefined under a policy without phases. */
  chart: ChartState | undefined;
  lastMove: ChartMoved | undefined;
  /** The latest phase to start, and the latest ending; they are of one phase only while the chart is between two. */
  phase: PhaseState | undefined;
  lastEnding: PhaseEnded | undefined;
  /** The top is last. */
  readonly stack: StackEntryState[];
  readonly machines: readonly MachineState[];
  /** The job that has arrived and is not yet dispatched or rejected. */
  arriving: JobArrived | undefined;
  readonly totals: Totals;
}

const emptyLane = (): LaneState => ({ jobs: new Map(), running: undefined, since: 0 });

export function initialState(setup: Setup): ClusterState {
  const hasPlan = setup.policy.name === "b";
  return {
    setup,
    seq: 0,
    time: 0,
    ended: false,
    chart: hasPhases(setup.policy) ? "waiting" : undefined,
    lastMove: undefined,
    phase: undefined,
    lastEnding: undefined,
    stack: [],
    machines: Array.from({ length: setup.machines }, () => ({
      up: true,
      real: emptyLane(),
      plan: hasPlan ? emptyLane() : undefined,
    })),
    arriving: undefined,
    totals: { arrived: 0, completed: 0, rejected: 0, arrivedWeight: 0, rejectedWeight: 0 },
  };
}

/** A checkpoint: it shares with `state` only what never changes. `jobsOf` gives each lane of the copy its jobs. */
export function copyState(
  state: ClusterState,
  jobsOf = (lane: LaneState): LaneState["jobs"] => new Map(lane.jobs),
): ClusterState {
  const copyLane = (lane: LaneState): LaneState => ({ ...lane, jobs: jobsOf(lane) });
  return {
    ...state,
    phase: state.phase && { ...state.phase },
    // Jobs are only ever added to an entry straight after its push.
    stack: state.stack.map((entry) =>
      entry === state.stack.at(-1) ? { ...entry, jobs: [...entry.jobs] } : entry,
    ),
    machines: state.machines.map(({ up, real, plan }) => ({
      up,
      real: copyLane(real),
      plan: plan && copyLane(plan),
    })),
    totals: { ...state.totals },
  };
}
