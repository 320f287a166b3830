import type { JobArrived, RunEvent } from "../../../machines/events.ts";
import { EVENT_FIELDS, type FieldValues, isCount, isValid, type LineType } from "../event-fields.ts";
import { arrivalSeal } from "../format.ts";
import { LINE_TEMPLATES, SEAL, SEQ, TIME, type Token } from "./tokens.ts";

const ZERO = 0x30;
const BACKSLASH = 0x5c;
const QUOTE = 0x22;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** The fields of a line, or undefined if it is not JSON. */
export function parseLine(line: string): FieldValues | undefined {
  try {
    return Object(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** The event that a parsed line holds, or undefined if it lacks a field or has one of the wrong kind. */
export function eventOf(values: FieldValues, machines: number): RunEvent | undefined {
  const { seq, time, type } = values;
  const fields = EVENT_FIELDS.get(type as LineType);
  if (!fields || !isCount(seq) || !isCount(time)) return undefined;
  const event: FieldValues = { seq, time, type };
  for (const field of fields) {
    const value = values[field.name];
    if (value === undefined && field.isOptional) continue;
    if (!isValid(field, value, machines)) return undefined;
    event[field.name] = value;
  }
  return event as unknown as RunEvent;
}

/** Steps through a block of whole lines. */
export class Decoder {
  /** Where the next line starts. */
  at = 0;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(
    { buffer, byteOffset, length }: Uint8Array,
    /** If set, an arrival whose seal is wrong does not count as plain. */
    private readonly checksSeals = false,
  ) {
    this.bytes = new Uint8Array(buffer, byteOffset, length);
    this.view = new DataView(buffer, byteOffset, length);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Takes the next line as text. */
  line(): string {
    const start = this.at;
    this.at = this.bytes.indexOf(0x0a, start) + 1;
    return utf8.decode(this.bytes.subarray(start, this.at - 1));
  }

  /**
   * Takes the next line as an event, if it is exactly as the encoder writes it and has only whole numbers and plain
   * ASCII. Nearly all lines do, and this is several times faster than JSON.parse. Any other line is left for `line`.
   */
  plainEvent(machines: number): RunEvent | undefined {
    const start = this.at;
    const event = this.event(machines);
    if (!event) this.at = start;
    return event;
  }

  private event(machines: number): RunEvent | undefined {
    const seq = this.token(SEQ) ? this.whole() : -1;
    const time = this.token(TIME) ? this.whole() : -1;
    if (seq < 0 || time < 0) return undefined;
    for (const { type, tag, fields } of LINE_TEMPLATES) {
      if (!this.token(tag)) continue;
      const event: FieldValues = { seq, time, type };
      for (const { field, key } of fields) {
        if (this.token(key)) {
          const value = this.value(0);
          if (!isValid(field, value, machines)) return undefined;
          event[field.name] = value;
        } else if (!field.isOptional) return undefined;
      }
      if (type === "job.arrived" && !this.seal(event as unknown as JobArrived)) return undefined;
      return this.byte("}") && this.byte("\n") ? (event as unknown as RunEvent) : undefined;
    }
    return undefined;
  }

  private seal(arrival: JobArrived): boolean {
    const seal = this.token(SEAL) ? this.whole() : -1;
    return this.checksSeals ? seal === arrivalSeal(arrival) : seal >= 0;
  }

  private value(depth: number): unknown {
    if (this.byte('"')) return this.restOfString();
    if (depth < 2 && this.byte("[")) {
      const list = [];
      do list.push(this.value(depth + 1));
      while (this.byte(","));
      return this.byte("]") ? list : undefined;
    }
    const isNegative = this.byte("-");
    const whole = this.whole();
    if (whole < 0 || (isNegative && whole === 0)) return undefined;
    return isNegative ? -whole : whole;
  }

  /** Returns -1 if what follows is not a whole number that a double holds exactly. */
  private whole(): number {
    const { bytes, at: start } = this;
    let value = 0;
    let at = start;
    for (let digit = bytes[at]! - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at]! - ZERO) {
      value = 10 * value + digit;
    }
    this.at = at;
    const isWellFormed = at > start && (bytes[start] !== ZERO || at === start + 1);
    return isWellFormed && value <= Number.MAX_SAFE_INTEGER ? value : -1;
  }

  private restOfString(): string | undefined {
    let text = "";
    for (let code = this.bytes[this.at++]!; code !== QUOTE; code = this.bytes[this.at++]!) {
      if (code < 0x20 || code > 0x7e || code === BACKSLASH || text.length > 100) return undefined;
      text += String.fromCharCode(code);
    }
    return text;
  }

  private token({ int32s, length }: Token): boolean {
    const { view, at } = this;
    const last = int32s.length - 1;
    // The end is compared first, because many tokens begin alike.
    if (at + length > this.bytes.length || view.getInt32(at + length - 4, true) !== int32s[last])
      return false;
    for (let i = last - 1; i >= 0; i--) if (view.getInt32(at + 4 * i, true) !== int32s[i]) return false;
    this.at = at + length;
    return true;
  }

  private byte(char: string): boolean {
    if (this.bytes[this.at] !== char.charCodeAt(0)) return false;
    this.at++;
    return true;
  }
}
