import type { EventType, RunEvent } from "../../../machines/events.ts";
import { countWhile } from "../../base/search.ts";

// Events in columns: a third of the memory of objects, and they pass from the worker without being copied.

type Own<Type extends EventType> = Omit<
  RunEvent & { readonly type: Type },
  "seq" | "time" | "type" | "job" | "machine"
>;

type Layout<Fields> = {
  readonly [Key in keyof Fields]-?: Fields[Key] extends number | undefined ? "number" : "other";
};

/** Where each type keeps what it holds besides its envelope, job and machine. A field left out fails to compile. */
const LAYOUTS: { readonly [Type in EventType]: Layout<Own<Type>> } = {
  "run.started": { setup: "other" },
  "run.ended": {},
  "job.arrived": {
    id: "other",
    size: "number",
    weight: "number",
    machines: "other",
    processors: "number",
    requested: "number",
    user: "other",
    recordedStart: "number",
  },
  "job.dispatched": { class: "other", cost: "number", backlog: "number", service: "number" },
  "job.queued": { partition: "number", processors: "number", requested: "number" },
  "job.reserved": { start: "number", extra: "number" },
  "job.allocated": { machines: "other", cause: "other" },
  "job.completed": { flow: "number", weight: "number" },
  "job.rejected": {
    reason: "other",
    size: "number",
    weight: "number",
    value: "number",
    limit: "number",
    insteadOf: "number",
  },
  "job.shelved": {},
  "work.started": {},
  "work.stopped": { cause: "other", remaining: "number" },
  "plan.started": {},
  "plan.stopped": { cause: "other", remaining: "number" },
  "plan.shelved": {},
  "plan.finished": {},
  "plan.dropped": { reason: "other" },
  "chart.moved": { from: "other", to: "other", cause: "other" },
  "phase.started": {
    phase: "number",
    level: "number",
    estimate: "number",
    before: "number",
    carried: "number",
    charged: "number",
    quota: "number",
  },
  "phase.ended": {
    phase: "number",
    ending: "other",
    value: "number",
    limit: "number",
    arrived: "number",
    rejected: "number",
    nextLevel: "number",
  },
  "stack.pushed": { phase: "number", level: "number", weight: "number" },
  "stack.popped": { phase: "number", level: "number", weight: "number" },
  "machine.failed": {},
  "machine.recovered": {},
};

const keysOf = (layout: object, kind: "number" | "other"): string[] =>
  Object.entries(layout).flatMap(([key, its]) => (its === kind ? [key] : []));

const EVENT_TYPES = Object.keys(LAYOUTS) as EventType[];
const FIELDS_BY_CODE = Object.values(LAYOUTS).map(
  (layout) => [keysOf(layout, "number"), keysOf(layout, "other")] as const,
);
/** A field's place among its event's numbers or, with its bits flipped, among its others. */
const SLOTS_BY_CODE = FIELDS_BY_CODE.map(
  ([numbers, others]) =>
    new Map([...numbers.map((key, k) => [key, k] as const), ...others.map((key, k) => [key, ~k] as const)]),
);
const MOST_NUMBERS = Math.max(...FIELDS_BY_CODE.map(([numbers]) => numbers.length));
const CODES = new Map(EVENT_TYPES.map((type, code) => [type, code]));

const NONE = -1;
export const CHUNK_EVENTS = 2 ** 13;

/** CHUNK_EVENTS consecutive events, or fewer at the end of a run. */
export interface EventChunk {
  readonly time: Float64Array;
  readonly type: Uint8Array;
  readonly job: Int32Array;
  readonly machine: Int32Array;
  /** Where each event's fields begin in `numbers` and in `others`. An absent number is NaN. */
  readonly firstNumber: Uint16Array;
  readonly firstOther: Uint16Array;
  readonly numbers: Float64Array;
  readonly others: readonly unknown[];
}

const scratch = new Float64Array(CHUNK_EVENTS * MOST_NUMBERS);

export function packChunk(events: readonly RunEvent[]): EventChunk {
  const { length } = events;
  const [time, type] = [new Float64Array(length), new Uint8Array(length)];
  const [job, machine] = [new Int32Array(length).fill(NONE), new Int32Array(length).fill(NONE)];
  const [firstNumber, firstOther] = [new Uint16Array(length), new Uint16Array(length)];
  const others: unknown[] = [];
  let used = 0;
  for (let i = 0; i < length; i++) {
    const event = events[i] as RunEvent & Record<string, number | undefined>;
    const code = CODES.get(event.type)!;
    const [numberKeys, otherKeys] = FIELDS_BY_CODE[code]!;
    const firstOwn = others.length;
    type[i] = code;
    firstNumber[i] = used;
    firstOther[i] = firstOwn;
    for (let k = 0; k < numberKeys.length; k++) scratch[used + k] = Number.NaN;
    for (let k = 0; k < otherKeys.length; k++) others.push(undefined);
    // Going through the fields that an event has is much quicker than asking it for each that it might.
    for (const key in event) {
      const value = event[key];
      if (key === "seq" || key === "type" || value === undefined) continue;
      if (key === "time") time[i] = value;
      else if (key === "job") job[i] = value;
      else if (key === "machine") machine[i] = value;
      else {
        const slot = SLOTS_BY_CODE[code]!.get(key) ?? Number.NaN;
        if (slot >= 0) scratch[used + slot] = value;
        else if (slot < 0) others[firstOwn + ~slot] = value;
      }
    }
    used += numberKeys.length;
  }
  return { time, type, job, machine, firstNumber, firstOther, numbers: scratch.slice(0, used), others };
}

/** Every part that is given must match. */
export interface EventFilter {
  readonly types?: readonly EventType[];
  readonly jobs?: ReadonlySet<number>;
  readonly machine?: number;
}

/** A run's events, by `seq`. */
export class EventStore {
  length = 0;
  private readonly chunks: EventChunk[] = [];

  append(chunk: EventChunk): void {
    this.chunks.push(chunk);
    this.length += chunk.time.length;
  }

  at(seq: number): RunEvent {
    const chunk = this.chunks[Math.floor(seq / CHUNK_EVENTS)]!;
    const i = seq % CHUNK_EVENTS;
    const code = chunk.type[i]!;
    const event: Record<string, unknown> = { seq, time: chunk.time[i], type: EVENT_TYPES[code] };
    if (chunk.job[i] !== NONE) event.job = chunk.job[i];
    if (chunk.machine[i] !== NONE) event.machine = chunk.machine[i];
    const [numberKeys, otherKeys] = FIELDS_BY_CODE[code]!;
    for (let k = 0; k < numberKeys.length; k++) {
      const value = chunk.numbers[chunk.firstNumber[i]! + k];
      if (!Number.isNaN(value)) event[numberKeys[k]!] = value;
    }
    for (let k = 0; k < otherKeys.length; k++) {
      const value = chunk.others[chunk.firstOther[i]! + k];
      if (value !== undefined) event[otherKeys[k]!] = value;
    }
    return event as unknown as RunEvent;
  }

  *from(first: number): Generator<RunEvent> {
    for (let seq = first; seq < this.length; seq++) yield this.at(seq);
  }

  timeOf(seq: number): number {
    return this.chunks[Math.floor(seq / CHUNK_EVENTS)]!.time[seq % CHUNK_EVENTS]!;
  }

  /** The last event at or before a tick. */
  seqAt(tick: number): number {
    return Math.max(0, countWhile(this.length, (seq) => this.timeOf(seq) <= tick) - 1);
  }

  matching({ types = EVENT_TYPES, jobs, machine }: EventFilter): number[] {
    const isWanted = EVENT_TYPES.map((type) => types.includes(type));
    const found: number[] = [];
    for (const [index, chunk] of this.chunks.entries()) {
      for (let i = 0; i < chunk.type.length; i++) {
        if (!isWanted[chunk.type[i]!] || (machine !== undefined && chunk.machine[i] !== machine)) continue;
        if (!jobs || jobs.has(chunk.job[i]!)) found.push(index * CHUNK_EVENTS + i);
      }
    }
    return found;
  }
}
