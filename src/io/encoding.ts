import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";

/** Takes a file's bytes in order, and `undefined` at its end. */
export type ChunkDecoder = (bytes: Uint8Array | undefined) => string;

/** The encoding that a file's opening bytes show: by a byte-order mark, or by where ASCII leaves zeros. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";

  const sample = head.subarray(0, 512);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (odd! > sample.length / 4 && even! < odd! / 8) return "utf-16le";
  if (even! > sample.length / 4 && odd! < even! / 8) return "utf-16be";
  return undefined;
}

/** The likeliest code page of bytes that are not UTF-8. */
export async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const { default: chardet } = await import("chardet");
  // Digits and commas say nothing of the language, so chardet is given only the words with other characters in them.
  const words =
    latin1(bytes)
      .match(/[@-{}-\xff]+/g)
      ?.filter((word) => /[\x80-\xff]/.test(word)) ?? [];
  const sample = words.join(" ");
  const isLatin = !/[\x80-\xff]{4}|([\x80-\xff].){4}/.test(sample);
  const sampleBytes = Uint8Array.from(sample, (character) => character.charCodeAt(0));
  const guesses = chardet
    .analyse(sampleBytes)
    // On a few accented names its answers are little better than chance, and Western Europe is the best bet.
    .filter(({ confidence }) => !isLatin || confidence >= 50)
    .flatMap(({ name }) => standardName(name) ?? []);
  const fits = (name: string): boolean =>
    !name.startsWith("utf") && !decoderFor(name)(sampleBytes).includes("\ufffd");
  return guesses.find(fits) ?? "windows-1252";
}

/** Turns each byte into one character, so that regular expressions can search bytes. */
export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function decoderFor(encoding: string): ChunkDecoder {
  if (/^utf-?32(le|be)?$/i.test(encoding)) return utf32Decoder(!/be$/i.test(encoding));
  const name = standardName(encoding);
  if (name === undefined) {
    const remedy = "Use a name such as utf-8, utf-16le, windows-1252, iso-8859-2, macintosh or shift_jis.";
    throw new InputError(`There is no encoding ${quoted(encoding)}.`, remedy);
  }
  const decoder = new TextDecoder(name);
  // Streaming also keeps Node 20 from a fast path that wrongly reads windows-1252 as Latin-1.
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** TextDecoder has no UTF-32, which PowerShell can write. */
function utf32Decoder(littleEndian: boolean): ChunkDecoder {
  const word = new DataView(new ArrayBuffer(4));
  let filled = 0;
  return (bytes) => {
    const characters: string[] = [];
    for (const byte of bytes ?? []) {
      word.setUint8(filled, byte);
      filled = (filled + 1) % 4;
      if (filled > 0) continue;
      const point = word.getUint32(0, littleEndian);
      characters.push(String.fromCodePoint(point > 0x10ffff ? 0xfffd : point));
    }
    return characters.join("");
  };
}
