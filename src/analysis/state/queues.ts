import { Rules } from "../../../machines/dispatchers/phases/rules.ts";
import { hasPhases } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { groupBy } from "../../base/group-by.ts";
import type { ClusterState, HeldJob, LaneState, MachineState } from "./state.ts";

// Each function here takes the tick to look at, which is the state's own or a later one before the next event.

/** When work on a job last began, or undefined if none goes on. */
export function runningSince(lane: LaneState, job: HeldJob): number | undefined {
  return job.arrival.job === lane.running ? lane.since : job.since;
}

export function remainingTicks(lane: LaneState, job: HeldJob, tick: number): number {
  return job.remaining - (tick - (runningSince(lane, job) ?? tick));
}

/** All the unfinished work in a lane. */
export function backlogTicks(lane: LaneState, tick: number): number {
  let ticks = 0;
  for (const job of lane.jobs.values()) ticks += remainingTicks(lane, job, tick);
  return ticks;
}

/** In a service, how many jobs wait for a slot. */
export function waitingForSlots({ totals, arriving, slotsInUse }: ClusterState): number {
  return totals.arrived - totals.completed - totals.rejected - slotsInUse - (arriving ? 1 : 0);
}

export interface LiveQueue {
  readonly jobClass: number;
  /** Oldest first. */
  readonly jobs: readonly HeldJob[];
  readonly loadTicks: number;
  /** The load over β^k for class k. The machine picks a class by this score. */
  readonly score: number;
  readonly isServed: boolean;
}

/** The lane that holds a machine's live queues: the plan under `b`. */
export function queuedLane(machine: MachineState): LaneState {
  return machine.plan ?? machine.real;
}

/** The work in one of a machine's live queues. */
export function classLoadTicks(machine: MachineState, jobClass: number, tick: number): number {
  const lane = queuedLane(machine);
  let ticks = 0;
  for (const job of lane.jobs.values())
    if (job.jobClass === jobClass && !job.shelved) ticks += remainingTicks(lane, job, tick);
  return ticks;
}

/** A machine's live queues, lowest class first. A policy without phases has none. */
export function liveQueues({ setup }: ClusterState, machine: MachineState, tick: number): LiveQueue[] {
  if (!hasPhases(setup.policy)) return [];
  const rules = new Rules(setup.policy, new Timescale(setup));
  const lane = queuedLane(machine);
  const live = [...lane.jobs.values()].filter((job) => !job.shelved && job.jobClass !== undefined);
  return [...groupBy(live, (job) => job.jobClass!)]
    .sort(([a], [b]) => a - b)
    .map(([jobClass, jobs]) => {
      const loadTicks = jobs.reduce((sum, job) => sum + remainingTicks(lane, job, tick), 0);
      const isServed = jobs[0]!.arrival.job === lane.running;
      return { jobClass, jobs, loadTicks, score: rules.score(loadTicks, jobClass), isServed };
    });
}
