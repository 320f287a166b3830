import {
  CHART_CAUSES,
  CHART_STATES,
  type EventType,
  PHASE_ENDINGS,
  REJECTION_REASONS,
  type RunEvent,
  START_CAUSES,
  STOP_CAUSES,
} from "../../../machines/events.ts";
import {
  DETAIL_NAMES,
  type DetailKind,
  type DetailName,
  JOB_DETAILS,
} from "../../../machines/job-details.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import { LIMITS } from "../../base/limits.ts";
import { Phrase } from "./phrase.ts";

/** What a field may hold. A list of words means one of them. */
type Kind = "count" | "length" | "machine" | "weight" | "amount" | "exponent" | "class" | "text" | "set";
type Spec = Kind | `${Kind}?` | readonly string[];

type LineType = Exclude<EventType, "run.started">;
type EventOf<Type, Event = RunEvent> = Event extends RunEvent
  ? Type extends Event["type"]
    ? Event
    : never
  : never;
type Specs<Type> = Record<Exclude<keyof EventOf<Type>, "seq" | "time" | "type">, Spec>;

const onMachine = { job: "count", machine: "machine" } as const;
const stop = { ...onMachine, cause: STOP_CAUSES, remaining: "count" } as const;
const comparison = { value: "amount", limit: "amount" } as const;
const entry = { phase: "count", level: "exponent", weight: "amount" } as const;

const DETAIL_SPECS: Record<DetailKind, Spec> = {
  count: "length?",
  length: "length?",
  moment: "count?",
  text: "text?",
};
const details = Object.fromEntries(
  DETAIL_NAMES.map((name) => [name, DETAIL_SPECS[JOB_DETAILS[name]]]),
) as Record<DetailName, Spec>;

/** Each event's own fields, in the order that its line has them. The commonest events come first. */
const SPECS: { readonly [Type in LineType]: Specs<Type> } = {
  "work.started": onMachine,
  "job.arrived": { job: "count", id: "text", size: "length", weight: "weight", machines: "set?", ...details },
  "job.dispatched": { ...onMachine, class: "class?", cost: "amount?", backlog: "count", service: "length?" },
  "job.completed": { ...onMachine, flow: "length", weight: "weight" },
  "work.stopped": stop,
  "job.queued": { job: "count", partition: "machine", processors: "length", requested: "length" },
  "job.allocated": { job: "count", machines: "set", cause: START_CAUSES },
  "job.reserved": { job: "count", start: "count", extra: "count?" },
  "plan.started": onMachine,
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
  "plan.dropped": { ...onMachine, reason: REJECTION_REASONS },
  "chart.moved": { from: CHART_STATES, to: CHART_STATES, cause: CHART_CAUSES },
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

/** Every phrase, by its id. */
export const PHRASES: Phrase[] = [];

function phrase(text: string): Phrase {
  PHRASES.push(new Phrase(PHRASES.length, text));
  return PHRASES.at(-1)!;
}

export const SEQ = phrase('{"seq":');
export const TIME = phrase(',"time":');
export const SEAL = phrase(',"seal":');
export const LINE_END = phrase("}\n");
export const LIST = phrase("[");
export const COMMA = phrase(",");
export const LIST_END = phrase("]");
export const NO_PHRASE = phrase("");

export interface Field {
  readonly name: string;
  /** `,"name":` */
  readonly key: Phrase;
  readonly kind: Kind | "word";
  readonly words: readonly string[];
  readonly isOptional: boolean;
}

export interface Layout {
  readonly type: LineType;
  /** `,"type":"…"` */
  readonly tag: Phrase;
  readonly fields: readonly Field[];
}

function fieldOf([name, spec]: [string, Spec]): Field {
  const key = phrase(`,"${name}":`);
  if (typeof spec !== "string") return { name, key, kind: "word", words: spec, isOptional: false };
  const kind = KINDS.find((candidate) => spec.startsWith(candidate))!;
  return { name, key, kind, words: [], isOptional: spec.endsWith("?") };
}

const KINDS: readonly Kind[] = [
  "count",
  "length",
  "machine",
  "weight",
  "amount",
  "exponent",
  "class",
  "text",
  "set",
];

export const LAYOUTS: readonly Layout[] = Object.entries(SPECS).map(([type, specs]) => ({
  type: type as LineType,
  tag: phrase(`,"type":"${type}"`),
  fields: Object.entries<Spec>(specs).map(fieldOf),
}));

/** A layout's tag and its fields' keys by name, for code that spells an event out. */
export function phrasesOf<Type extends LineType>(type: Type): Record<"tag" | keyof Specs<Type>, Phrase> {
  const { tag, fields } = LAYOUT_OF.get(type)!;
  const keys = Object.fromEntries(fields.map(({ name, key }) => [name, key]));
  return { tag, ...(keys as Record<keyof Specs<Type>, Phrase>) };
}

export const LAYOUT_OF: ReadonlyMap<unknown, Layout> = new Map(
  LAYOUTS.map((layout) => [layout.type, layout]),
);

export const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

export function fits({ kind, words }: Field, value: unknown, machines: number): boolean {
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
      // No constants that a scenario may state reach beyond this, and a table of powers that long is still cheap.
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
