import { Inflate } from "fflate";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { quoted } from "../../base/printable.ts";
import { type ZipEntry, zipEntries } from "./zip-directory.ts";

const [STORED, DEFLATED] = [0, 8];
/** Deflate expands a thousandfold at most, so this bounds what one step can unpack. */
const STEP_BYTES = 2 ** 14;
/** What a file manager or a publisher puts beside the data. */
const NOT_DATA = /(^|\/)(__MACOSX\/|\.[^./]|(readme|licen[cs]e|copying)[^/]*$|(thumbs\.db|desktop\.ini)$)/i;

/** Some documents are zip archives. Each is recognised by a file that it always holds. */
const DOCUMENTS: Readonly<Record<string, string>> = {
  "xl/workbook.bin": "a binary Excel workbook (xlsb)",
  "content.xml": "an OpenDocument file",
  "Index/Document.iwa": "an Apple Numbers file",
  "word/document.xml": "a Word document",
};

/** The one file in an archive. A workbook is an archive too, and is left whole for its own reader. */
export function* unzipOnlyFile(archive: Uint8Array): Generator<Uint8Array> {
  const entries = zipEntries(archive);
  if (entries.some(({ name }) => name === "xl/workbook.xml")) yield archive;
  else yield* inflate(onlyFile(entries));
}

function onlyFile(entries: readonly ZipEntry[]): ZipEntry {
  const document = entries.find(({ name }) => Object.hasOwn(DOCUMENTS, name));
  if (document) {
    throw new InputError(
      `This is ${DOCUMENTS[document.name]}, which Flowshed does not read.`,
      "Save the table as xlsx or CSV.",
    );
  }
  const files = entries.filter(({ name }) => !NOT_DATA.test(name));
  if (files.length === 1) return files[0]!;
  if (files.length === 0)
    throw new InputError("This zip archive holds no data.", "Check that it is the right file.");
  const names = files.slice(0, 8).map(({ name }) => quoted(name));
  throw new InputError(
    `This zip archive holds ${formatCount(files.length, "file")}: ${names.join(", ")}${files.length > 8 ? ", …" : ""}.`,
    "Unzip it and name one, or pipe one in: unzip -p ARCHIVE NAME | flowshed inspect -",
  );
}

/** An entry's content, which is held to its stated size and checksum. */
export function* inflate({
  name,
  method,
  isEncrypted,
  checksum,
  size,
  packed,
}: ZipEntry): Generator<Uint8Array> {
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    const fault = isEncrypted ? "protected by a password" : "compressed by another method than Deflate";
    throw new InputError(`${quoted(name)} in this zip archive is ${fault}.`, "Unzip it first.");
  }
  if (size > LIMITS.traceBytes) {
    const problem = `${quoted(name)} unpacks to more than ${LIMITS.traceBytes / 2 ** 30} GiB, which is the limit.`;
    throw new InputError(problem, "Keep only the part that you need.");
  }
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((piece) => pieces.push(piece));
  let [crc, length] = [0, 0];
  for (let start = 0; start < packed.length && length <= size; start += STEP_BYTES) {
    const step = packed.subarray(start, start + STEP_BYTES);
    if (method === STORED) pieces.push(step);
    else inflater.push(step, start + STEP_BYTES >= packed.length);
    for (const piece of pieces) [crc, length] = [crc32(piece, crc), length + piece.length];
    // The last pieces wait for the checksum, so that a small damaged file is reported as damaged and not as bad rows.
    if (start + STEP_BYTES < packed.length) yield* pieces.splice(0);
  }
  if (crc !== checksum || length !== size) throw new Error("The checksum differs.");
  yield* pieces;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]!) & 0xff]!;
  return ~crc >>> 0;
}
