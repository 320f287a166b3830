import { LIMITS } from "../base/limits.ts";
import { type ByteSource, concatBytes, TruncatedGzip } from "../io/source.ts";

const LF = 0x0a;
const CR = 0x0d;

/** Whole lines, each ended by a line feed alone, however the file ends them. */
export interface Block {
  readonly bytes: Uint8Array;
  /** This is the file's last line and it had no line feed, so it may have been cut short. */
  readonly isUnterminated: boolean;
}

export class LineTooLong extends Error {}

/** A source as blocks of lines, without the byte-order mark and carriage returns that editors add. */
export async function* blocksOf({ chunks }: ByteSource): AsyncGenerator<Block> {
  let pending: Uint8Array[] = [];
  let isFirst = true;

  function blockEndingIn(last: Uint8Array, isUnterminated: boolean): Block {
    let bytes = concatBytes([...pending, last]);
    if (isFirst && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
    isFirst = false;
    if (bytes.includes(CR)) bytes = withoutCarriageReturns(bytes);
    return { bytes, isUnterminated };
  }

  try {
    for await (const chunk of chunks) {
      const end = chunk.lastIndexOf(LF) + 1;
      if (end > 0) {
        // Only the line that straddles two chunks is copied.
        const start = pending.length > 0 ? chunk.indexOf(LF) + 1 : 0;
        if (start > 0) yield blockEndingIn(chunk.subarray(0, start), false);
        pending = [];
        if (start < end) yield blockEndingIn(chunk.subarray(start, end), false);
      }
      if (end < chunk.length) pending.push(chunk.subarray(end));
      if (pending.reduce((length, part) => length + part.length, 0) > LIMITS.lineBytes)
        throw new LineTooLong();
    }
  } catch (error) {
    // A run that is killed leaves its gzip stream unfinished, which is no worse than a missing footer.
    if (!(error instanceof TruncatedGzip)) throw error;
  }
  if (pending.length > 0) yield blockEndingIn(Uint8Array.of(LF), true);
}

function withoutCarriageReturns(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++)
    if (bytes[i] !== CR || bytes[i + 1] !== LF) kept[length++] = bytes[i]!;
  return kept.subarray(0, length);
}
