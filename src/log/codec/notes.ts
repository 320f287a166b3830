import { COMMA, LIST, LIST_END } from "./layout.ts";
import type { Phrase } from "./phrase.ts";

/** More than any line has. */
const LINE_ENTRIES = 32;
/** Room for a slice of most runs. Memory costs nothing until it is touched, and growing touches it twice. */
const LEAST_ENTRIES = 2 ** 16;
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

/** Notes as they are taken. They lie in shared memory, so that another thread can spell them out. */
export class Notepad implements Notes {
  entries = 0;
  phrases = new Uint16Array(new SharedArrayBuffer(0));
  numbers = new Float64Array(new SharedArrayBuffer(0));
  texts = new Uint8Array(new SharedArrayBuffer(0));
  textBytes = 0;
  lastSeq: number | undefined = undefined;

  clear(): void {
    this.entries = this.textBytes = 0;
    this.lastSeq = undefined;
  }

  /** Comes before each line's entries. */
  reserveLine(): void {
    if (this.entries + LINE_ENTRIES > this.phrases.length) this.grow();
  }

  bare(phrase: Phrase): void {
    this.whole(phrase, BARE);
  }

  /** For a number that can only be whole, and not below 0. */
  whole({ id }: Phrase, number: number): void {
    this.phrases[this.entries] = id;
    this.numbers[this.entries++] = number;
  }

  /** Anything, as JSON. Undefined is left out, and its phrase too. */
  value(phrase: Phrase, value: unknown): void {
    if (isWhole(value)) this.whole(phrase, value);
    else if (value !== undefined) this.other(phrase, value);
  }

  /** Text that is JSON already. */
  text(phrase: Phrase, text: string): void {
    this.reserveText(3 * text.length);
    this.enterText(phrase, utf8.encodeInto(text, this.texts.subarray(this.textBytes)).written);
  }

  private other(phrase: Phrase, value: unknown): void {
    if (Array.isArray(value)) this.list(phrase, value);
    else if (typeof value !== "string" || !this.plainString(phrase, value))
      this.text(phrase, JSON.stringify(value));
  }

  private list(phrase: Phrase, values: readonly unknown[]): void {
    this.bare(phrase);
    for (let i = 0; i < values.length; i++) {
      this.reserveLine();
      this.value(i === 0 ? LIST : COMMA, values[i]);
    }
    this.bare(LIST_END);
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

  private enterText(phrase: Phrase, length: number): void {
    this.textBytes += length;
    this.whole(phrase, -1 - length);
  }

  private grow(): void {
    const room = Math.max(LEAST_ENTRIES, 2 * this.phrases.length);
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
