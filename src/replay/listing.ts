import type { EventType, JobArrived, RunEvent } from "../../machines/events.ts";
import { hasMachine, type MachineSet } from "../../machines/machine-set.ts";
import type { Setup } from "../../machines/setup.ts";
import { Timescale } from "../../machines/timescale.ts";
import { evolve } from "../analysis/evolve.ts";
import type { Fold } from "../analysis/fold.ts";
import { type ClusterState, initialState } from "../analysis/state.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import { type MachineName, machineResolver } from "../workload/machine-names.ts";
import { EVENT_TYPES } from "./event-words.ts";

type WithId<Event> = Event extends { job: number } ? Event & { readonly id: string } : Event;

/** An event as users think of it: with its job's id, and its times in the input's unit and clock. */
export type ListedEvent = WithId<RunEvent>;

/** An event must pass every filter that is given, and in a list, any one item. */
export interface EventFilter {
  readonly jobs?: readonly string[];
  /** Numbers, ranges such as `0-3`, or the names of groups. */
  readonly machines?: readonly MachineName[];
  /** Whole types, or families such as `job`. */
  readonly types?: readonly string[];
  /** On the input's clock, both included. */
  readonly from?: number;
  readonly to?: number;
}

const LENGTHS = ["size", "backlog", "service", "flow", "remaining"];

/** The arrival of the job that an event is about. `state` is the cluster just before the event. */
export function arrivalOf(state: ClusterState, event: RunEvent): JobArrived | undefined {
  if (event.type === "job.arrived") return event;
  if (!("job" in event)) return undefined;
  if (state.arriving?.job === event.job) return state.arriving;
  const machine =
    "machine" in event && event.machine !== undefined ? state.machines[event.machine] : undefined;
  return (machine?.real.jobs.get(event.job) ?? machine?.plan?.jobs.get(event.job))?.arrival;
}

/** `state` is the cluster just before the event. */
export function listed(state: ClusterState, event: RunEvent, timescale: Timescale): ListedEvent {
  const fields: Record<string, unknown> = { ...event, time: timescale.timeAt(event.time) };
  if ("job" in event) fields.id = arrivalOf(state, event)?.id ?? "";
  for (const key of LENGTHS)
    if (fields[key] !== undefined) fields[key] = timescale.units(fields[key] as number);
  const { name } = state.setup.policy;
  const costIsCount = name === "shortest-queue" || name === "power-of-two";
  if (fields.cost !== undefined && !costIsCount) fields.cost = timescale.units(fields.cost as number);
  return fields as unknown as ListedEvent;
}

function typesNamed(name: string): EventType[] {
  const family = `${name.replace(/\.\*?$/, "")}.`;
  const types = EVENT_TYPES.filter((type) => type === name || type.startsWith(family));
  if (types.length > 0) return types;
  const likely = EVENT_TYPES.find((type) => type.endsWith(`.${name}`));
  throw new InputError(`There is no event type ${quoted(name)}.`, suggest(likely ?? name, EVENT_TYPES));
}

/** Passes on the events that a filter accepts. */
export class Listing implements Fold {
  isDone = false;
  private readonly state: ClusterState;
  private readonly timescale: Timescale;
  private readonly machines: MachineSet | undefined;
  private readonly types: readonly EventType[] | undefined;

  constructor(
    setup: Setup,
    private readonly filter: EventFilter,
    private readonly emit: (event: ListedEvent) => void,
  ) {
    this.state = initialState(setup);
    this.timescale = new Timescale(setup);
    this.machines = filter.machines && machineResolver(setup)(filter.machines);
    this.types = filter.types?.flatMap(typesNamed);
  }

  add(event: RunEvent): void {
    const { to } = this.filter;
    this.isDone ||= to !== undefined && this.timescale.timeAt(event.time) > to;
    if (this.isDone) return;
    if (this.accepts(event)) this.emit(listed(this.state, event, this.timescale));
    evolve(this.state, event);
  }

  private accepts(event: RunEvent): boolean {
    const { types, machines } = this;
    const { jobs, from } = this.filter;
    if (types && !types.includes(event.type)) return false;
    if (machines && !hasMachine(machines, ("machine" in event ? event.machine : undefined) ?? -1))
      return false;
    if (from !== undefined && this.timescale.timeAt(event.time) < from) return false;
    return !jobs || jobs.some((id) => id === arrivalOf(this.state, event)?.id);
  }
}
