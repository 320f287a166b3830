import type { RunEvent } from "../../../machines/events.ts";
import { type FieldValues, isCount, type LineType } from "../event-fields.ts";
import { arrivalSeal, lineOf } from "../format.ts";
import {
  COMMA,
  EMPTY,
  LINE_END,
  LINE_TEMPLATES,
  LIST_END,
  LIST_START,
  SEAL,
  SEQ,
  TIME,
  type Token,
} from "./tokens.ts";

/** Most runs never need more between two writes. Starting this large is cheap, since untouched memory costs nothing. */
const INITIAL_ENTRIES = 2 ** 16;
const [QUOTE, BACKSLASH] = [0x22, 0x5c];

/** The names of all an event's fields in the order of its line, and the token that comes before each value. */
interface Layout {
  readonly type: LineType;
  readonly names: readonly string[];
  readonly tokens: readonly Token[];
}

const LAYOUTS: readonly Layout[] = LINE_TEMPLATES.map(({ type, tag, fields }) => ({
  type,
  names: ["seq", "time", "type", ...fields.map(({ field }) => field.name)],
  tokens: [SEQ, TIME, tag, ...fields.map(({ key }) => key)],
}));

/** The commonest types come first, so a scan is quicker than a Map. */
function layoutOf(type: LineType): Layout {
  let place = 0;
  while (LAYOUTS[place]!.type !== type) place++;
  return LAYOUTS[place]!;
}

const utf8 = new TextEncoder();

/** Lines of a log as a list of entries. Each entry is a token followed by a whole number or by some text. */
export interface TokenizedLines {
  readonly entries: number;
  readonly tokenIds: Uint16Array;
  /** Each entry's number. An entry with text has -1 minus the length of the text, which may be empty. */
  readonly numbers: Float64Array;
  /** The entries' texts, end to end. */
  readonly texts: Uint8Array;
  readonly textBytes: number;
  /** The `seq` of `run.ended`, if that event is among these lines. */
  readonly lastSeq: number | undefined;
}

/** Collects events as tokens. They are kept in shared memory, so that another thread can encode them without a copy. */
export class TokenBuffer implements TokenizedLines {
  entries = 0;
  tokenIds = new Uint16Array(new SharedArrayBuffer(0));
  numbers = new Float64Array(new SharedArrayBuffer(0));
  texts = new Uint8Array(new SharedArrayBuffer(0));
  textBytes = 0;
  lastSeq: number | undefined = undefined;

  clear(): void {
    this.entries = this.textBytes = 0;
    this.lastSeq = undefined;
  }

  add(event: RunEvent): void {
    const { type } = event;
    // The header's closing brace is cut off because LINE_END supplies it.
    if (type === "run.started") this.pushJson(EMPTY, lineOf(event).slice(0, -1));
    else {
      const layout = layoutOf(type);
      if (!this.pushFields(event, layout)) this.pushFields(inLineOrder(event, layout), layout);
      if (type === "job.arrived") this.push(SEAL, arrivalSeal(event));
      else if (type === "run.ended") this.lastSeq = event.seq;
    }
    this.pushText(LINE_END, 0);
  }

  /**
   * Returns false, and adds nothing, unless the fields are in the order of the line. Walking an object's own keys is
   * much faster than looking up each name in the table.
   */
  private pushFields(event: object, { names, tokens }: Layout): boolean {
    const { entries, textBytes } = this;
    let next = 0;
    for (const name in event) {
      const value = (event as FieldValues)[name];
      // As in JSON, a value that is undefined is left out together with its key.
      if (value === undefined) continue;
      while (next < names.length && names[next] !== name) next++;
      if (next === names.length) {
        this.entries = entries;
        this.textBytes = textBytes;
        return false;
      }
      // The type's token includes its value.
      if (name === "type") this.pushText(tokens[next++]!, 0);
      else this.pushValue(tokens[next++]!, value);
    }
    return true;
  }

  private pushValue(token: Token, value: unknown): void {
    if (isCount(value)) this.push(token, value);
    else if (Array.isArray(value) && value.length > 0) this.pushList(token, value);
    else if (typeof value !== "string" || !this.pushPlainString(token, value))
      this.pushJson(token, JSON.stringify(value));
  }

  private pushList(token: Token, values: readonly unknown[]): void {
    this.pushText(token, 0);
    for (let i = 0; i < values.length; i++) this.pushValue(i === 0 ? LIST_START : COMMA, values[i]);
    this.pushText(LIST_END, 0);
  }

  /** Returns false, and adds nothing, unless the text is printable ASCII that needs no escapes. */
  private pushPlainString(token: Token, text: string): boolean {
    this.reserveText(text.length + 2);
    const { texts, textBytes: at } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
      texts[at + 1 + i] = code;
    }
    texts[at] = texts[at + 1 + text.length] = QUOTE;
    this.pushText(token, text.length + 2);
    return true;
  }

  private pushJson(token: Token, json: string): void {
    this.reserveText(3 * json.length);
    this.pushText(token, utf8.encodeInto(json, this.texts.subarray(this.textBytes)).written);
  }

  /** Adds an entry for the `length` bytes that the caller has just written at the end of `texts`. */
  private pushText(token: Token, length: number): void {
    this.textBytes += length;
    this.push(token, -1 - length);
  }

  private push({ id }: Token, number: number): void {
    if (this.entries === this.tokenIds.length) this.grow();
    this.tokenIds[this.entries] = id;
    this.numbers[this.entries++] = number;
  }

  private grow(): void {
    const capacity = Math.max(INITIAL_ENTRIES, 2 * this.entries);
    this.tokenIds = new Uint16Array(enlarged(this.tokenIds, 2 * capacity));
    this.numbers = new Float64Array(enlarged(this.numbers, 8 * capacity));
  }

  private reserveText(length: number): void {
    const needed = this.textBytes + length;
    if (needed > this.texts.length) this.texts = new Uint8Array(enlarged(this.texts, 2 * needed));
  }
}

function inLineOrder(event: RunEvent, { names }: Layout): FieldValues {
  return Object.fromEntries(names.map((name) => [name, event[name as keyof RunEvent]]));
}

function enlarged({ buffer }: ArrayBufferView, bytes: number): SharedArrayBuffer {
  const larger = new SharedArrayBuffer(bytes);
  new Uint8Array(larger).set(new Uint8Array(buffer));
  return larger;
}
