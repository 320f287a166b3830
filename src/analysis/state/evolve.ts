import type { JobArrived, JobReserved, RunEvent } from "../../../machines/events.ts";
import { traitsOf } from "../../../machines/models.ts";
import { hasStandIns, serversOf } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { processorsOf } from "../jobs/needs.ts";
import { partitionOf, queuedJob } from "./partitions.ts";
import {
  type ClusterState,
  chartKey,
  type HeldJob,
  type LaneState,
  type MachineState,
  machineToChange,
  type PartitionState,
  type QueuedJob,
} from "./state.ts";

/**
 * The reducer behind replay, explain and the page. It updates `state` in place, and makes no decision of a policy's.
 */
export function evolve(state: ClusterState, event: RunEvent): ClusterState {
  state.seq = event.seq;
  state.time = event.time;
  const { totals } = state;
  switch (event.type) {
    case "run.started":
    case "attempt.failed":
      break;
    case "run.ended":
      state.ended = true;
      break;
    case "job.arrived":
      state.arriving = event;
      if (state.dropped.size > 0) state.dropped.clear();
      state.site?.arrive(event);
      totals.arrived++;
      totals.arrivedWeight += event.weight;
      totals.arrivedWork += workOf(state, event);
      break;
    case "job.dispatched": {
      const arrival = takeArrival(state, event.job);
      const { real, plan } = machineOf(state, event.machine);
      const held: HeldJob = {
        arrival,
        jobClass: event.class === null ? Infinity : event.class,
        level: state.phase?.start.level,
        remaining: event.service ?? arrival.size,
        shelved: false,
      };
      real.jobs.set(event.job, held);
      plan?.jobs.set(event.job, held);
      break;
    }
    case "job.queued": {
      const { queue } = present(state, state.partitions[event.partition], "a partition");
      queue.set(event.job, queuedJob(takeArrival(state, event.job), event));
      break;
    }
    case "job.reserved":
      reserve(state, event);
      break;
    case "job.allocated": {
      const partition = present(state, partitionOf(state, event.job), "a job");
      const { arrival, processors, requested, joins, reserved } = dequeue(state, partition, event.job);
      partition.running.set(event.job, {
        arrival,
        processors,
        requested,
        joins,
        reserved,
        allocation: event,
      });
      partition.free -= processors;
      state.site?.count(arrival, 1, event.time);
      break;
    }
    case "job.rejected":
      if (event.machine === undefined && state.phase) state.phase.rejected += event.weight;
      totals.rejectedWork += workOf(state, depart(state, event));
      totals.rejected++;
      totals.rejectedWeight += event.weight;
      break;
    case "job.completed":
      depart(state, event);
      totals.completed++;
      break;
    case "work.started":
    case "plan.started": {
      const lane = laneOf(state, event);
      const held = heldJob(state, lane, event.job);
      if (traitsOf(state.setup.policy).hasSlots) {
        if (held.slot === undefined) state.slotsInUse++;
        lane.jobs.set(event.job, { ...held, slot: slotOf(state, event), since: event.time });
      } else {
        lane.running = event.job;
        lane.since = event.time;
      }
      break;
    }
    case "work.stopped":
    case "plan.stopped": {
      const lane = laneOf(state, event);
      const { since: _, ...held } = heldJob(state, lane, event.job);
      lane.jobs.set(event.job, { ...held, remaining: event.remaining });
      lane.running = undefined;
      break;
    }
    case "job.shelved":
    case "plan.shelved": {
      const lane = laneOf(state, event);
      const held = heldJob(state, lane, event.job);
      present(state, state.stack.at(-1), "a stack entry").jobs.push({
        arrival: held.arrival,
        machine: event.machine,
      });
      // The plan never returns to a shelved job.
      if (event.type === "plan.shelved") remove(state, lane, event.job);
      else lane.jobs.set(event.job, { ...held, shelved: true });
      break;
    }
    case "plan.finished":
      remove(state, laneOf(state, event), event.job);
      break;
    case "plan.dropped":
      if (event.reason !== "shelved") drop(state, [remove(state, laneOf(state, event), event.job)]);
      break;
    case "chart.moved":
      state.chart = event.to;
      state.lastMove = event;
      break;
    case "chart.switched":
      state.switches.set(chartKey(event), event);
      break;
    case "phase.started":
      state.phase = { start: event, arrived: 0, rejected: 0 };
      break;
    case "phase.ended":
      state.lastEnding = event;
      break;
    case "stack.pushed":
      state.stack.push({ phase: event.phase, level: event.level, weight: event.weight, jobs: [] });
      break;
    case "stack.popped":
      drop(state, present(state, state.stack.pop(), "a stack entry").jobs);
      break;
    case "machine.failed":
    case "machine.recovered":
      machineOf(state, event.machine).up = event.type === "machine.recovered";
      break;
    default:
      event satisfies never;
  }
  return state;
}

function present<Value>({ seq }: ClusterState, value: Value | undefined, what: string): Value {
  if (value !== undefined) return value;
  const problem = `The event refers to ${what} that the events before it do not account for.`;
  throw new InputError(problem, "Run flowshed verify on the log, or make it again.", { line: seq + 1 });
}

function machineOf(state: ClusterState, number: number): MachineState {
  return present(state, machineToChange(state, number), "a machine");
}

function laneOf(state: ClusterState, { type, machine }: { type: string; machine: number }): LaneState {
  const { real, plan } = machineOf(state, machine);
  return type.startsWith("plan.") ? present(state, plan, "a plan") : real;
}

function slotOf(state: ClusterState, { slot = Infinity }: { slot?: number }): number {
  return present(state, slot < serversOf(state.setup).slots ? slot : undefined, "a slot");
}

function heldJob(state: ClusterState, lane: LaneState, job: number): HeldJob {
  return present(state, lane.jobs.get(job), "a job");
}

function remove(state: ClusterState, lane: LaneState, job: number): HeldJob {
  const held = heldJob(state, lane, job);
  lane.jobs.delete(job);
  if (held.slot !== undefined) state.slotsInUse--;
  if (lane.running === job) lane.running = undefined;
  return held;
}

function drop({ setup, dropped }: ClusterState, jobs: readonly { readonly arrival: JobArrived }[]): void {
  if (hasStandIns(setup.policy)) for (const job of jobs) dropped.set(job.arrival.job, job);
}

function workOf({ setup }: ClusterState, arrival: JobArrived): number {
  return arrival.size * processorsOf(arrival, setup.policy);
}

/** Removes a job from its partition or machine, or from `arriving` if it was never placed. */
function depart(state: ClusterState, { job, machine }: { job: number; machine?: number }): JobArrived {
  if (machine === undefined && state.arriving?.job === job) return takeArrival(state, job);
  if (!traitsOf(state.setup.policy).holdsProcessors)
    return remove(state, machineOf(state, present(state, machine, "an arrival")).real, job).arrival;
  const partition = present(state, partitionOf(state, job), "a job");
  if (machine === undefined) return dequeue(state, partition, job).arrival;
  const { arrival, processors } = present(state, partition.running.get(job), "a running job");
  partition.running.delete(job);
  partition.free += processors;
  state.site?.count(arrival, -1, state.time);
  return arrival;
}

function dequeue(state: ClusterState, partition: PartitionState, job: number): QueuedJob {
  const queued = present(state, partition.queue.get(job), "a queued job");
  partition.queue.delete(job);
  if (partition.shadow?.job === job) partition.shadow = undefined;
  return queued;
}

function reserve(state: ClusterState, event: JobReserved): void {
  const partition = present(state, partitionOf(state, event.job), "a job");
  function setReservation(job: number, reserved: number | undefined): void {
    const { arrival, processors, requested, joins } = present(
      state,
      partition.queue.get(job),
      "a queued job",
    );
    partition.queue.set(job, { arrival, processors, requested, joins, reserved });
  }
  // Under `easy` only the head has a reservation, so a new one cancels the last.
  if (partition.shadow) setReservation(partition.shadow.job, undefined);
  setReservation(event.job, event.start);
  if (event.extra !== undefined) partition.shadow = event;
}

/** A phase counts a job when it is dispatched or rejected, since its arrival may first have opened a new one. */
function takeArrival(state: ClusterState, job: number): JobArrived {
  const arrival = present(state, state.arriving?.job === job ? state.arriving : undefined, "an arrival");
  state.arriving = undefined;
  if (state.phase) state.phase.arrived += arrival.weight;
  return arrival;
}
