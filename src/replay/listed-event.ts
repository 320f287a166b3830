import type { JobArrived, RunEvent } from "../../machines/events.ts";
import type { MachineSet } from "../../machines/machine-set.ts";
import type { Timescale } from "../../machines/timescale.ts";
import { stateModelOf } from "../analysis/state/models.ts";
import { partitionOf } from "../analysis/state/partitions.ts";
import type { ClusterState } from "../analysis/state/state.ts";

/** When a batch job that has started leaves, `machines` gives all the processors that it held. */
type WithId<Event> = Event extends { job: number }
  ? Event & { readonly id: string; readonly machines?: MachineSet }
  : Event;

/** An event as users think of it: with its job's id, and its times in the input's unit and clock. */
export type ListedEvent = WithId<RunEvent>;

const LENGTHS = ["size", "backlog", "service", "flow", "remaining", "requested", "backoff"];
const MOMENTS = ["time", "start", "recordedStart", "eligible", "joins"];

/** The arrival of the job that an event is about. `state` is the cluster just before the event. */
export function arrivalOf(state: ClusterState, event: RunEvent): JobArrived | undefined {
  if (event.type === "job.arrived") return event;
  if (!("job" in event)) return undefined;
  if (state.arriving?.job === event.job) return state.arriving;
  return stateModelOf(state.setup).arrivalOf(
    state,
    event.job,
    "machine" in event ? event.machine : undefined,
  );
}

/** The id of the job that an event is about. A client's failure has it, since the job may have left the cluster. */
export function idOf(state: ClusterState, event: RunEvent): string | undefined {
  return "id" in event ? event.id : arrivalOf(state, event)?.id;
}

/** Converts an event for listing. `state` is the cluster just before the event. */
export function listed(state: ClusterState, event: RunEvent, timescale: Timescale): ListedEvent {
  const fields: Record<string, unknown> = { ...event };
  if ("job" in event) fields.id = idOf(state, event) ?? "";
  const held = event.type !== "attempt.failed" && heldBy(state, event);
  if (held) fields.machines = held;
  for (const key of LENGTHS)
    if (fields[key] !== undefined) fields[key] = timescale.units(fields[key] as number);
  for (const key of MOMENTS)
    if (fields[key] !== undefined) fields[key] = timescale.timeAt(fields[key] as number);
  const { name } = state.setup.policy;
  const costIsCount = name === "shortest-queue" || name === "power-of-two";
  if (fields.cost !== undefined && !costIsCount) fields.cost = timescale.units(fields.cost as number);
  return fields as unknown as ListedEvent;
}

/** The processors of the batch job that an event is about, if it is running. */
export function heldBy(state: ClusterState, event: RunEvent): MachineSet | undefined {
  return "job" in event
    ? partitionOf(state, event.job)?.running.get(event.job)?.allocation.machines
    : undefined;
}
