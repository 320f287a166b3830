import { type ChunkDecoder, decoderFor, guessCodePage, latin1, markedEncoding } from "./encoding.ts";
import { type ByteSource, bytesSource, concatBytes, peek } from "./source.ts";

/** Text is decoded in small pieces because V8 allocates fresh pages for a long string, which costs more than decoding it. */
const PIECE_BYTES = 2 ** 15;

export interface TextOptions {
  /** The encoding of a file without a byte-order mark. By default it is read as UTF-8 until a byte rules that out. */
  readonly encoding?: string;
  /** Called with the code page, if one had to be guessed. */
  readonly onGuess?: (encoding: string) => void;
}

/** A whole file as `textChunks` reads it. */
export async function decodeText(bytes: Uint8Array, encoding?: string): Promise<string> {
  let text = "";
  for await (const chunk of textChunks(bytesSource("", bytes), { encoding })) text += chunk;
  return text;
}

/** A file's text in pieces, without its byte-order mark and with every line end as \n. */
export async function* textChunks(source: ByteSource, options: TextOptions = {}): AsyncGenerator<string> {
  const [head, { chunks }] = await peek(source, 512);
  const encoding = markedEncoding(head) ?? options.encoding;
  let held = "";
  let started = false;
  for await (const chunk of encoding ? decodeAs(encoding, chunks) : decodeUnmarked(chunks, options)) {
    const text: string = started ? held + chunk : chunk.replace(/^\ufeff+/, "");
    started ||= text !== "";
    // The \n that completes a line end may be in the next piece.
    held = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    yield withNewlines(text.slice(0, text.length - held.length));
  }
  if (held) yield withNewlines(held);
}

/** \r\r\n is what Python's csv module writes on Windows unless it is told otherwise. */
function withNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

async function* decodeAs(encoding: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decode = decoderFor(encoding);
  for await (const chunk of chunks) yield decode(chunk);
  yield decode(undefined);
}

/** The first byte that is not UTF-8 may lie anywhere, so the choice stays open until one turns up. */
async function* decodeUnmarked(
  chunks: AsyncIterable<Uint8Array>,
  { onGuess }: TextOptions,
): AsyncGenerator<string> {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  let codePage: ChunkDecoder | undefined;

  async function decode(bytes: Uint8Array): Promise<string> {
    if (codePage) return codePage(bytes);
    const text = utf8.decode(bytes);
    // Looking for the replacement character is several times quicker than a strict decoder.
    if (!text.includes("\ufffd") || isUtf8(bytes)) return text;
    const faults = text.match(/\ufffd/g)!.length;
    const isMostlyUtf8 = text.match(/[^\0-\x7f]/g)!.length > 3 * faults;
    const guess = isMostlyUtf8 ? "windows-1252" : await guessCodePage(bytes);
    onGuess?.(isMostlyUtf8 ? `UTF-8 with stray ${guess}` : guess);
    if (isMostlyUtf8) return decodeWithStrays(bytes, decoderFor(guess));
    codePage = decoderFor(guess);
    return codePage(bytes);
  }

  let held: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
      const piece = chunk.subarray(start, start + PIECE_BYTES);
      const bytes = held.length > 0 ? concatBytes([held, piece]) : piece;
      const end = startOfOpenCharacter(bytes);
      held = bytes.subarray(end);
      yield decode(bytes.subarray(0, end));
    }
  }
  yield (await decode(held)) + (codePage?.(undefined) ?? "");
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Reads UTF-8 with a few bytes of a code page among it, as happens when two editors have saved one file. */
function decodeWithStrays(bytes: Uint8Array, codePage: ChunkDecoder): string {
  const utf8 = new TextDecoder();
  return latin1(bytes).replace(
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2,3}|[\x80-\xff]/g,
    (run, start: number) => {
      const character = bytes.subarray(start, start + run.length);
      return run.length > 1 ? utf8.decode(character) : codePage(character);
    },
  );
}

/** Where the last UTF-8 character begins, if the next chunk may continue it. Otherwise this is the length. */
function startOfOpenCharacter(bytes: Uint8Array): number {
  for (let i = bytes.length - 1; i >= Math.max(0, bytes.length - 3) && bytes[i]! >= 0x80; i--) {
    if (bytes[i]! >= 0xc0) return i;
  }
  return bytes.length;
}
