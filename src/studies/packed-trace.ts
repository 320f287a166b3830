import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { InputError } from "../base/errors.ts";
import { withTrace } from "../inputs/read-input.ts";
import { type ByteSource, TruncatedGzip } from "../io/source.ts";
import type { ValidScenario } from "../scenario/schema.ts";
import type { Trace } from "../workload/workload.ts";

/** A trace's content in small deflated pieces, which threads share without copying and Redis takes one by one. */
export type PackedTrace = readonly Uint8Array[];

/** The most that a piece may inflate to. Files are read in much smaller chunks, so only a damaged piece is larger. */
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

/** Inflates the pieces, and throws after the last one if their content does not have the given hash. */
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

/** Consecutive runs nearly always share a trace, and reading it can cost more than simulating it. */
let lastRead: { readonly key: string; readonly trace: Trace | undefined } | undefined;

/** Reads the trace that a scenario names from its packed content. This is how every thread gets its input. */
export async function readPacked(
  scenario: ValidScenario,
  sha256: string,
  pieces: PackedTrace,
): Promise<Trace | undefined> {
  const key = JSON.stringify([sha256, scenario.workload.trace]);
  if (lastRead?.key !== key) {
    // The old trace is released first, so that the two are never in memory together.
    lastRead = undefined;
    const open = async (name: string): Promise<ByteSource> => unpack(name, sha256, pieces);
    lastRead = { key, trace: (await withTrace({ scenario }, { open })).trace };
  }
  return lastRead.trace;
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
