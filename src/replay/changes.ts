import type { RunEvent } from "../../machines/events.ts";
import { type ByModel, modelOf } from "../../machines/models.ts";
import { THRESHOLD_CHARTS } from "../../machines/threshold-charts.ts";
import { evolve } from "../analysis/state/evolve.ts";
import { partitionOf, sizeOf } from "../analysis/state/partitions.ts";
import { backlogTicks, classLoadTicks, queuedLane, runningSince } from "../analysis/state/queues.ts";
import {
  type ClusterState,
  chartKey,
  copyState,
  type LaneState,
  type MachineState,
  type PartitionState,
  type QueuedJob,
} from "../analysis/state/state.ts";
import { STATE_IN_WORDS, serverInWords } from "../analysis/wording/vocabulary.ts";
import { formatCount } from "../base/format.ts";
import { classInWords, idInWords, precise, type Ruler } from "../base/ruler.ts";
import { arrivalOf } from "./listed-event.ts";

/** One thing that an event changed, in words. */
export interface Change {
  readonly what: string;
  readonly from: string;
  readonly to: string;
}

/**
 * A property of the cluster to compare before and after the event. A number must be a sum over jobs, so that its
 * change in the sample is also its change in the whole cluster.
 */
type Fact = readonly [
  what: string,
  read: (state: ClusterState) => string | number,
  show?: (sum: number) => string,
];

/** The part of the cluster that one event can change. */
interface Scope {
  /** By machine number, with gaps for the machines that are out of reach. */
  readonly machines: MachineState[];
  /** The jobs that can change, besides the one that the event is about. */
  readonly jobs: readonly (number | undefined)[];
  readonly facts: readonly Fact[];
  /** Returns undefined unless the job has been dispatched or queued, and has not ended. */
  statusOf(state: ClusterState, job: number): string | undefined;
}

function onMachine(before: ClusterState, event: RunEvent, factsOf: (number: number) => Fact[]): Scope {
  const number = ("machine" in event ? event.machine : undefined) ?? -1;
  const machine = before.machines[number];
  return {
    machines: machine ? Object.assign([], { [number]: machine }) : [],
    jobs: [machine?.real.running, machine?.plan?.running],
    facts: machine ? factsOf(number) : [],
    statusOf({ machines }, job) {
      const real = machines[number]?.real;
      const held = real?.jobs.get(job);
      if (!real || !held) return undefined;
      return (
        (runningSince(real, held) === undefined ? "waiting" : "running") + (held.shelved ? ", shelved" : "")
      );
    },
  };
}

const SCOPES: ByModel<(before: ClusterState, event: RunEvent, ruler: Ruler) => Scope> = {
  "one-job": (before, event, ruler) =>
    onMachine(before, event, (number) => machineFacts(before, event, number, ruler)),
  service: (before, event) => onMachine(before, event, (number) => serverFacts(before, number)),
  batch: (before, event, ruler) => ({
    machines: [],
    jobs: "job" in event ? [partitionOf(before, event.job)?.shadow?.job] : [],
    facts: [
      ...before.partitions.flatMap((_, number) => partitionFacts(before, number, ruler)),
      ["GPUs in use", ({ site }) => site?.gpusInUse ?? 0],
    ],
    statusOf(state, job) {
      const partition = partitionOf(state, job);
      return partition && (partition.running.has(job) ? "running" : "waiting");
    },
  }),
};

/**
 * What an event changes, given the cluster just before it. The event is applied to a sample that holds only
 * the jobs which it can touch, so a long queue is never copied and `before` stays as it is.
 */
export function changesOf(before: ClusterState, event: RunEvent, ruler: Ruler): Change[] {
  const scope = SCOPES[modelOf(before.setup.policy)](before, event, ruler);
  const sample = sampleOf(before, event, scope);
  const after = evolve(copyState(sample), event);
  const facts = [
    ...jobFacts(before, event, scope),
    ...scope.facts,
    ...switchFacts(event),
    ...phaseFacts(ruler),
    ...TOTALS,
  ];
  return facts.flatMap(([what, read, show = formatCount]) => {
    const [from, to] = [read(sample), read(after)];
    if (from === to) return [];
    if (typeof from === "string" || typeof to === "string")
      return [{ what, from: String(from), to: String(to) }];
    const whole = read(before) as number;
    return [{ what, from: show(whole), to: show(whole - from + to) }];
  });
}

function sampleOf(state: ClusterState, event: RunEvent, { machines, jobs: others }: Scope): ClusterState {
  const touched = "job" in event ? [event.job, ...others] : others;
  return copyState({ ...state, machines }, (jobs) => {
    const kept = touched.flatMap((job) => jobs.get(job ?? -1) ?? []);
    return new Map(kept.map((job) => [job.arrival.job, job]));
  });
}

const TOTALS: readonly Fact[] = [
  ["jobs arrived", ({ totals }) => totals.arrived],
  ["jobs completed", ({ totals }) => totals.completed],
  ["jobs rejected", ({ totals }) => totals.rejected],
  ["the run", ({ ended }) => (ended ? "ended" : "under way")],
];

function jobFacts(before: ClusterState, event: RunEvent, scope: Scope): Fact[] {
  const arrival = arrivalOf(before, event);
  if (!arrival) return [];
  const { job, id } = arrival;
  const absent =
    event.type === "job.arrived" ? "to come" : event.type === "job.completed" ? "completed" : "rejected";
  const status = (state: ClusterState): string =>
    state.arriving?.job === job ? "arriving" : (scope.statusOf(state, job) ?? absent);
  return [[`job ${idInWords(id)}`, status]];
}

function machineFacts(before: ClusterState, event: RunEvent, number: number, ruler: Ruler): Fact[] {
  const on = (state: ClusterState): MachineState => state.machines[number]!;
  const doing = (lane: LaneState | undefined): string =>
    lane?.running === undefined ? "idle" : `running ${idInWords(lane.jobs.get(lane.running)!.arrival.id)}`;
  const length = (ticks: number): string => ruler.length(ticks);
  const name = `machine ${number}`;
  const isPlanned = on(before).plan !== undefined;
  const facts: Fact[] = [
    [name, (state) => (on(state).up ? doing(on(state).real) : "down")],
    [`${name}'s plan`, (state) => doing(on(state).plan)],
    [
      `${name}'s ${isPlanned ? "real " : ""}backlog`,
      (state) => backlogTicks(on(state).real, event.time),
      length,
    ],
  ];
  const jobClass = classOf(event, on(before));
  if (jobClass === undefined) return facts;
  const load = `${name}'s ${isPlanned ? "planned " : ""}load in ${classInWords(jobClass)}`;
  return [...facts, [load, (state) => classLoadTicks(on(state), jobClass, event.time), length]];
}

function serverFacts({ setup }: ClusterState, number: number): Fact[] {
  const name = serverInWords(setup.policy, number);
  const count = ({ machines }: ClusterState, hasSlot: boolean): number =>
    [...machines[number]!.real.jobs.values()].filter(({ slot }) => (slot !== undefined) === hasSlot).length;
  return [
    [name, ({ machines }) => (machines[number]!.up ? "up" : "down")],
    [`${name}'s slots in use`, (state) => count(state, true)],
    [`${name}'s waiting jobs`, (state) => count(state, false)],
  ];
}

function switchFacts(event: RunEvent): Fact[] {
  if (event.type !== "chart.switched") return [];
  return [
    [THRESHOLD_CHARTS[event.chart].title, ({ switches }) => switches.get(chartKey(event))?.to ?? event.from],
  ];
}

function classOf(event: RunEvent, machine: MachineState): number | undefined {
  if (event.type === "job.dispatched") return event.class === null ? Infinity : event.class;
  return "job" in event ? queuedLane(machine).jobs.get(event.job)?.jobClass : undefined;
}

function partitionFacts({ setup }: ClusterState, number: number, ruler: Ruler): Fact[] {
  const group = setup.groups[number];
  const where = group ? ` in ${idInWords(group.name)}` : "";
  const of = (state: ClusterState): PartitionState => state.partitions[number]!;
  const promise = ({ arrival, reserved }: QueuedJob): string[] =>
    reserved === undefined ? [] : [`job ${idInWords(arrival.id)} by ${ruler.moment(reserved)}`];
  return [
    [`processors in use${where}`, (state) => sizeOf(of(state)) - of(state).free],
    [`jobs waiting${where}`, (state) => of(state).queue.size],
    [`reservation${where}`, (state) => [...of(state).queue.values()].flatMap(promise).join(", ") || "none"],
  ];
}

function phaseInWords({ phase, lastEnding }: ClusterState): string {
  if (!phase) return "none";
  const number = phase.start.phase;
  return lastEnding?.phase === number ? `${number}, ended by ${lastEnding.ending}` : String(number);
}

function phaseFacts(ruler: Ruler): Fact[] {
  return [
    ["chart", ({ chart }) => (chart ? STATE_IN_WORDS[chart] : "none")],
    ["phase", phaseInWords],
    ["estimate T", ({ phase }) => (phase ? ruler.amount(phase.start.estimate) : "none")],
    ["the phase's arrived weight", ({ phase }) => phase?.arrived ?? 0, precise],
    ["the phase's rejected weight", ({ phase }) => phase?.rejected ?? 0, precise],
    ["the phase's quota", ({ phase }) => phase?.start.quota ?? 0, precise],
    ["stack entries", ({ stack }) => stack.length],
  ];
}
