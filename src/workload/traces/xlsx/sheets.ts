import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { inflate } from "../../../io/packed/zip.ts";
import { zipEntries } from "../../../io/packed/zip-directory.ts";
import { concatBytes } from "../../../io/source.ts";
import { pastLimit } from "../../columns.ts";

const DAY_MS = 86_400_000;

/** A number is kept as its digits, since an id may have more than a double holds. */
export type Cell = string | boolean | Date | { readonly digits: string } | null;

export interface Sheet {
  readonly sheet: string;
  readonly data: Cell[][];
}

type Parts = Record<string, Uint8Array>;

export async function sheetsOf(archive: Uint8Array): Promise<Sheet[]> {
  const parts = xmlParts(archive);
  const sheets = await parse(parts);
  await roundDates(sheets, parts);
  return sheets;
}

/** Unpacks the workbook's XML. This is not left to the library, so that sizes and checksums are checked. */
function xmlParts(archive: Uint8Array): Parts {
  const entries = zipEntries(archive).filter(({ name }) => /\.xml(\.rels)?$/.test(name));
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.workbookBytes) {
    const problem = `This workbook unpacks to more than ${LIMITS.workbookBytes / 2 ** 20} MiB, which is the limit.`;
    throw new InputError(problem, "Save the sheet as CSV.");
  }
  const parts = Object.fromEntries(entries.map((entry) => [entry.name, concatBytes([...inflate(entry)])]));
  if (Object.values(parts).reduce((sum, part) => sum + area(part), 0) > LIMITS.heldCells)
    throw pastLimit(LIMITS.heldCells, "cells in the workbook, empty ones included");
  return withPlainDateSystem(parts);
}

/** The standard allows `true` and `1` for the date system of 1904, and the library knows only `1`. */
function withPlainDateSystem(parts: Parts): Parts {
  for (const name of Object.keys(parts).filter((path) => path.endsWith("workbook.xml"))) {
    const text = new TextDecoder()
      .decode(parts[name])
      .replace(/\bdate1904\s*=\s*["']true["']/, 'date1904="1"');
    parts[name] = new TextEncoder().encode(text);
  }
  return parts;
}

/** The library fills in every cell up to the furthest value, however few there are. */
function area(part: Uint8Array): number {
  let [rows, columns] = [0, 1];
  const text = new TextDecoder().decode(part);
  // Other parts, such as the theme, have `r` attributes that are not row numbers.
  if (!text.includes("sheetData")) return 0;
  for (const [, letters, row, closes] of text.matchAll(/ r=["']([A-Z]*)(\d+)["'][^<>/]{0,200}(\/?)/g)) {
    rows = Math.max(rows, Number(row));
    if (!closes)
      columns = Math.max(
        columns,
        [...letters!].reduce((place, letter) => place * 26 + letter.charCodeAt(0) - 64, 0),
      );
  }
  return rows * columns;
}

function parse(parts: Parts): Promise<Sheet[]> {
  const stored = zipSync(parts, { level: 0 });
  return readWorkbook(stored.buffer as ArrayBuffer, { parseNumber: (digits) => ({ digits }) }) as Promise<
    Sheet[]
  >;
}

/** A date is stored as a fraction of days, which the library rounds down, so that 10:00 may come out as 09:59:59.999. */
async function roundDates(sheets: readonly Sheet[], parts: Parts): Promise<void> {
  const hasFraction = (cell: Cell): boolean => cell instanceof Date && cell.getUTCMilliseconds() % 999 !== 0;
  const needsDigits = sheets.some(({ data }) => data.some((row) => row.some(hasFraction)));
  const plain = needsDigits ? await parse(withoutStyles(parts)) : undefined;
  for (const [i, { data }] of sheets.entries()) {
    for (const [row, cells] of data.entries()) {
      for (const [column, cell] of cells.entries()) {
        if (cell instanceof Date && wasRoundedDown(cell, plain?.[i]?.data[row]?.[column]))
          cell.setTime(cell.getTime() + 1);
      }
    }
  }
}

function wasRoundedDown(date: Date, plain: Cell | undefined): boolean {
  const days = Number(Object(plain).digits);
  const milliseconds = Number.isNaN(days) ? 0 : Math.round(days * DAY_MS) % 1000;
  return (date.getUTCMilliseconds() + 1) % 1000 === milliseconds;
}

/** A date is a number with a date style, so without styles the library returns its exact digits. */
function withoutStyles(parts: Parts): Parts {
  const plain = (part: Uint8Array): Uint8Array =>
    new TextEncoder().encode(new TextDecoder().decode(part).replace(/ s=["']\d+["']/g, ""));
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, plain(part)]));
}
