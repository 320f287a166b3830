import type { EventType, RunEvent } from "../../machines/events.ts";
import { countMachines, type MachineSet, machineSet } from "../../machines/machine-set.ts";
import type { Setup } from "../../machines/setup.ts";
import type { Fold } from "../analysis/events/fold.ts";
import { evolve } from "../analysis/state/evolve.ts";
import { initialState } from "../analysis/state/initial-state.ts";
import type { ClusterState } from "../analysis/state/state.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { Ruler } from "../base/ruler.ts";
import { suggest } from "../base/suggest.ts";
import type { TypedTime } from "../base/typed-time.ts";
import { type MachineName, machineResolver } from "../workload/machine-names.ts";
import { EVENT_TYPES } from "./event-words.ts";
import { heldBy, idOf, type ListedEvent, listed } from "./listed-event.ts";
import { TargetTime } from "./target-time.ts";

/** An event must pass every filter that is given, and in a list, any one item. */
export interface EventFilter {
  readonly jobs?: readonly string[];
  /** Numbers, ranges such as `0-3`, or the names of groups. */
  readonly machines?: readonly MachineName[];
  /** Whole types, or families such as `job`. */
  readonly types?: readonly string[];
  /** Numbers on the input's clock, dates, or offsets such as `+80min`. Both are included. */
  readonly from?: TypedTime;
  readonly to?: TypedTime;
}

function machinesOf(state: ClusterState, event: RunEvent): MachineSet {
  if (event.type === "job.allocated") return event.machines;
  if (!("machine" in event) || event.machine === undefined) return [];
  return heldBy(state, event) ?? [event.machine];
}

const overlap = (a: MachineSet, b: MachineSet): boolean =>
  countMachines(machineSet([...a, ...b])) < countMachines(a) + countMachines(b);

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
  private readonly ruler: Ruler;
  private readonly from: TargetTime | undefined;
  private readonly to: TargetTime | undefined;
  private readonly machines: MachineSet | undefined;
  private readonly types: readonly EventType[] | undefined;

  constructor(
    setup: Setup,
    private readonly filter: EventFilter,
    private readonly emit: (event: ListedEvent) => void,
  ) {
    this.state = initialState(setup);
    this.ruler = new Ruler(setup);
    [this.from, this.to] = [filter.from, filter.to].map((time) =>
      time === undefined ? undefined : new TargetTime(time, this.ruler),
    );
    this.machines = filter.machines && machineResolver(setup)(filter.machines);
    this.types = filter.types?.flatMap(typesNamed);
  }

  /** What to say of a window that reaches outside the run, once the listing is over. */
  get caveats(): string[] {
    const { from, to } = this;
    if (from && to && from.time > to.time) return ["The window ends before it begins."];
    return [from?.caveat, to?.caveat].filter((caveat) => caveat !== undefined);
  }

  add(event: RunEvent): void {
    if (this.isDone) return;
    this.from?.add(event);
    this.to?.add(event);
    this.isDone = this.to?.isPassed ?? false;
    if (this.isDone) return;
    if (this.accepts(event)) this.emit(listed(this.state, event, this.ruler));
    evolve(this.state, event);
  }

  private accepts(event: RunEvent): boolean {
    const { types, machines, from, to, state } = this;
    const { jobs } = this.filter;
    if (types && !types.includes(event.type)) return false;
    if (machines && !overlap(machines, machinesOf(state, event))) return false;
    if (from && this.ruler.timeAt(event.time) < from.time) return false;
    if (to && this.ruler.timeAt(event.time) > to.time) return false;
    return !jobs || jobs.some((id) => id === idOf(state, event));
  }
}
