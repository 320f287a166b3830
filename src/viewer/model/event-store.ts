import type { EventType, RunEvent } from "../../../machines/events.ts";
import { countWhile } from "../../base/search.ts";
import { EVENT_FIELDS, type EventField, type FieldValues, holdsNumber } from "../../log/event-fields.ts";

// Events are stored in columns, which take a third of the memory of objects and leave the worker without being copied.

/** The names of one type of event's fields, by the column of a chunk that holds them. */
interface Columns {
  readonly type: EventType;
  readonly numbers: readonly string[];
  readonly others: readonly string[];
}

function columnsOf([type, fields]: [EventType, readonly EventField[]]): Columns {
  const rest = fields.filter(({ name }) => name !== "job" && name !== "machine");
  return {
    type,
    numbers: rest.filter(holdsNumber).map(({ name }) => name),
    others: rest.filter((field) => !holdsNumber(field)).map(({ name }) => name),
  };
}

/** A chunk stores an event's type as its index in this list. */
const COLUMNS: readonly Columns[] = [
  { type: "run.started", numbers: [], others: ["setup"] },
  ...[...EVENT_FIELDS].map(columnsOf),
];
const TYPE_INDEX = new Map(COLUMNS.map(({ type }, index) => [type, index]));

const NONE = -1;
export const CHUNK_EVENTS = 2 ** 13;

/** CHUNK_EVENTS consecutive events, or fewer at the end of a run. */
export interface EventChunk {
  readonly time: Float64Array;
  readonly type: Uint8Array;
  /** Jobs and machines have columns of their own so that filters can scan them. */
  readonly job: Int32Array;
  readonly machine: Int32Array;
  /** Where each event's remaining fields begin in `numbers` and in `others`. */
  readonly firstNumber: Uint32Array;
  readonly firstOther: Uint32Array;
  /** An optional number that is absent is stored as NaN. */
  readonly numbers: Float64Array;
  readonly others: readonly unknown[];
}

const scratch = new Float64Array(CHUNK_EVENTS * Math.max(...COLUMNS.map(({ numbers }) => numbers.length)));

export function packChunk(events: readonly RunEvent[]): EventChunk {
  const { length } = events;
  const [time, type] = [new Float64Array(length), new Uint8Array(length)];
  const [job, machine] = [new Int32Array(length), new Int32Array(length)];
  const [firstNumber, firstOther] = [new Uint32Array(length), new Uint32Array(length)];
  const others: unknown[] = [];
  let used = 0;
  for (let i = 0; i < length; i++) {
    const event = events[i] as RunEvent & Record<string, number | undefined>;
    time[i] = event.time;
    type[i] = TYPE_INDEX.get(event.type)!;
    job[i] = event.job ?? NONE;
    machine[i] = event.machine ?? NONE;
    firstNumber[i] = used;
    firstOther[i] = others.length;
    const columns = COLUMNS[type[i]!]!;
    for (const name of columns.numbers) scratch[used++] = event[name] ?? Number.NaN;
    for (const name of columns.others) others.push(event[name]);
  }
  return { time, type, job, machine, firstNumber, firstOther, numbers: scratch.slice(0, used), others };
}

/** An event passes the filter if it matches every part that is given. */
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
    const { type, numbers, others } = COLUMNS[chunk.type[i]!]!;
    const event: FieldValues = { seq, time: chunk.time[i], type };
    if (chunk.job[i] !== NONE) event.job = chunk.job[i];
    if (chunk.machine[i] !== NONE) event.machine = chunk.machine[i];
    for (let k = 0; k < numbers.length; k++) {
      const value = chunk.numbers[chunk.firstNumber[i]! + k];
      if (!Number.isNaN(value)) event[numbers[k]!] = value;
    }
    for (let k = 0; k < others.length; k++) {
      const value = chunk.others[chunk.firstOther[i]! + k];
      if (value !== undefined) event[others[k]!] = value;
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

  matching({ types, jobs, machine }: EventFilter): number[] {
    const isWanted = COLUMNS.map(({ type }) => types?.includes(type) ?? true);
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
