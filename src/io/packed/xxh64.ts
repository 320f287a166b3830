import { concatBytes, viewOf } from "../source.ts";

const [P1, P2, P3] = [0x9e3779b185ebca87n, 0xc2b2ae3d27d4eb4fn, 0x165667b19e3779f9n];
const [P4, P5] = [0x85ebca77c2b2ae63n, 0x27d4eb2f165667c5n];
const STRIPE = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap((value << bits) | (value >> (64n - bits)));

/** The helpers and constants are written inline here, which lets V8 use 64-bit integers and allocate no BigInts. */
function round(lane: bigint, word: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + word * 0xc2b2ae3d27d4eb4fn);
  return BigInt.asUintN(64, BigInt.asUintN(64, (sum << 31n) | (sum >> 33n)) * 0x9e3779b185ebca87n);
}

/** The XXH64 hash with seed 0, which is zstd's checksum. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  private rest = new Uint8Array();
  private length = 0;

  add(more: Uint8Array): void {
    const { lanes } = this;
    const bytes = concatBytes([this.rest, more]);
    const words = new BigUint64Array(bytes.buffer, 0, 4 * Math.floor(bytes.length / STRIPE));
    for (let i = 0; i < words.length; i++) lanes[i & 3] = round(lanes[i & 3]!, words[i]!);
    this.rest = bytes.slice(words.byteLength);
    this.length += more.length;
  }

  low32(): number {
    const { lanes, rest, length } = this;
    let hash = P5;
    if (length >= STRIPE) {
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, i) => wrap(sum + rotate(lanes[i]!, bits)), 0n);
      for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
    }
    hash = wrap(hash + BigInt(length));

    const view = viewOf(rest);
    let i = 0;
    for (; i + 8 <= rest.length; i += 8)
      hash = wrap(rotate(hash ^ round(0n, view.getBigUint64(i, true)), 27n) * P1 + P4);
    for (; i + 4 <= rest.length; i += 4)
      hash = wrap(rotate(hash ^ wrap(BigInt(view.getUint32(i, true)) * P1), 23n) * P2 + P3);
    for (; i < rest.length; i++) hash = wrap(rotate(hash ^ wrap(BigInt(rest[i]!) * P5), 11n) * P1);

    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
