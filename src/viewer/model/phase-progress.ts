import { Rules } from "../../../machines/dispatchers/phases/rules.ts";
import type { Comparison, PhaseEnded } from "../../../machines/events.ts";
import { hasPhases, type PhasePolicy } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { backlogTicks, liveQueues, queuedLane, remainingTicks } from "../../analysis/state/queues.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import type { Recording } from "./recording.ts";

/** How near the current phase is to each of its endings. Every comparison is of weights. */
export interface PhaseProgress {
  /** The size from which a job is big, in time units. */
  readonly bigFrom: number;
  /** A big job of weight 1 ends the phase while the value is at most the limit. */
  readonly early: Comparison;
  readonly rejections: Comparison;
  readonly quota: Comparison;
  /** What lowering the estimate now would trim, and the most that it may. */
  readonly trim: Comparison;
}

export function phaseProgressOf(state: ClusterState, tick: number): PhaseProgress | undefined {
  const { phase, setup } = state;
  if (!phase || !hasPhases(setup.policy)) return undefined;
  const timescale = new Timescale(setup);
  const rules = new Rules(setup.policy, timescale);
  const { n, tolerance } = rules;
  const { arrived, rejected, start } = phase;

  const lowerLimit = rules.loadLimit(start.level - 1);
  let excess = 0;
  for (const machine of state.machines) {
    const lane = queuedLane(machine);
    if (timescale.units(backlogTicks(lane, tick)) <= lowerLimit) continue;
    for (const queue of liveQueues(state, machine, tick)) {
      let load = 0;
      // Jobs carried over from the level above are rejected before the queues are measured.
      for (const job of queue.jobs.filter(({ level }) => level === start.level)) {
        load += remainingTicks(lane, job, tick);
        if (timescale.units(load) > lowerLimit) excess += job.arrival.weight;
      }
    }
  }

  return {
    bigFrom: start.estimate / (2 * n),
    early: { value: arrived, limit: n },
    rejections: { value: rejected, limit: (tolerance * (arrived + start.before)) / n },
    quota: { value: arrived, limit: start.quota },
    trim: { value: excess, limit: (tolerance * arrived) / n },
  };
}

/** An ending, with the comparison that decided it in weights. */
export interface PhaseOutcome {
  readonly ended: PhaseEnded;
  readonly decided: Comparison;
}

/**
 * How the current phase ends, from the moment that the chart begins to end it. The figures are the log's, because
 * the ending empties the very queues from which `phaseProgressOf` would measure them.
 */
export function phaseOutcomeOf(
  { phases, store, setup }: Recording,
  state: ClusterState,
): PhaseOutcome | undefined {
  const seq = state.phase && phases.closingOf(state.phase.start.phase, state.seq);
  if (seq === undefined) return undefined;
  const ended = store.at(seq) as PhaseEnded;
  // The log holds both sides divided by ε, except for an early big job.
  const scale = ended.ending === "early-big-job" ? 1 : (setup.policy as PhasePolicy).epsilon;
  return { ended, decided: { value: ended.value * scale, limit: ended.limit * scale } };
}
