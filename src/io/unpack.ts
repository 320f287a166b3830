import { InputError } from "../base/errors.ts";
import { DamagedFile } from "./damaged-file.ts";
import { latin1 } from "./encoding.ts";
import { type ByteSource, peek, readWhole } from "./source.ts";

/** Yields pieces of bounded size, so that a reader can stop a decompression bomb. Any error but an InputError means damage. */
type Unpacker = (packed: Uint8Array) => Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

interface Compression {
  readonly name: string;
  readonly signatures: readonly string[];
  load(): Promise<Unpacker>;
}

/** gzip is not listed, because Node and browsers each have a streaming decoder of their own for it. */
const COMPRESSIONS: readonly Compression[] = [
  {
    name: "zip",
    signatures: ["PK\x03\x04", "PK\x05\x06"],
    load: async () => (await import("./packed/zip.ts")).unzipOnlyFile,
  },
  {
    name: "bzip2",
    signatures: [..."123456789"].flatMap((level) => [`BZh${level}1AY&SY`, `BZh${level}\x17rE8P\x90`]),
    load: async () => (await import("./packed/bzip2.ts")).unbzip2,
  },
  { name: "xz", signatures: ["\xfd7zXZ\0"], load: async () => (await import("./packed/xz.ts")).unxz },
  {
    name: "zstd",
    // The second is a skippable frame, with which pzstd starts its files.
    signatures: ["(\xb5/\xfd", "P*M\x18"],
    load: async () => (await import("./packed/zstd.ts")).unzstd,
  },
];

function compressionOf(head: Uint8Array): Compression | undefined {
  const text = latin1(head.subarray(0, 10));
  return COMPRESSIONS.find(({ signatures }) => signatures.some((magic) => text.startsWith(magic)));
}

/** The content of a zip, bzip2, xz or zstd file, and any other file as it is. */
export function unpack(unread: ByteSource): ByteSource {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const [head, source] = await peek(unread, 10);
    const compression = compressionOf(head);
    yield* compression ? unpackAs(compression, source) : source.chunks;
  }
  return { name: unread.name, chunks: chunks() };
}

async function* unpackAs({ name, load }: Compression, source: ByteSource): AsyncGenerator<Uint8Array> {
  const packed = await readWhole(
    source,
    `A file packed with ${name}`,
    "Unpack it first, or compress it with gzip.",
  );
  const unpacker = await load();
  try {
    yield* unpacker(packed);
  } catch (error) {
    throw damaged(`${name} data`, error).at({ file: source.name });
  }
}

/** Replaces a library's error, whose message says nothing that a user can act on. */
export function damaged(what: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new DamagedFile(`The ${what} is damaged, or ends early.`, "Copy or download the file again.");
}
