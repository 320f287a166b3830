import type { Timescale } from "../../../machines/timescale.ts";
import { backlogTicks, liveQueues, remainingTicks, runningSince } from "./queues.ts";
import { type ClusterState, type HeldJob, isUnused, type LaneState } from "./state.ts";

export interface JobMoment {
  readonly id: string;
  /** Its place in the order of arrival. */
  readonly job: number;
  readonly remaining: number;
  readonly running: boolean;
  readonly shelved: boolean;
  /** In a service, the slot that it holds once it has started. */
  readonly slot?: number;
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

const NONE = [] as const;

export function machineMoment(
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
      running: runningSince(lane, held) !== undefined,
      shelved: held.shelved,
      ...(held.slot !== undefined && { slot: held.slot }),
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
