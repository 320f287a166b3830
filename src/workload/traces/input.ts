import { InputError, located } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { markedEncoding } from "../../io/encoding.ts";
import { pastLimit } from "../columns.ts";
import { Row } from "./row.ts";
import { NEEDS_MORE, type Splitter } from "./split.ts";

/** Binary files that users may take for a trace, each known by its first bytes in hexadecimal. */
const BINARY_FORMATS: readonly [opening: RegExp, what: string, remedy: string][] = [
  [
    /^d0cf11e0/,
    "an Excel workbook of the old kind (xls), or one with a password",
    "Save the sheet as xlsx or CSV.",
  ],
  [/^(1f8b08|425a683.314159|fd377a585a|28b52ffd)/, "compressed twice", "Unpack it once."],
  [/^(377abcaf271c|526172211a07)/, "a 7z or RAR archive", "Unpack it, and name the trace inside."],
  [/^04224d18/, "compressed with LZ4", "Unpack it with unlz4."],
  [/^(4152524f5731|4f626a01|89484446)/, "an Arrow, Avro or HDF5 file", "Export the table as Parquet or CSV."],
  [/^53514c69746520666f726d6174203300/, "an SQLite database", "Export the table as CSV."],
  [
    /^(25504446|89504e47|ffd8ff|47494638)/,
    "not a trace but a PDF or a picture",
    "Name a file that lists jobs.",
  ],
  [/^.{514}7573746172(00|2020)/, "a tar archive", "Unpack it, and name the trace inside."],
];

/** Passes the bytes on, and throws if they are not text or there are too many. */
export async function* checkedText(
  chunks: AsyncIterable<Uint8Array>,
  opening: Uint8Array,
  encoding: string | undefined,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    if (total === 0 && encoding === undefined) refuseBinary(opening.subarray(0, 512));
    total += chunk.length;
    if (total > LIMITS.traceBytes) throw pastLimit(LIMITS.traceBytes, "bytes");
    yield chunk;
  }
}

function refuseBinary(opening: Uint8Array): void {
  const hex = Array.from(opening, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const known = BINARY_FORMATS.find(([pattern]) => pattern.test(hex));
  if (known) throw new InputError(`This is ${known[1]}, which Flowshed does not read.`, known[2]);
  const controls = opening.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  if (controls > opening.length / 32 + 2 && !markedEncoding(opening)) {
    throw new InputError(
      "This is not a text file.",
      "docs/formats.md lists the formats that Flowshed reads.",
    );
  }
}

function tooLong(line: number): InputError {
  const problem = `This record is longer than ${LIMITS.lineBytes / 2 ** 20} MiB, which is the limit.`;
  return new InputError(problem, "Look for a quote or bracket that is never closed.", { line });
}

/**
 * Offers `take` the text as it comes. It returns how much it used, and the rest is offered again with more.
 * The last offer ends in a line break. Errors get the line that `take` has reached.
 */
export async function consume(
  chunks: AsyncIterable<string>,
  take: (text: string, isLast: boolean) => number,
  line: () => number,
): Promise<void> {
  let pieces: string[] = [];
  let [length, unused] = [0, 0];

  function offer(isLast: boolean): void {
    const text = pieces.join("");
    const used = located(
      () => take(text, isLast),
      () => ({ line: line() }),
    );
    pieces = [text.slice(used)];
    length = unused = pieces[0]!.length;
    if (unused > LIMITS.lineBytes) throw tooLong(line());
  }

  for await (const chunk of chunks) {
    pieces.push(chunk);
    length += chunk.length;
    // An unfinished record is scanned again on each offer. Waiting until the text has doubled keeps that cost linear.
    if (length >= 2 * unused || length > LIMITS.lineBytes) offer(false);
  }
  pieces.push("\n");
  offer(true);
}

/** Deals with the one line at `start` and returns where the next starts, or declines and returns `start`. */
export type FastPath = (text: string, start: number, line: number) => number;

/** Calls `take` for each row that is not blank and that `fastPath` declines. Errors get the row's line. */
export async function eachRow(
  chunks: AsyncIterable<string>,
  split: Splitter,
  take: (row: Row) => void,
  fastPath?: FastPath,
): Promise<void> {
  const row = new Row();
  row.line = 1;

  function takeRows(offered: string, isLast: boolean): number {
    const text = offered.slice(0, offered.lastIndexOf("\n") + 1);
    let start = 0;
    while (start < text.length) {
      let next = fastPath ? fastPath(text, start, row.line) : start;
      if (next === start) {
        next = split(row, text, start, isLast);
        if (next === NEEDS_MORE) break;
        const { breaks } = row;
        if (!row.isBlank()) take(row);
        row.line += breaks;
      }
      row.line++;
      start = next;
    }
    return start;
  }

  await consume(chunks, takeRows, () => row.line);
}
