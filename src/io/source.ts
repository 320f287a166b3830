import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";

/** The content of a file, already unzipped, to be read once. A chunk's memory is never reused, so a reader may keep it. */
export interface ByteSource {
  /** The name that messages use for the file. */
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** Thrown by `chunks` when a gzip stream breaks off, after every byte before the break has been delivered. */
export class TruncatedGzip extends InputError {
  constructor(file: string) {
    super("The gzip data ends early.", "Copy or download the file again.", { file });
  }
}

export function bytesSource(name: string, content: Uint8Array | string): ByteSource {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < bytes.length; start += 2 ** 18) yield bytes.subarray(start, start + 2 ** 18);
  }
  return { name, chunks: chunks() };
}

export function concatBytes(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** At least `length` opening bytes (fewer only if that is all), and a source that still starts with them. */
export async function peek(source: ByteSource, length: number): Promise<[Uint8Array, ByteSource]> {
  const iterator = source.chunks[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  let truncation: TruncatedGzip | undefined;
  try {
    for (let total = 0; total < length; ) {
      const next = await iterator.next();
      if (next.done) break;
      seen.push(next.value);
      total += next.value.length;
    }
  } catch (error) {
    // The error is put off until the bytes before it are delivered, since some readers accept a truncated file.
    if (!(error instanceof TruncatedGzip)) throw error;
    truncation = error;
  }
  const head = concatBytes(seen);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      if (head.length > 0) yield head;
      if (truncation) throw truncation;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, { name: source.name, chunks: chunks() }];
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** All of a file, or undefined as soon as it proves longer than `limit`. */
export async function bytesUpTo(limit: number, { chunks }: ByteSource): Promise<Uint8Array | undefined> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > limit) return undefined;
    parts.push(chunk);
  }
  return concatBytes(parts);
}

/** Reads into memory a file whose format needs random access. `what` is the subject of the error if it is too large. */
export async function readWhole(source: ByteSource, what: string, remedy: string): Promise<Uint8Array> {
  const bytes = await bytesUpTo(LIMITS.heldBytes, source);
  if (bytes) return bytes;
  throw new InputError(`${what} may be at most ${LIMITS.heldBytes / 2 ** 30} GiB.`, remedy, {
    file: source.name,
  });
}

/** A DataView throws at a read past its end, where a typed array would give undefined and hide the damage. */
export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
