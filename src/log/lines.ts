import { LIMITS } from "../base/limits.ts";
import { type ByteSource, CutShort, concatBytes } from "../io/source.ts";

const LF = 0x0a;
const CR = 0x0d;

/** Whole lines, each ended by a line feed alone, however the file ends them. */
export interface Block {
  readonly bytes: Uint8Array;
  /** The file ends here without a line feed, so this one line may be only part of itself. */
  readonly isRagged: boolean;
}

export class LineTooLong extends Error {}

/** A source as blocks of lines, without the byte-order mark and carriage returns that editors add. */
export async function* blocksOf({ chunks }: ByteSource): AsyncGenerator<Block> {
  let open: Uint8Array[] = [];
  let isFirst = true;

  function close(last: Uint8Array, isRagged: boolean): Block {
    let bytes = concatBytes([...open, last]);
    if (isFirst && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
    isFirst = false;
    if (bytes.includes(CR)) bytes = withoutCarriageReturns(bytes);
    return { bytes, isRagged };
  }

  try {
    for await (const chunk of chunks) {
      const end = chunk.lastIndexOf(LF) + 1;
      if (end > 0) {
        // Only the line that straddles two chunks is copied.
        const start = open.length > 0 ? chunk.indexOf(LF) + 1 : 0;
        if (start > 0) yield close(chunk.subarray(0, start), false);
        open = [];
        if (start < end) yield close(chunk.subarray(start, end), false);
      }
      if (end < chunk.length) open.push(chunk.subarray(end));
      if (open.reduce((length, part) => length + part.length, 0) > LIMITS.lineBytes) throw new LineTooLong();
    }
  } catch (error) {
    // A run that is killed leaves its gzip stream unfinished, which is no worse than a missing footer.
    if (!(error instanceof CutShort)) throw error;
  }
  if (open.length > 0) yield close(Uint8Array.of(LF), true);
}

function withoutCarriageReturns(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++)
    if (bytes[i] !== CR || bytes[i + 1] !== LF) kept[length++] = bytes[i]!;
  return kept.subarray(0, length);
}
