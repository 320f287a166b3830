import type { TokenizedLines } from "./token-buffer.ts";
import { TOKENS, type Token } from "./tokens.ts";

/** An entry needs room for its token, 16 digits, and what the `put` functions may write past its end. */
const ENTRY_BYTES = Math.max(...TOKENS.map(({ length }) => length)) + 32;
const ZERO = 0x30;

/** The four digits of each number below 10,000, as one little-endian word. */
const FOUR_DIGITS = new Uint32Array(10_000);

/** Writes tokens as the bytes that `lineOf` would give, which is several times faster than building strings. */
export class Encoder {
  private readonly buffers: Uint8Array[] = [];
  private turn = 0;

  /** Allocating costs more than encoding, so the memory of each result is reused after `lifetime` calls. */
  constructor(private readonly lifetime: number = 1) {
    FOUR_DIGITS[0] = ZERO * 0x01010101;
    for (let n = 1; n < FOUR_DIGITS.length; n++)
      FOUR_DIGITS[n] = (FOUR_DIGITS[(n / 10) | 0]! >>> 8) | ((ZERO + (n % 10)) << 24);
  }

  encode({ entries, tokenIds, numbers, texts, textBytes }: TokenizedLines): Uint8Array {
    const bytes = this.nextBuffer(ENTRY_BYTES * entries + textBytes);
    const view = new DataView(bytes.buffer);
    let at = 0;
    for (let entry = 0, read = 0; entry < entries; entry++) {
      const number = numbers[entry]!;
      at = putToken(view, at, TOKENS[tokenIds[entry]!]!);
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

// Each of these returns where its text ends. It may write a few bytes past that, which the next entry overwrites.

function putToken(view: DataView, at: number, { float64s, length }: Token): number {
  view.setFloat64(at, float64s[0]!, true);
  view.setFloat64(at + 8, float64s[1]!, true);
  for (let i = 16; i < length; i += 8) view.setFloat64(at + i, float64s[i >> 3]!, true);
  return at + length;
}

/** A large number is split in two, because dividing 32-bit integers is far cheaper than dividing doubles. */
function putWhole(view: DataView, at: number, value: number): number {
  if (value < 1e8) return putShort(view, at, value | 0);
  const high = (value / 1e8) | 0;
  const low = (value - high * 1e8) | 0;
  const end = putShort(view, at, high);
  view.setUint32(end, FOUR_DIGITS[(low / 1e4) | 0]!, true);
  view.setUint32(end + 4, FOUR_DIGITS[low % 1e4]!, true);
  return end + 8;
}

function putShort(view: DataView, at: number, value: number): number {
  const lead = value < 1e4 ? value : (value / 1e4) | 0;
  const zeros = Number(lead < 10) + Number(lead < 100) + Number(lead < 1000);
  view.setUint32(at, FOUR_DIGITS[lead]! >>> (8 * zeros), true);
  if (value < 1e4) return at + 4 - zeros;
  view.setUint32(at + 4 - zeros, FOUR_DIGITS[value - lead * 1e4]!, true);
  return at + 8 - zeros;
}
