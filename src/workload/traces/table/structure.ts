import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { quoted } from "../../../base/printable.ts";
import { TIME_ROLES } from "../option-values.ts";
import { Row } from "../row.ts";
import { splitter, WHITESPACE } from "../split.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import { splitUnit } from "./names.ts";
import { unitNamed } from "./numbers.ts";
import { findRoles, hasTimes } from "./roles.ts";

const DELIMITERS = [",", "\t", ";", "|", WHITESPACE];
/** How far down a header is looked for, in lines with something on them. */
const SEARCHED_LINES = 200;
/** The dashes under the header of a fixed-width table. */
const RULE = /^ *-{2,}( +-+)+ *$/;

/** Where a text table starts, and how its fields are separated. */
export interface TableStructure {
  readonly delimiter: string;
  /** The columns' names, which are all empty if the file has no header and the options give none. */
  readonly names: readonly string[];
  /** The header's line, or 0. */
  readonly headerLine: number;
  /** Whether lines above the header were left out. */
  readonly hasPreamble?: boolean;
  /** Lines up to this one hold no records. */
  readonly lastHeadingLine: number;
  /** For a fixed-width table, its line of dashes. */
  readonly rule?: string;
  /** The first record, as far as it can be told. */
  readonly sample: readonly string[];
}

interface Line {
  readonly text: string;
  readonly number: number;
}

/** One line, as one delimiter would split it. */
interface Candidate {
  readonly place: number;
  readonly delimiter: string;
  readonly cells: string[];
}

export function findStructure(head: string, builder: TraceBuilder): TableStructure {
  const lines = head
    .split("\n", 10_000)
    .map((text, i) => ({ text, number: i + 1 }))
    .filter(({ text }) => /[^\s,;|"]/.test(text) && !text.startsWith("```"))
    .slice(0, SEARCHED_LINES);
  const declared = /^"?sep=(.)/i.exec(lines[0]?.text ?? "")?.[1];
  const declaredLine = declared ? lines.shift()!.number : 0;
  const chosen = chosenDelimiter(builder) ?? declared;
  const delimiters = chosen ? [chosen] : DELIMITERS;
  if (lines.length === 0) throw new InputError("The file is empty.", "Check the command that wrote it.");
  const splits = (place: number): Candidate[] =>
    delimiters.map((delimiter) => ({ place, delimiter, cells: cellsOf(lines[place], delimiter) }));

  const { header: given } = builder.options;
  const header = given ? undefined : findHeader(lines, splits, builder);
  if (header) return underHeader(header, lines, builder);

  const first = Math.max(
    0,
    lines.findIndex(({ text }) => !text.startsWith("#")),
  );
  const { delimiter, cells } = widest(splits(first), given?.length);
  const names = given?.map((name) => name.trim()) ?? cells.map(() => "");
  return { delimiter, names, headerLine: 0, lastHeadingLine: declaredLine, sample: cells };
}

function chosenDelimiter({ options: { delimiter, format } }: TraceBuilder): string | undefined {
  if (delimiter === undefined) return format === "tsv" ? "\t" : undefined;
  const character = delimiter === "space" ? WHITESPACE : /^(tab|\\t)$/.test(delimiter) ? "\t" : delimiter;
  if (character.length === 1 && !/["\n]/.test(character)) return character;
  throw new InputError(`${quoted(delimiter)} cannot separate fields.`, "Give one character, tab or space.");
}

function cellsOf(line: Line | undefined, delimiter: string): string[] {
  const row = new Row();
  splitter(delimiter, { quotes: true })(row, `${line?.text.slice(0, LIMITS.columns - 1) ?? ""}\n`, 0, true);
  return row.cells();
}

/** Spaces split almost anything, so they count only where no other delimiter does. */
function widest(candidates: readonly Candidate[], expected = Number.POSITIVE_INFINITY): Candidate {
  const score = ({ delimiter, cells: { length } }: Candidate): number =>
    length === expected ? Number.POSITIVE_INFINITY : delimiter === WHITESPACE ? 1.5 : length;
  return candidates.reduce((best, candidate) => (score(candidate) > score(best) ? candidate : best));
}

export const isValue = (cell: string): boolean => /^[-+]?\.?\d[\d\s.,:/TZe+-]*$/.test(cell);

/**
 * Finds the line that names a release and a size or, if there is none, the likeliest line of words above the
 * first values.
 */
function findHeader(
  lines: readonly Line[],
  splits: (place: number) => Candidate[],
  builder: TraceBuilder,
): Candidate | undefined {
  let likeliest: Candidate | undefined;
  let hasSeenValues = false;
  for (let place = 0; place < lines.length; place++) {
    const candidates = splits(place);
    const next = splits(place + 1);
    if (RULE.test(lines[place + 1]?.text ?? "")) return { ...candidates.at(-1)!, delimiter: WHITESPACE };

    // A title or a pasted command can hold the same words as a header, but the next line does not split as it does.
    const fits = ({ cells, delimiter }: Candidate, i: number): boolean => {
      const { length } = next[i]!.cells;
      return place + 1 === lines.length || (delimiter === WHITESPACE ? length === cells.length : length > 1);
    };
    const named = candidates.filter(
      (candidate, i) => fits(candidate, i) && namesTimes(candidate.cells, builder),
    );
    if (named.length > 0) return widest(named);

    const line = widest(candidates);
    const width = (candidate: Candidate | undefined): number => candidate?.cells.filter(Boolean).length ?? 0;
    if (line.cells.some(isValue)) hasSeenValues ||= width(line) >= width(likeliest) && width(line) > 1;
    else if (!hasSeenValues && (!likeliest || rank(line) >= rank(likeliest))) likeliest = line;
  }
  return likeliest;
}

function rank({ delimiter, cells }: Candidate): number {
  return delimiter === WHITESPACE ? 1 : cells.filter(Boolean).length;
}

function namesTimes(cells: readonly string[], builder: TraceBuilder): boolean {
  const { columns } = findRoles(cells, builder);
  const isName = (column: number): boolean => column < 0 || /^[^\p{L}\d]*\p{L}/u.test(cells[column]!);
  const isMostlyWords = cells.filter(isValue).length < cells.length / 3;
  return (
    hasTimes(columns) &&
    isMostlyWords &&
    [columns.release, columns.size < 0 ? columns.end : columns.size].every(isName)
  );
}

function underHeader(
  { place, delimiter, cells }: Candidate,
  lines: readonly Line[],
  builder: TraceBuilder,
): TableStructure {
  const header = lines[place]!;
  const next = lines[place + 1];
  if (place > 0) builder.notice(`The header is on line ${header.number}; the lines above it were left out.`);
  const found = {
    delimiter,
    headerLine: header.number,
    hasPreamble: place > 0,
    sample: cellsOf(next, delimiter),
  };
  if (next && RULE.test(next.text)) {
    const ends = [...next.text.matchAll(/-+ ?/g)].map(({ index, 0: { length } }) => index + length);
    const sliced = ends.map((end, i) => header.text.slice(ends[i - 1], end).trim());
    const names = cells.length === ends.length ? cells : sliced;
    return { ...found, names, lastHeadingLine: next.number, rule: next.text };
  }

  // NumPy writes the header as a comment, so a leading # is no column.
  const names = delimiter === WHITESPACE && cells[0] === "#" ? cells.slice(1) : cells;
  const units = found.sample.map((cell) => unitNamed(cell.replace(/^[([]|[)\]]$/g, "")));
  if (next && units.some(Boolean) && !found.sample.some((cell) => /\d/.test(cell))) {
    const { columns } = findRoles(names, builder);
    const isTimed = (i: number): boolean =>
      units[i] !== undefined && !splitUnit(names[i]!)[1] && TIME_ROLES.some((role) => columns[role] === i);
    const timed = names.map((name, i) => (isTimed(i) ? `${name} (${units[i]})` : name));
    return { ...found, names: timed, lastHeadingLine: next.number };
  }
  return { ...found, names, lastHeadingLine: header.number };
}
