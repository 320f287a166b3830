import type {
  ChartMoved,
  ChartState,
  ChartSwitched,
  JobAllocated,
  JobArrived,
  JobQueued,
  JobReserved,
  PhaseEnded,
  PhaseStarted,
} from "../../../machines/events.ts";
import type { MachineRange } from "../../../machines/machine-set.ts";
import type { BatchPolicy, Setup } from "../../../machines/setup.ts";
import type { SiteState } from "./site-state.ts";

/** A job as one lane of one machine holds it. */
export interface HeldJob {
  readonly arrival: JobArrived;
  /** Infinity for weight 0; undefined under a policy without classes. */
  readonly jobClass: number | undefined;
  /** The level of the phase that dispatched it. */
  readonly level: number | undefined;
  /**
   * The ticks of work left. For the running job this dates from the lane's `since`, so read it with `remainingTicks`.
   */
  readonly remaining: number;
  readonly shelved: boolean;
  /** On a server: the slot that it has had since it started. */
  readonly slot?: number;
  /** On a server: when work on it last began, if that goes on. `remaining` dates from then. */
  readonly since?: number;
}

export interface LaneState {
  /** By job number, in order of arrival. */
  readonly jobs: Map<number, HeldJob>;
  /** A server runs several jobs, and leaves this undefined: `runningSince` answers for either kind of machine. */
  running: number | undefined;
  since: number;
}

export interface MachineState {
  up: boolean;
  readonly real: LaneState;
  /** The machine's jobs in the plan that `b` follows. Other policies have no plan. */
  readonly plan: LaneState | undefined;
}

/** A job in a partition's queue. */
export interface QueuedJob extends Pick<JobQueued, "processors" | "requested"> {
  readonly arrival: JobArrived;
  /** The tick at which it takes its place in the queue. Only under a site can that be after its release. */
  readonly joins: number;
  /** The tick for which its start is promised: its booking, or under `easy` the head's shadow. */
  readonly reserved: number | undefined;
}

export interface RunningJob extends QueuedJob {
  readonly allocation: JobAllocated;
}

export interface PartitionState {
  readonly range: MachineRange;
  readonly order: BatchPolicy["order"];
  /** How many of its processors exist only because the jobs of a recorded schedule overlap, or for a capacity rule. */
  readonly added: number;
  /** How many of its processors no job holds. */
  free: number;
  /** By job number, in order of arrival: `PartitionAt` gives the policy's order. */
  readonly queue: Map<number, QueuedJob>;
  /** By job number, in order of starting. */
  readonly running: Map<number, RunningJob>;
  /** Under `easy`, the latest promise to a head, while that job waits. `PartitionAt` says whether it has lapsed. */
  shadow: JobReserved | undefined;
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
  /** The jobs that were shelved. Those still unfinished are also in their machine's real lane. */
  readonly jobs: { readonly arrival: JobArrived; readonly machine: number }[];
}

export interface Totals {
  arrived: number;
  completed: number;
  rejected: number;
  arrivedWeight: number;
  rejectedWeight: number;
  /** In ticks, times the processors held. */
  arrivedWork: number;
  rejectedWork: number;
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
  /** The latest move of each other chart that has moved, by `chartKey`. */
  readonly switches: Map<string, ChartSwitched>;
  /** The latest phase to start, and the latest ending; they are of one phase only while the chart is between two. */
  phase: PhaseState | undefined;
  lastEnding: PhaseEnded | undefined;
  /** The top is last. */
  readonly stack: StackEntryState[];
  /** The run's model decides which of these two holds the jobs, and the other is empty. */
  readonly machines: MachineState[];
  readonly partitions: readonly PartitionState[];
  /** Undefined in a run without site rules. */
  readonly site: SiteState | undefined;
  /** In a service, how many jobs hold a slot. */
  slotsInUse: number;
  /** The job that has arrived and is not yet dispatched, queued or rejected. */
  arriving: JobArrived | undefined;
  /** The jobs that the plan has rejected since the latest arrival. They are kept only if the policy has stand-ins. */
  readonly dropped: Map<number, { readonly arrival: JobArrived }>;
  readonly totals: Totals;
}

export const chartKey = ({ chart, machine }: Pick<ChartSwitched, "chart" | "machine">): string =>
  machine === undefined ? chart : `${chart} ${machine}`;

const emptyLane = (): LaneState => ({ jobs: new Map(), running: undefined, since: 0 });

/** One object stands for every machine that nothing has happened to, so that a million of them cost next to nothing. */
const UNUSED: MachineState = { up: true, real: emptyLane(), plan: undefined };
const UNUSED_WITH_PLAN: MachineState = { ...UNUSED, plan: emptyLane() };

export const unusedMachines = (count: number, hasPlan: boolean): MachineState[] =>
  new Array(count).fill(hasPlan ? UNUSED_WITH_PLAN : UNUSED);

export const isUnused = (machine: MachineState): boolean =>
  machine === UNUSED || machine === UNUSED_WITH_PLAN;

/** Returns a machine's state for changing, and first replaces the shared object if the machine was unused. */
export function machineToChange({ machines }: ClusterState, number: number): MachineState | undefined {
  const machine = machines[number];
  if (machine && isUnused(machine))
    machines[number] = { up: true, real: emptyLane(), plan: machine.plan && emptyLane() };
  return machines[number];
}

type CopyJobs = <Job extends { readonly arrival: JobArrived }>(jobs: Map<number, Job>) => Map<number, Job>;

/** Makes a checkpoint, which shares with `state` only what never changes. `copyJobs` copies each map of jobs. */
export function copyState(state: ClusterState, copyJobs: CopyJobs = (jobs) => new Map(jobs)): ClusterState {
  const copyLane = (lane: LaneState): LaneState => ({ ...lane, jobs: copyJobs(lane.jobs) });
  return {
    ...state,
    phase: state.phase && { ...state.phase },
    // Only the top entry needs copying, since jobs are added to an entry only straight after its push.
    stack: state.stack.map((entry) =>
      entry === state.stack.at(-1) ? { ...entry, jobs: [...entry.jobs] } : entry,
    ),
    machines: state.machines.map((machine) =>
      isUnused(machine)
        ? machine
        : { up: machine.up, real: copyLane(machine.real), plan: machine.plan && copyLane(machine.plan) },
    ),
    partitions: state.partitions.map((partition) => ({
      ...partition,
      queue: copyJobs(partition.queue),
      running: copyJobs(partition.running),
    })),
    site: state.site?.copy(),
    switches: new Map(state.switches),
    dropped: copyJobs(state.dropped),
    totals: { ...state.totals },
  };
}

/** A checkpoint whose jobs are set aside in lists, which take a fraction of a map's room. */
export interface PackedState {
  readonly bare: ClusterState;
  readonly lists: readonly { readonly arrival: JobArrived }[][];
}

const NO_JOBS = new Map<number, never>();

export function packState(state: ClusterState): PackedState {
  const lists: PackedState["lists"][number][] = [];
  const bare = copyState(state, (jobs) => {
    lists.push([...jobs.values()]);
    return NO_JOBS;
  });
  return { bare, lists };
}

export function unpackState({ bare, lists }: PackedState): ClusterState {
  let next = 0;
  return copyState(bare, () => {
    const jobs = new Map();
    for (const job of lists[next++]!) jobs.set(job.arrival.job, job);
    return jobs;
  });
}
