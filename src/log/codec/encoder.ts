import type { RunEvent } from "../../../machines/events.ts";
import { arrivalSeal, lineOf } from "../format.ts";
import { LAYOUT_OF, type Layout, type Phrase, SEAL, SEQ, TIME } from "./layout.ts";

/** Room for any line but its texts and its machines. */
const LINE_BYTES = 512;
const [LF, QUOTE, COMMA, ZERO, OPEN_LIST, BACKSLASH, CLOSE_LIST, CLOSE] = [10, 34, 44, 48, 91, 92, 93, 125];

const utf8 = new TextEncoder();

/** The four digits of each number below 10,000, as one little-endian word. */
const QUADS = new Uint32Array(10_000);

/** Writes the bytes of `lineOf(event)` and a line feed, several times faster than by way of a string. */
export class Encoder {
  private bytes = new Uint8Array(2 ** 16);
  private view = new DataView(this.bytes.buffer);
  private at = 0;

  constructor() {
    if (QUADS[0] !== 0) return;
    QUADS[0] = ZERO * 0x01010101;
    for (let n = 1; n < QUADS.length; n++)
      QUADS[n] = (QUADS[(n / 10) | 0]! >>> 8) | ((ZERO + (n % 10)) << 24);
  }

  add(event: RunEvent): void {
    const { type } = event;
    const layout = LAYOUT_OF.get(type);
    this.reserve(LINE_BYTES);
    if (!layout) this.text(lineOf(event));
    else {
      this.fields(event, layout);
      if (type === "job.arrived")
        this.at = putWhole(this.view, putPhrase(this.view, this.at, SEAL), arrivalSeal(event));
      this.bytes[this.at++] = CLOSE;
    }
    this.bytes[this.at++] = LF;
  }

  /** The bytes since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, this.at);
    this.at = 0;
    return taken;
  }

  /** By `for…in`, which reaches the fields of events of many shapes much sooner than their names do. */
  private fields(event: RunEvent, { tag, fields }: Layout): void {
    let { view, at } = this;
    let next = 0;
    for (const name in event) {
      const value: unknown = event[name as keyof RunEvent];
      if (value === undefined) continue;
      if (name === "type") {
        at = putPhrase(view, at, tag);
        continue;
      }
      if (name !== "seq" && name !== "time") while (fields[next]!.name !== name) next++;
      at = putPhrase(view, at, name === "seq" ? SEQ : name === "time" ? TIME : fields[next]!.key);
      if (isWhole(value)) at = putWhole(view, at, value);
      else {
        this.at = at;
        this.value(value);
        ({ view, at } = this);
      }
    }
    this.at = at;
  }

  private value(value: unknown): void {
    if (Array.isArray(value)) this.list(value);
    else if (typeof value !== "string" || !this.plainString(value)) this.text(JSON.stringify(value));
  }

  private list(values: readonly unknown[]): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      this.reserve(LINE_BYTES);
      this.bytes[this.at++] = i === 0 ? OPEN_LIST : COMMA;
      if (isWhole(value)) this.at = putWhole(this.view, this.at, value);
      else this.value(value);
    }
    this.bytes[this.at++] = CLOSE_LIST;
  }

  /** Declines any but printable ASCII that needs no escape. */
  private plainString(text: string): boolean {
    this.reserve(text.length + LINE_BYTES);
    const { bytes, at } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
      bytes[at + 1 + i] = code;
    }
    bytes[at] = bytes[at + 1 + text.length] = QUOTE;
    this.at = at + text.length + 2;
    return true;
  }

  private text(text: string): void {
    this.reserve(3 * text.length + LINE_BYTES);
    this.at += utf8.encodeInto(text, this.bytes.subarray(this.at)).written;
  }

  private reserve(length: number): void {
    if (this.at + length <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.at + length));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

function isWhole(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < 2 ** 53 && Math.floor(value) === value;
}

// Each of these returns where its text ends, and may scribble a little beyond that.

function putPhrase(view: DataView, at: number, { octets, length }: Phrase): number {
  view.setFloat64(at, octets[0]!, true);
  view.setFloat64(at + 8, octets[1]!, true);
  for (let i = 16; i < length; i += 8) view.setFloat64(at + i, octets[i >> 3]!, true);
  return at + length;
}

/** In two halves, since the digits of a 32-bit integer come far more cheaply than those of a double. */
function putWhole(view: DataView, at: number, value: number): number {
  if (value < 1e8) return putShort(view, at, value | 0);
  const high = (value / 1e8) | 0;
  const low = (value - high * 1e8) | 0;
  const end = putShort(view, at, high);
  view.setUint32(end, QUADS[(low / 1e4) | 0]!, true);
  view.setUint32(end + 4, QUADS[low % 1e4]!, true);
  return end + 8;
}

function putShort(view: DataView, at: number, value: number): number {
  const lead = value < 1e4 ? value : (value / 1e4) | 0;
  const zeros = Number(lead < 10) + Number(lead < 100) + Number(lead < 1000);
  view.setUint32(at, QUADS[lead]! >>> (8 * zeros), true);
  if (value < 1e4) return at + 4 - zeros;
  view.setUint32(at + 4 - zeros, QUADS[value - lead * 1e4]!, true);
  return at + 8 - zeros;
}
