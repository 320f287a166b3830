import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { InputError } from "../../base/errors.ts";
import { type ByteSource, TruncatedGzip } from "../../io/source.ts";

/** A trace's content in small deflated pieces, which threads share without copying and Redis takes one by one. */
export type PackedTrace = readonly Uint8Array[];

/** Well above the chunks that files are read in. */
const PIECE_BYTES = 2 ** 24;

export function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

export async function pack({ chunks }: ByteSource): Promise<{ sha256: string; pieces: PackedTrace }> {
  const hash = createHash("sha256");
  const pieces = [];
  try {
    for await (const chunk of chunks) {
      hash.update(chunk);
      pieces.push(shared(deflateRawSync(chunk, { level: 1 })));
    }
  } catch (error) {
    // A log that breaks off is still a workload. The reader has refused anything else that does.
    if (!(error instanceof TruncatedGzip)) throw error;
  }
  return { sha256: hash.digest("hex"), pieces };
}

/** The content again. It fails at its end unless it is all there. */
export function unpack(name: string, sha256: string, pieces: PackedTrace): ByteSource {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const hash = createHash("sha256");
    for (const piece of pieces) {
      const chunk = inflated(piece);
      hash.update(chunk);
      yield chunk;
    }
    if (hash.digest("hex") !== sha256) throw notWhole();
  }
  return { name, chunks: chunks() };
}

function inflated(piece: Uint8Array): Uint8Array {
  try {
    return inflateRawSync(piece, { maxOutputLength: PIECE_BYTES });
  } catch {
    throw notWhole();
  }
}

function notWhole(): InputError {
  return new InputError("The trace did not reach the worker whole.", "Run the sweep again.");
}
