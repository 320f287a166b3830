import type { RunEvent } from "../../../machines/events.ts";
import { arrivalSeal, lineOf } from "../format.ts";
import { LAYOUT_OF, type Phrase, SEAL, SEQ, TIME } from "./layout.ts";

/** Room for any line but its id and its machines. */
const LINE_BYTES = 512;
const ZERO = 0x30;

const utf8 = new TextEncoder();

/** Writes the bytes of `lineOf(event)` and a line feed, several times faster than by way of a string. */
export class Encoder {
  private bytes = new Uint8Array(2 ** 16);
  private view = new DataView(this.bytes.buffer);
  private at = 0;

  add(event: RunEvent): void {
    const layout = LAYOUT_OF.get(event.type);
    this.reserve(LINE_BYTES);
    if (!layout) this.text(lineOf(event));
    else {
      this.phrase(SEQ);
      this.whole(event.seq);
      this.phrase(TIME);
      this.whole(event.time);
      this.phrase(layout.tag);
      for (const { name, key } of layout.fields) {
        const value = (event as unknown as Record<string, unknown>)[name];
        if (value === undefined) continue;
        this.phrase(key);
        this.value(value);
      }
      if (event.type === "job.arrived") {
        this.phrase(SEAL);
        this.whole(arrivalSeal(event));
      }
      this.byte("}");
    }
    this.byte("\n");
  }

  /** The bytes since the last call. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.at);
    this.at = 0;
    return taken;
  }

  private value(value: unknown): void {
    if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) this.whole(value);
    else if (typeof value === "string" && !/[^ !#-[\]-~]/.test(value)) this.plainString(value);
    else if (!Array.isArray(value)) this.text(JSON.stringify(value));
    else {
      for (let i = 0; i < value.length; i++) {
        this.reserve(LINE_BYTES);
        this.byte(i === 0 ? "[" : ",");
        this.value(value[i]);
      }
      this.byte("]");
    }
  }

  /** In two halves, since the digits of a 32-bit integer come far more cheaply than those of a double. */
  private whole(value: number): void {
    const high = Math.floor(value / 1e8);
    if (high > 0) this.digits(high | 0, 1);
    this.digits((value - high * 1e8) | 0, high > 0 ? 8 : 1);
  }

  private digits(value: number, least: number): void {
    let length = least;
    if (least === 1) for (let bound = 10; bound <= value; bound *= 10) length++;
    const { bytes, at } = this;
    for (let i = at + length - 1, rest = value; i >= at; i--) {
      const tens = (rest / 10) | 0;
      bytes[i] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.at = at + length;
  }

  private phrase({ words, length }: Phrase): void {
    const { view, at } = this;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) view.setInt32(at + 4 * i, words[i]!, true);
    view.setInt32(at + length - 4, words[last]!, true);
    this.at = at + length;
  }

  /** Printable ASCII that needs no escape. */
  private plainString(text: string): void {
    this.reserve(text.length + LINE_BYTES);
    this.byte('"');
    for (let i = 0; i < text.length; i++) this.bytes[this.at++] = text.charCodeAt(i);
    this.byte('"');
  }

  private text(text: string): void {
    this.reserve(3 * text.length + LINE_BYTES);
    this.at += utf8.encodeInto(text, this.bytes.subarray(this.at)).written;
  }

  private byte(char: string): void {
    this.bytes[this.at++] = char.charCodeAt(0);
  }

  private reserve(length: number): void {
    if (this.at + length <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.at + length));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
