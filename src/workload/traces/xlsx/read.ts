import { formatDate } from "../../../base/dates.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/printable.ts";
import type { ByteSource } from "../../../io/source.ts";
import { damaged } from "../../../io/unpack.ts";
import type { TextReader } from "../text-trace.ts";
import { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { type Cell, type Sheet, sheetsOf } from "./sheets.ts";

/** This many rows are enough to tell whether a sheet holds jobs. */
const TRIED_ROWS = 300;
const ROWS_PER_CHUNK = 1000;
/** Day 0 in the two date systems. A length of time comes as a date soon after it. */
const [DAY_ZERO, MAC_DAY_ZERO, FIRST_DATE] = [
  Date.UTC(1899, 11, 30),
  Date.UTC(1904, 0, 1),
  Date.UTC(1908, 0, 1),
];

/** An Excel workbook. Its sheet of jobs is read as text, so titles, totals and units are dealt with as in a CSV file. */
export async function readWorkbook(
  archive: Uint8Array,
  builder: TraceBuilder,
  readText: TextReader,
): Promise<TraceMetadata> {
  const all = await sheetsOf(archive).catch((error) => Promise.reject(damaged("workbook", error)));
  const sheets = all.filter(({ data }) => data.length > 0);
  if (sheets.length === 0)
    throw new InputError("Every sheet of this workbook is empty.", "Check that it is the right file.");

  const chosen = (await firstWithJobs(sheets, builder, readText)) ?? sheets.reduce(longer);
  const others = sheets.filter((sheet) => sheet !== chosen).map(({ sheet }) => quoted(sheet));
  if (others.length > 0)
    builder.notice(
      `Read the sheet ${quoted(chosen.sheet)}, and not ${others.join(", ")}. To read another, move it to the front.`,
    );
  return { ...(await readText(asText(chosen.data, builder), builder)), format: "xlsx" };
}

const longer = (a: Sheet, b: Sheet): Sheet => (b.data.length > a.data.length ? b : a);

async function firstWithJobs(
  sheets: readonly Sheet[],
  { file, options }: TraceBuilder,
  readText: TextReader,
): Promise<Sheet | undefined> {
  for (const sheet of sheets) {
    // Bad rows are skipped in the trial, so that a sheet of jobs with one is still chosen and its error reported.
    const trial = new TraceBuilder(file, { ...options, skipBadRows: true });
    try {
      await readText(asText(sheet.data.slice(0, TRIED_ROWS), trial), trial);
      if (trial.records > 0) return sheet;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** Writes a sheet as tab-separated text with a line for each row, so that an error's line number is its row number. */
function asText(rows: readonly Cell[][], { file, options }: TraceBuilder): ByteSource {
  const mark = options.decimal === "comma" ? "," : ".";
  const line = (row: Cell[]): string => `${row.map((cell) => textOf(cell, mark)).join("\t")}\n`;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const encoder = new TextEncoder();
    // The byte-order mark overrules any --encoding.
    yield encoder.encode("\ufeff");
    for (let start = 0; start < rows.length; start += ROWS_PER_CHUNK) {
      const some = rows.slice(start, start + ROWS_PER_CHUNK);
      yield encoder.encode(some.map(line).join(""));
    }
  }
  return { name: file, chunks: chunks() };
}

function textOf(cell: Cell, mark: string): string {
  if (cell === null || typeof cell === "boolean") return String(cell ?? "");
  if (cell instanceof Date) return timeText(cell.getTime());
  if (typeof cell !== "string") return numberText(cell.digits).replace(".", mark);
  const text = cell.replace(/[\t\r\n]+/g, " ");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

function numberText(digits: string): string {
  const text = /^-?\d+$/.test(digits) ? digits : String(Number(digits));
  // In a table whose text uses a decimal comma, 1.234 would be read as 1234. A fourth decimal prevents that.
  return /\.\d{3}$/.test(text) ? `${text}0` : text;
}

function timeText(time: number): string {
  if (Number.isNaN(time)) return "#VALUE!";
  if (time >= FIRST_DATE) return formatDate(time / 1000).replace(/ 00:00:00$/, "");
  const length = time - (time >= MAC_DAY_ZERO ? MAC_DAY_ZERO : DAY_ZERO);
  if (length < 0) return `${length} ms`;
  return `${Math.floor(length / 3_600_000)}:${formatDate(length / 1000).slice("1970-01-01 00:".length)}`;
}
