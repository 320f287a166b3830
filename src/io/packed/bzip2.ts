/// <reference path="./unbzip2-stream.d.ts" />
// The package's own entry needs Node's streams, and unpacks all that it is given at once.
import bitIterator from "unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "unbzip2-stream/lib/bzip2.js";

const PIECE_BYTES = 2 ** 18;

/** A block at a time. pbzip2 writes several streams end to end. */
export function* unbzip2(packed: Uint8Array): Generator<Uint8Array> {
  const input = [packed];
  const bits = bitIterator(() => input.pop());
  const full: Uint8Array[] = [];
  let [piece, length] = [new Uint8Array(PIECE_BYTES), 0];
  function write(byte: number): void {
    piece[length++] = byte;
    if (length < PIECE_BYTES) return;
    full.push(piece);
    [piece, length] = [new Uint8Array(PIECE_BYTES), 0];
  }

  while (bits.bytesRead < packed.length) {
    const room = new Int32Array(bzip2.header(bits) * 100_000);
    for (let checksum: number | null = 0; checksum !== null; ) {
      checksum = bzip2.decompress(bits, write, room, room.length, checksum);
      yield* full.splice(0);
    }
  }
  yield piece.subarray(0, length);
}
