import { InputError } from "../../base/errors.ts";
import { type ByteSource, isGzip, TruncatedGzip } from "../../io/source.ts";

const CHUNK_BYTES = 2 ** 20;
/** Deflate expands a thousandfold at most, so this bounds what one step can unpack. */
const GZIP_STEP_BYTES = 2 ** 16;

/** A file in the browser, unzipped if its content is gzip. `onRead` hears what share of it has been read. */
export function blobSource(name: string, blob: Blob, onRead?: (share: number) => void): ByteSource {
  async function read(start: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    try {
      return new Uint8Array(await blob.slice(start, start + length).arrayBuffer());
    } catch {
      const problem = "The file cannot be read. It may be a folder, or have changed since it was opened.";
      throw new InputError(problem, "Open the file again.", { file: name });
    }
  }

  async function* slices(length: number): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    let next = read(0, length);
    for (let start = 0; start < blob.size; start += length) {
      onRead?.(start / blob.size);
      const bytes = await next;
      // The browser fetches one slice while the last is parsed. A failure surfaces when it is awaited.
      next = read(start + length, length);
      next.catch(() => {});
      yield bytes;
    }
  }

  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* isGzip(await read(0, 2)) ? gunzip(name, slices(GZIP_STEP_BYTES)) : slices(CHUNK_BYTES);
  }
  return { name, chunks: chunks() };
}

/** The stream is driven by hand, because a piped one discards its buffered output when the input is truncated. */
async function* gunzip(name: string, packed: AsyncIterable<BufferSource>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const unpacked: Uint8Array[] = [];
  async function collect(): Promise<void> {
    for (let next = await reader.read(); !next.done; next = await reader.read()) unpacked.push(next.value);
  }
  const succeeds = (step: Promise<void>): Promise<boolean> =>
    step.then(
      () => true,
      () => false,
    );
  const collected = succeeds(collect());

  for await (const bytes of packed) {
    if (!(await succeeds(writer.write(bytes)))) {
      const problem =
        "The gzip data is damaged, or is several gzip files joined, which a browser cannot read.";
      throw new InputError(problem, "Unzip the file and open the result.", { file: name });
    }
    yield* unpacked.splice(0);
  }
  // Let the last of the output be collected before closing can fail.
  await new Promise((resolve) => setTimeout(resolve));
  const isWhole = (await succeeds(writer.close())) && (await collected);
  yield* unpacked;
  if (!isWhole) throw new TruncatedGzip(name);
}
