import {
  CHART_CAUSES,
  CHART_STATES,
  type EventType,
  FAILURE_CAUSES,
  NEXT_STEPS,
  PHASE_ENDINGS,
  REJECTION_REASONS,
  type RunEvent,
  START_CAUSES,
  STOP_CAUSES,
} from "../../machines/events.ts";
import { DETAIL_NAMES, type DetailKind, JOB_DETAILS } from "../../machines/job-details.ts";
import type { MachineSet } from "../../machines/machine-set.ts";
import { THRESHOLD_CHART_NAMES, THRESHOLD_STATES } from "../../machines/threshold-charts.ts";
import { LIMITS } from "../base/limits.ts";

/** The kinds of value that are always a number. `isValid` gives the range of each. */
const NUMBER_KINDS = ["count", "length", "machine", "weight", "amount", "exponent"] as const;
type NumberKind = (typeof NUMBER_KINDS)[number];
type Kind = NumberKind | "class" | "text" | "set";

/** A field's kind, with `?` if it is optional, or else the list of the words that it may hold. */
type Spec = Kind | `${Kind}?` | readonly string[];

type KindFor<Value> = [Value] extends [number]
  ? NumberKind
  : [Value] extends [number | null]
    ? "class"
    : [Value] extends [string]
      ? "text"
      : [Value] extends [MachineSet]
        ? "set"
        : never;

/** The specs that agree with a field's type, so that the table cannot contradict `RunEvent`. */
type SpecFor<Value> = undefined extends Value
  ? `${KindFor<Exclude<Value, undefined>>}?`
  : KindFor<Value> | ([Value] extends [string] ? readonly Value[] : never);

/** `run.started` is left out because it is the log's header, which has a schema of its own. */
export type LineType = Exclude<EventType, "run.started">;

type Specs<Event> = {
  readonly [Name in Exclude<keyof Event, "seq" | "time" | "type">]: SpecFor<Event[Name]>;
};

const onMachine = { job: "count", machine: "machine" } as const;
const inSlot = { slot: "count?" } as const;
const start = { ...onMachine, ...inSlot } as const;
const stop = { ...onMachine, cause: STOP_CAUSES, remaining: "count", ...inSlot } as const;
const comparison = { value: "amount", limit: "amount" } as const;
const entry = { phase: "count", level: "exponent", weight: "amount" } as const;

const DETAIL_SPECS = {
  count: "length?",
  length: "length?",
  moment: "count?",
  text: "text?",
} as const satisfies Record<DetailKind, Spec>;

const details = Object.fromEntries(DETAIL_NAMES.map((name) => [name, DETAIL_SPECS[JOB_DETAILS[name]]])) as {
  [Name in keyof typeof JOB_DETAILS]: (typeof DETAIL_SPECS)[(typeof JOB_DETAILS)[Name]];
};

/**
 * The fields of each event, in the order in which its line has them. The log's writer and reader and the page's
 * event store all follow this table. The commonest events come first, because the decoder tries the rows in turn.
 */
const SPECS: { readonly [Type in LineType]: Specs<RunEvent & { readonly type: Type }> } = {
  "work.started": start,
  "job.arrived": {
    job: "count",
    id: "text",
    size: "length",
    weight: "weight",
    machines: "set?",
    ...details,
    request: "count?",
    attempt: "length?",
  },
  "job.dispatched": { ...onMachine, class: "class?", cost: "amount?", backlog: "count", service: "length?" },
  "job.completed": { ...onMachine, flow: "length", weight: "weight", ...inSlot },
  "work.stopped": stop,
  "job.queued": {
    job: "count",
    partition: "machine",
    processors: "length",
    requested: "length",
    joins: "count?",
  },
  "job.allocated": { job: "count", machines: "set", cause: START_CAUSES },
  "job.reserved": { job: "count", start: "count", extra: "count?", extraGpus: "count?" },
  "plan.started": start,
  "plan.finished": onMachine,
  "plan.stopped": stop,
  "job.shelved": onMachine,
  "plan.shelved": onMachine,
  "job.rejected": {
    job: "count",
    machine: "machine?",
    size: "length",
    weight: "weight",
    reason: REJECTION_REASONS,
    ...comparison,
    insteadOf: "count?",
  },
  "attempt.failed": { job: "count", id: "text", cause: FAILURE_CAUSES, next: NEXT_STEPS, backoff: "length?" },
  "plan.dropped": { ...onMachine, reason: REJECTION_REASONS },
  "chart.moved": { from: CHART_STATES, to: CHART_STATES, cause: CHART_CAUSES },
  "chart.switched": {
    chart: THRESHOLD_CHART_NAMES,
    machine: "machine?",
    from: THRESHOLD_STATES,
    to: THRESHOLD_STATES,
    ...comparison,
  },
  "phase.started": {
    phase: "count",
    level: "exponent",
    estimate: "amount",
    before: "amount",
    carried: "amount",
    charged: "amount",
    quota: "amount",
  },
  "phase.ended": {
    phase: "count",
    ending: PHASE_ENDINGS,
    ...comparison,
    arrived: "amount",
    rejected: "amount",
    nextLevel: "exponent",
  },
  "stack.pushed": entry,
  "stack.popped": entry,
  "machine.failed": { machine: "machine" },
  "machine.recovered": { machine: "machine" },
  "run.ended": {},
};

export interface EventField {
  readonly name: string;
  readonly kind: Kind | "word";
  /** The values that a field of the kind `word` may hold. */
  readonly words: readonly string[];
  readonly isOptional: boolean;
}

function fieldOf([name, spec]: [string, Spec]): EventField {
  if (typeof spec !== "string") return { name, kind: "word", words: spec, isOptional: false };
  return { name, kind: spec.replace("?", "") as Kind, words: [], isOptional: spec.endsWith("?") };
}

/** The fields that follow `seq`, `time` and `type` in each type of event. */
export const EVENT_FIELDS: ReadonlyMap<LineType, readonly EventField[]> = new Map(
  Object.entries(SPECS).map(([type, specs]) => [type as LineType, Object.entries<Spec>(specs).map(fieldOf)]),
);

/** An event as code that follows the table sees it. */
export type FieldValues = Record<string, unknown>;

export const holdsNumber = ({ kind }: EventField): boolean => NUMBER_KINDS.includes(kind as NumberKind);

export const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

/** Whether a field may hold this value, in a cluster of so many machines. */
export function isValid({ kind, words }: EventField, value: unknown, machines: number): boolean {
  if (typeof value !== "number") {
    if (kind === "word") return words.includes(value as string);
    if (kind === "set") return isMachineSet(value, machines);
    return kind === "text" ? typeof value === "string" : kind === "class" && value === null;
  }
  switch (kind) {
    case "count":
      return isCount(value);
    case "machine":
      return isCount(value) && value < machines;
    case "length":
      return isCount(value) && value > 0;
    case "weight":
      return value === 0 || (value >= LIMITS.leastWeight && value <= LIMITS.greatestWeight);
    case "amount":
      return value >= 0 && value < Infinity;
    case "class":
    case "exponent":
      // No valid scenario gives a larger exponent, and a damaged log must not demand a vast table of powers.
      return Number.isInteger(value) && Math.abs(value) < 2 ** 22;
    default:
      return false;
  }
}

export function isMachineSet(value: unknown, machines: number): value is MachineSet {
  if (!Array.isArray(value) || value.length === 0) return false;
  let previous = -1;
  for (const part of value) {
    const isRange = Array.isArray(part) && part.length === 2;
    const first: unknown = isRange ? part[0] : part;
    const last: unknown = isRange ? part[1] : part;
    if (!isCount(first) || !isCount(last) || first <= previous || last < first) return false;
    previous = last;
  }
  return previous < machines;
}
