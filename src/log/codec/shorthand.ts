import type { RunEvent } from "../../../machines/events.ts";
import { arrivalSeal, lineOf } from "../format.ts";
import {
  COMMA,
  LAYOUT_OF,
  type Layout,
  LINE_END,
  LIST,
  LIST_END,
  NO_PHRASE,
  SEAL,
  SEQ,
  TIME,
} from "./layout.ts";
import type { Phrase } from "./phrase.ts";

/** More than any line has. */
const LINE_ENTRIES = 32;
/** The number of an entry that is only its phrase. */
const BARE = -1;
const [QUOTE, BACKSLASH] = [34, 92];

const utf8 = new TextEncoder();

/** Lines of a log, as a list of entries: a fixed phrase, then a whole number or some text. */
export interface Notes {
  readonly entries: number;
  /** Each entry's phrase, by its id. */
  readonly phrases: Uint16Array;
  /** Each entry's number, or -1 minus the length of its text. */
  readonly numbers: Float64Array;
  /** The entries' texts, end to end. */
  readonly texts: Uint8Array;
  readonly textBytes: number;
  /** The number of the event that ends the run, if that is among them. */
  readonly lastSeq: number | undefined;
}

/** Takes events down as notes, which lie in shared memory so that another thread can spell them out. */
export class Shorthand implements Notes {
  entries = 0;
  phrases = new Uint16Array(new SharedArrayBuffer(0));
  numbers = new Float64Array(new SharedArrayBuffer(0));
  texts = new Uint8Array(new SharedArrayBuffer(0));
  textBytes = 0;
  lastSeq: number | undefined = undefined;

  add(event: RunEvent): void {
    const { type } = event;
    const layout = LAYOUT_OF.get(type);
    this.reserveLine();
    // The line's end supplies the closing brace.
    if (!layout) this.text(NO_PHRASE, lineOf(event).slice(0, -1));
    else this.fields(event, layout);
    if (type === "job.arrived") this.enter(SEAL, arrivalSeal(event));
    else if (type === "run.ended") this.lastSeq = event.seq;
    this.enter(LINE_END, BARE);
  }

  clear(): void {
    this.entries = this.textBytes = 0;
    this.lastSeq = undefined;
  }

  /** By `for…in`, which reaches the fields of events of many shapes much sooner than their names do. */
  private fields(event: RunEvent, { tag, fields }: Layout): void {
    let next = 0;
    for (const name in event) {
      const value: unknown = event[name as keyof RunEvent];
      if (name === "seq") this.enter(SEQ, value as number);
      else if (name === "time") this.enter(TIME, value as number);
      else if (name === "type") this.enter(tag, BARE);
      else if (value !== undefined) {
        while (fields[next]!.name !== name) next++;
        const { key } = fields[next++]!;
        if (isWhole(value)) this.enter(key, value);
        else this.value(key, value);
      }
    }
  }

  private value(phrase: Phrase, value: unknown): void {
    if (Array.isArray(value)) this.list(phrase, value);
    else if (typeof value !== "string" || !this.plainString(phrase, value))
      this.text(phrase, JSON.stringify(value));
  }

  private list(phrase: Phrase, values: readonly unknown[]): void {
    this.enter(phrase, BARE);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      this.reserveLine();
      if (isWhole(value)) this.enter(i === 0 ? LIST : COMMA, value);
      else this.value(i === 0 ? LIST : COMMA, value);
    }
    this.enter(LIST_END, BARE);
  }

  /** Declines any but printable ASCII that needs no escape. */
  private plainString(phrase: Phrase, text: string): boolean {
    this.reserveText(text.length + 2);
    const { texts, textBytes: at } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
      texts[at + 1 + i] = code;
    }
    texts[at] = texts[at + 1 + text.length] = QUOTE;
    this.enterText(phrase, text.length + 2);
    return true;
  }

  private text(phrase: Phrase, text: string): void {
    this.reserveText(3 * text.length);
    this.enterText(phrase, utf8.encodeInto(text, this.texts.subarray(this.textBytes)).written);
  }

  private enterText(phrase: Phrase, length: number): void {
    this.textBytes += length;
    this.enter(phrase, -1 - length);
  }

  private enter({ id }: Phrase, number: number): void {
    this.phrases[this.entries] = id;
    this.numbers[this.entries++] = number;
  }

  private reserveLine(): void {
    if (this.entries + LINE_ENTRIES <= this.phrases.length) return;
    const room = 2 * (this.entries + LINE_ENTRIES);
    this.phrases = new Uint16Array(enlarged(this.phrases, 2 * room));
    this.numbers = new Float64Array(enlarged(this.numbers, 8 * room));
  }

  private reserveText(length: number): void {
    const needed = this.textBytes + length;
    if (needed > this.texts.length) this.texts = new Uint8Array(enlarged(this.texts, 2 * needed));
  }
}

function isWhole(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < 2 ** 53 && Math.floor(value) === value;
}

function enlarged({ buffer }: ArrayBufferView, bytes: number): SharedArrayBuffer {
  const larger = new SharedArrayBuffer(bytes);
  new Uint8Array(larger).set(new Uint8Array(buffer));
  return larger;
}
