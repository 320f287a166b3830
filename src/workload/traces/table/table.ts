import type { TimeUnit } from "../../../../machines/setup.ts";
import { LIMITS } from "../../../base/limits.ts";
import { quoted } from "../../../base/printable.ts";
import type { Format } from "../formats.ts";
import { BadRow, type JobRecord, type Reading, type Understanding } from "../reading.ts";
import { Row } from "../row.ts";
import { ROLES } from "../vocabulary.ts";
import { Conventions } from "./conventions.ts";
import { readMachines } from "./machines.ts";
import { elapsed } from "./numbers.ts";
import { PlainRows } from "./plain-rows.ts";
import { type Columns, findColumns, listNames, plainName, requireColumns, type UsualNames } from "./roles.ts";
import { type TimeColumn, Times, valueText } from "./times.ts";

/** How many fields may wait for a value that shows what 03/04/2026 or 1,234 means. */
const MOST_HELD_FIELDS = 3_000_000;
/** In memory, a field costs about as much as this many characters. */
const FIELD_CHARACTERS = 32;

export interface TableKind {
  readonly format: Format;
  readonly usualNames: UsualNames;
  /** Undefined for JSON. */
  readonly delimiter?: string;
  /** The unit of plain numbers, if the format fixes it. */
  readonly unit?: TimeUnit;
}

/** Turns rows under named columns into jobs, whatever file they came from. */
export class Table {
  readonly columns: Columns;
  private readonly conventions: Conventions;
  private readonly plainRows: PlainRows | undefined;
  private times: Times | undefined;
  private held: { cells: string[]; line: number }[] = [];
  private heldFields = 0;

  constructor(
    private names: readonly string[],
    private readonly kind: TableKind,
    private readonly reading: Reading,
  ) {
    this.columns = findColumns(names, kind.usualNames, reading);
    requireColumns(names, this.columns, reading);
    this.conventions = new Conventions(reading, kind.delimiter);
    const used = Object.values(this.columns).filter((column) => column >= 0);
    const isSimple =
      (["group", "processors", "requested", "user", "start", "wait"] as const).every(
        (role) => this.columns[role] < 0,
      ) && !reading.options.weights;
    if (kind.delimiter !== undefined && isSimple && new Set(used).size === used.length) {
      this.plainRows = new PlainRows(this.columns, names.length, kind.delimiter, reading);
    }
  }

  /** Takes a longer list of names, as when a JSON record has a key that none before it had. */
  widen(names: readonly string[]): void {
    this.names = names;
    const found = findColumns(names, this.kind.usualNames, this.reading);
    for (const role of ["id", "weight", "machines", "processors"] as const) {
      if (this.columns[role] < 0) this.columns[role] = found[role];
    }
  }

  take(row: Row): void {
    let outcome: JobRecord | string | BadRow;
    try {
      outcome = this.parse(row);
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      outcome = error;
    }
    if (this.conventions.isInDoubt || this.held.length > 0) this.hold(row);
    else if (typeof outcome === "string") this.reading.skip(outcome);
    else if (outcome instanceof BadRow) this.reading.refuse(outcome, row.line);
    else this.reading.add(outcome, row.line);
  }

  /** A `ShortCut` that stands in for splitting a row and `take`. */
  takePlain(text: string, start: number, line: number): number {
    if (!this.plainRows || !this.times?.needsNoConversion || this.held.length > 0) return start;
    return this.plainRows.take(text, start, line, this.conventions.isPoint);
  }

  finish(): Understanding {
    this.release();
    const used = ROLES.filter((role) => this.columns[role] >= 0);
    const nameOf = (column: number): string => this.names[column] || `column ${column + 1}`;
    const columns = Object.fromEntries(used.map((role) => [role, nameOf(this.columns[role])]));
    const others = this.names.filter(
      (name, i) => name !== "" && !used.some((role) => this.columns[role] === i),
    );
    if (others.length > 0 || used.some((role) => plainName(columns[role]!) !== role)) {
      const taken = used.map((role) => `${role} from ${quoted(columns[role]!)}`).join(", ");
      const difference = columns.end === undefined ? "" : " Size is end minus start.";
      const unused =
        others.length > 0 && this.kind.format !== "sacct" ? ` Not used: ${listNames(others)}.` : "";
      this.reading.notice(`Took ${taken}.${difference}${unused}`);
    }
    this.conventions.report();
    this.times?.report();
    return { format: this.kind.format, columns, unit: this.times?.unit ?? this.kind.unit };
  }

  private hold(row: Row): void {
    const cells = row.cells();
    this.reading.defer();
    this.held.push({ cells, line: row.line });
    for (const cell of cells) this.heldFields += 1 + cell.length / FIELD_CHARACTERS;
    if (!this.conventions.isInDoubt || this.heldFields > MOST_HELD_FIELDS) this.release();
  }

  private release(): void {
    this.conventions.settle();
    const row = new Row();
    const { held } = this;
    [this.held, this.heldFields] = [[], 0];
    for (const { cells, line } of held) this.take(row.fill(cells, line));
  }

  /** The row's job, or why it has none. */
  private parse(row: Row): JobRecord | string {
    const { columns, reading } = this;
    this.times ??= new Times(this.names, columns, row, this.conventions, reading, this.kind.unit);
    const release = this.times.read(row, this.times.release);
    const size = columns.size >= 0 ? this.size(row, this.times) : this.difference(row, this.times);
    if (typeof size === "string") return size;
    if (release === undefined) {
      throw new BadRow(`${quoted(this.times.release.name)} has no value.`, "Give the job a release time.");
    }
    return {
      id: row.isEmpty(columns.id) ? reading.records + 1 : row.id(columns.id),
      release,
      size,
      weight: this.weight(row),
      machines: this.machines(row),
      processors: Math.ceil(this.number(row, columns.processors, "processors") ?? 1),
      requested: this.optional(row, this.times, this.times.requested),
      user: valueText(row, columns.user),
      recordedStart: this.recordedStart(row, this.times, release),
    };
  }

  private recordedStart(row: Row, times: Times, release: number): number | undefined {
    if (this.columns.start >= 0 && this.columns.start !== this.columns.release)
      return this.optional(row, times, times.start);
    const wait = this.optional(row, times, times.wait);
    return wait === undefined ? undefined : release + wait;
  }

  /** A time that a job can do without, such as a limit of UNLIMITED. */
  private optional(row: Row, times: Times, column: TimeColumn): number | undefined {
    try {
      return times.read(row, column);
    } catch (error) {
      if (error instanceof BadRow) return undefined;
      throw error;
    }
  }

  private size(row: Row, times: Times): number | string {
    const size = times.read(row, times.size);
    if (size === undefined) return "no-size";
    if (size >= 0) return size;
    const problem = `${quoted(times.size.name)} is ${row.cell(times.size.index)}, but a size cannot be negative.`;
    throw new BadRow(problem, "Correct it.", "negative-size");
  }

  private difference(row: Row, times: Times): number | string {
    const start = times.read(row, times.start);
    const end = times.read(row, times.end);
    if (start === undefined) return "never-ran";
    if (end === undefined) return "still-running";
    if (end >= start) return elapsed(start, end);
    const [from, to] = [times.start, times.end].map(({ index }) => row.cell(index));
    throw new BadRow(`The job ends (${to}) before it starts (${from}).`, "Correct it.", "negative-size");
  }

  private weight(row: Row): number {
    const column = this.columns.weight;
    if (this.reading.options.weights) return this.reading.weightFor(row.cell(column));
    const weight = this.number(row, column, "weight") ?? 1;
    if (weight === 0 || (weight >= LIMITS.leastWeight && weight <= LIMITS.greatestWeight)) return weight;
    throw new BadRow(
      `${quoted(this.names[column]!)} is ${weight}, but a weight is 0, or from ${LIMITS.leastWeight} to 1e18.`,
      "Correct it, map the values with --weights, or do without them: --columns weight=none.",
    );
  }

  private machines(row: Row): JobRecord["machines"] {
    const { machines, group } = this.columns;
    if (!row.isEmpty(machines)) return readMachines(row, machines, this.reading.groups);
    const partition = row.cell(group);
    return partition === "" ? undefined : this.reading.groupFor(partition);
  }

  private number(row: Row, column: number, role: "weight" | "processors"): number | undefined {
    if (row.isEmpty(column)) return undefined;
    const plain = row.plainNumber(column, this.conventions.isPoint);
    if (Number.isFinite(plain)) return plain;
    const text = valueText(row, column);
    if (text === undefined) return undefined;
    // sacct shortens 2048 to 2K.
    const isShortened = role === "processors" && text.endsWith("K");
    const value = this.conventions.numbers.read(isShortened ? text.slice(0, -1) : text, row.line);
    if (Number.isFinite(value)) return isShortened ? value * 1024 : value;
    const mapping =
      role === "weight" ? `Map such values to numbers, as in --weights ${quoted(`${text}=2`)}` : "Correct it";
    const remedy =
      this.conventions.conflict(text) ?? `${mapping}, or do without them: --columns ${role}=none.`;
    throw new BadRow(
      `${quoted(this.names[column]!)} is ${quoted(text)}, which is not a number here.`,
      remedy,
    );
  }
}
