import { PHRASES } from "./layout.ts";
import type { Notes } from "./notes.ts";
import type { Phrase } from "./phrase.ts";

/** More than any phrase and number take together. */
const ENTRY_BYTES = 64;
const ZERO = 0x30;

/** The four digits of each number below 10,000, as one little-endian word. */
const QUADS = new Uint32Array(10_000);

/** Spells notes out as the bytes that `lineOf` would give, several times faster than by way of strings. */
export class Encoder {
  private readonly buffers: Uint8Array[] = [];
  private turn = 0;

  /** Its results lie in shared memory, and last for this many calls. Fresh memory would cost more than the spelling. */
  constructor(private readonly lifetime: number = 1) {
    QUADS[0] = ZERO * 0x01010101;
    for (let n = 1; n < QUADS.length; n++)
      QUADS[n] = (QUADS[(n / 10) | 0]! >>> 8) | ((ZERO + (n % 10)) << 24);
  }

  encode({ entries, phrases, numbers, texts, textBytes }: Notes): Uint8Array {
    const bytes = this.nextBuffer(ENTRY_BYTES * entries + textBytes);
    const view = new DataView(bytes.buffer);
    let at = 0;
    for (let entry = 0, read = 0; entry < entries; entry++) {
      const number = numbers[entry]!;
      at = putPhrase(view, at, PHRASES[phrases[entry]!]!);
      if (number >= 0) at = putWhole(view, at, number);
      else for (const end = at - 1 - (number | 0); at < end; ) bytes[at++] = texts[read++]!;
    }
    return bytes.subarray(0, at);
  }

  private nextBuffer(room: number): Uint8Array {
    const { buffers } = this;
    const place = this.turn++ % this.lifetime;
    if ((buffers[place]?.length ?? -1) < room)
      buffers[place] = new Uint8Array(new SharedArrayBuffer(2 * room));
    return buffers[place]!;
  }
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
