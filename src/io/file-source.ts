import { existsSync, statSync } from "node:fs";
import { type FileReadResult, open } from "node:fs/promises";
import { DamagedFile } from "./damaged-file.ts";
import { errorCode, explainFileError } from "./file-errors.ts";
import { type ByteSource, isGzip, peek, TruncatedGzip } from "./source.ts";
import { unpack } from "./unpack.ts";

const CHUNK_BYTES = 2 ** 18;
/** Deflate expands a thousandfold at most, so this bounds what one step can unpack. */
const GZIP_STEP_BYTES = 2 ** 14;

/** A file, or standard input for `-`, unpacked if its content is compressed. */
export async function openFile(path: string): Promise<ByteSource> {
  const raw =
    path === "-" ? { name: "standard input", chunks: process.stdin } : { name: path, chunks: read(path) };
  const [head, source] = await peek(raw, 10);
  return isGzip(head) ? { name: source.name, chunks: gunzip(source) } : unpack(source);
}

/** Standard input and pipes can be read only once. A missing file passes, so that `openFile` reports it. */
export function isRereadable(path: string): boolean {
  return path !== "-" && (!existsSync(path) || statSync(path).isFile() || statSync(path).isDirectory());
}

async function* read(path: string): AsyncGenerator<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const next = (): Promise<FileReadResult<Buffer>> => file.read(Buffer.allocUnsafeSlow(CHUNK_BYTES));
      // A file's next chunk is read while this one is used. A pipe's may never come, and waiting for it would keep the process alive.
      const readsAhead = (await file.stat()).isFile();
      for (let ahead: ReturnType<typeof next> | undefined; ; ) {
        const { buffer, bytesRead } = await (ahead ?? next());
        if (bytesRead === 0) return;
        ahead = readsAhead ? next() : undefined;
        ahead?.catch(() => {});
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** The stream is fed by hand, because a piped one discards the output that it has buffered if the data ends early. */
async function* gunzip({ name, chunks }: ByteSource): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  const unpacked: Uint8Array[] = [];
  let failure: Error | undefined;
  let wake: () => void = () => {};
  stream.on("data", (chunk: Uint8Array) => unpacked.push(chunk));
  stream.on("error", (error) => {
    failure = error;
  });
  stream.on("close", () => wake());

  /** Yields the previous step's output while zlib works on this step in its own thread. */
  async function* step(act: (done: () => void) => void): AsyncGenerator<Uint8Array> {
    const ready = unpacked.splice(0);
    const running = new Promise<void>((resolve) => {
      wake = resolve;
      if (stream.closed) resolve();
      else act(() => resolve());
    });
    yield* ready;
    await running;
    if (failure) yield* unpacked.splice(0);
    if (errorCode(failure) === "Z_BUF_ERROR") throw new TruncatedGzip(name);
    if (failure) {
      const problem = `The gzip data is damaged (${failure.message}).`;
      throw new DamagedFile(problem, "Copy or download the file again.", { file: name });
    }
  }

  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += GZIP_STEP_BYTES) {
        yield* step((done) => stream.write(chunk.subarray(start, start + GZIP_STEP_BYTES), done));
      }
      // A pipe's next chunk may be long in coming, so the output so far is not held back for it.
      yield* unpacked.splice(0);
    }
    yield* step(() => stream.end());
    yield* unpacked.splice(0);
  } finally {
    stream.destroy();
  }
}
