/// <reference path="./unbzip2-stream.d.ts" />
// The package's inner modules are imported because its entry needs Node's streams, and unpacks all that it is given at once.
import bitIterator from "unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "unbzip2-stream/lib/bzip2.js";

const PIECE_BYTES = 2 ** 18;

/** Unpacks a block at a time. The outer loop is for pbzip2, which writes several streams end to end. */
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
    const workspace = new Int32Array(bzip2.header(bits) * 100_000);
    for (let checksum: number | null = 0; checksum !== null; ) {
      checksum = bzip2.decompress(bits, write, workspace, workspace.length, checksum);
      yield* full.splice(0);
    }
  }
  yield piece.subarray(0, length);
}
