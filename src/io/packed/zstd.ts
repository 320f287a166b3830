import { Decompress } from "fzstd";
import { InputError } from "../../base/errors.ts";
import { viewOf } from "../source.ts";
import { Xxh64 } from "./xxh64.ts";

// The frames are walked here, as RFC 8878 lays them out, because the library neither checks their checksums nor
// stops between blocks.

const [FRAME, SKIPPABLE_FRAME] = [0xfd2fb528, 0x184d2a5];
const REPEATED_BYTE = 1;
/** The `zstd` command has the same limit by default, because the whole window is held in memory. */
const LARGEST_WINDOW = 2 ** 27;

export function* unzstd(packed: Uint8Array): Generator<Uint8Array> {
  const view = viewOf(packed);
  for (let place = 0; place < packed.length; ) {
    const magic = view.getUint32(place, true);
    if (magic === FRAME) place += yield* frame(packed.subarray(place));
    else if (magic >>> 4 === SKIPPABLE_FRAME) place += 8 + view.getUint32(place + 4, true);
    else throw new Error("No frame starts here.");
  }
}

/** Returns the frame's length. */
function* frame(packed: Uint8Array): Generator<Uint8Array, number> {
  const view = viewOf(packed);
  const { length, hasChecksum } = header(view);
  const hash = new Xxh64();
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  let [start, end] = [0, length];
  for (let isLast = false; !isLast; start = end) {
    const bits = view.getUint16(end, true) | (view.getUint8(end + 2) << 16);
    isLast = (bits & 1) === 1;
    end += 3 + (((bits >> 1) & 3) === REPEATED_BYTE ? 1 : bits >> 3);
    decoder.push(packed.subarray(start, isLast && hasChecksum ? end + 4 : end), isLast);
    for (const block of blocks.splice(0)) {
      if (hasChecksum) hash.add(block);
      yield block;
    }
  }
  if (hasChecksum && view.getUint32(end, true) !== hash.low32()) throw new Error("The checksum differs.");
  return end + (hasChecksum ? 4 : 0);
}

function header(view: DataView): { length: number; hasChecksum: boolean } {
  const flags = view.getUint8(4);
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeAt = (isOneSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3]!;
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6]!;
  // A frame of one segment states no window size: its window is its whole content.
  const window = !isOneSegment
    ? 2 ** (10 + (view.getUint8(5) >> 3))
    : sizeBytes < 4
      ? 0
      : view.getUint32(sizeAt, true);
  if (window > LARGEST_WINDOW) {
    const problem = `This zstd file needs a window of more than ${LARGEST_WINDOW / 2 ** 20} MiB.`;
    throw new InputError(problem, "Unpack it with zstd -d --long=31.");
  }
  return { length: sizeAt + sizeBytes, hasChecksum: (flags & 4) !== 0 };
}
