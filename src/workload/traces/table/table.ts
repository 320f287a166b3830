import type { TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { type Columns, type Format, ROLES, type Role } from "../option-values.ts";
import { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { JobRecord, TraceMetadata } from "../types.ts";
import { type RowTest, Where } from "../where.ts";
import { Attributes } from "./attributes.ts";
import { Conventions } from "./conventions.ts";
import type { Dialect } from "./dialects.ts";
import { noticeColumns, noticeTimingCounts, noticeUnits, sourcesOf, type TimingCounts } from "./notices.ts";
import { PlainRows } from "./plain-rows.ts";
import { requireRoles } from "./require-roles.ts";
import { findRoles, type Roles } from "./roles.ts";
import { type RowReviser, rowReviser } from "./rules.ts";
import { timeColumnsOf } from "./time-columns.ts";
import { Times } from "./times.ts";
import { type JobTimes, Timing } from "./timing.ts";

/** The most fields that are held while waiting for a value that shows what 03/04/2026 or 1,234 means. */
const MOST_HELD_FIELDS = 3_000_000;
/** In memory, a field costs about as much as this many characters. */
const FIELD_CHARACTERS = 32;
/** The only roles that `PlainRows` can read. */
const PLAIN_ROLES: readonly Role[] = ["id", "release", "size", "weight", "machines"];

export interface TableKind {
  readonly format: Format;
  /** Undefined for a format such as JSON, whose numbers always have a decimal point. */
  readonly delimiter?: string;
  /** If this is left out, the dialect is recognised from the columns. */
  readonly dialect?: Dialect;
}

/** What a row turns into: a job, the cause for skipping it, or an error. */
type Outcome = (JobRecord & JobTimes) | string | InputError;

/**
 * Turns rows under named columns into jobs, whatever file they came from.
 *
 * `findRoles` says what each column means. For each row, `Timing` then works out the release and the size, from values
 * that `Times` reads, and `Attributes` reads the rest. Rows are held back while `Conventions` cannot tell what
 * 03/04/2026 or 1,234 means. The jobs go to the `TraceBuilder`, and notices.ts tells the user of these choices.
 */
export class Table {
  private roles: Roles;
  private attributes: Attributes;
  private revise: RowReviser;
  private timing: Timing | undefined;
  private readonly conventions: Conventions;
  private readonly isJob: RowTest;
  private readonly isWanted: RowTest;
  private plainRows: PlainRows | undefined;
  /** The table's unit when the fast path was made. A later date or duration may yet give it one. */
  private plainUnit: TimeUnit | undefined;
  private readonly timingCounts: TimingCounts = { held: 0, countedWait: 0 };
  private held: { cells: string[]; line: number }[] = [];
  private heldFields = 0;

  constructor(
    names: readonly string[],
    private readonly kind: TableKind,
    private readonly builder: TraceBuilder,
  ) {
    this.roles = findRoles(names, builder, kind.dialect);
    requireRoles(this.roles, builder);
    this.conventions = new Conventions(builder, kind.delimiter);
    this.attributes = new Attributes(this.roles, this.conventions, builder);
    this.revise = rowReviser(this.roles.header, this.roles.dialect);
    this.isWanted = builder.where.on(this.names, undefined, this.columns);
    // A --where on the same column overrides the dialect's own filter.
    const only = Object.entries(this.roles.dialect?.only ?? {}).filter(
      ([name]) => !builder.where.names(name),
    );
    this.isJob = new Where(Object.fromEntries(only)).on(names);
    builder.useOption("columns");
  }

  get columns(): Columns {
    return this.roles.columns;
  }

  /** The names that it was given, and then those of the columns that its dialect derives. */
  get names(): readonly string[] {
    return this.roles.header.names;
  }

  /** Takes a longer list of names, as when a JSON record has a key that none before it had. */
  widen(names: readonly string[]): void {
    const { roles: earlier, builder, conventions } = this;
    const found = findRoles(names, builder, earlier.dialect);
    const columns = { ...found.columns, release: earlier.columns.release, size: earlier.columns.size };
    for (const role of ROLES) if (earlier.columns[role] >= 0) columns[role] = earlier.columns[role];
    this.roles = { ...earlier, header: found.header, columns };
    this.attributes = new Attributes(this.roles, conventions, builder);
    this.revise = rowReviser(found.header, earlier.dialect);
    if (!this.timing || ROLES.every((role) => columns[role] === earlier.columns[role])) return;
    this.timing = new Timing(this.roles, timeColumnsOf(this.roles, builder.options.units), this.timing.times);
  }

  take(row: Row): void {
    const { conventions, builder } = this;
    const { guesses } = conventions;
    const outcome = this.outcomeOf(row);
    // A row with an ambiguous value is read again later, even if another of its own values settles the notation.
    if (conventions.guesses > guesses || this.held.length > 0) this.hold(row);
    else if (typeof outcome === "string") builder.skip(outcome);
    else if (outcome instanceof InputError) builder.refuse(outcome, row.line);
    else {
      if (outcome.wasHeld) this.timingCounts.held++;
      if (outcome.countedWait) this.timingCounts.countedWait++;
      builder.add(outcome, row.line);
    }
  }

  /** A `FastPath` that stands in for splitting a row and `take`. */
  takePlain(text: string, start: number, line: number): number {
    if (!this.plainRows || this.held.length > 0 || this.timing!.times.unit !== this.plainUnit) return start;
    return this.plainRows.take(text, start, line, this.conventions.isPoint);
  }

  finish(): TraceMetadata {
    this.flushHeld();
    const { roles, kind, timing, builder } = this;
    noticeColumns(roles, kind.dialect !== undefined, builder);
    this.conventions.report();
    if (timing) {
      noticeUnits(timing.columns, timing.times.unit, builder);
      noticeTimingCounts(this.timingCounts, timing.columns, builder);
    }
    const { units } = roles.dialect ?? {};
    const unit = timing?.times.unit ?? (typeof units === "string" ? units : undefined);
    return { format: kind.format, columns: sourcesOf(roles, builder), unit };
  }

  private hold(row: Row): void {
    const cells = row.cells();
    this.builder.defer();
    this.held.push({ cells, line: row.line });
    for (const cell of cells) this.heldFields += 1 + cell.length / FIELD_CHARACTERS;
    if (!this.conventions.isAmbiguous || this.heldFields > MOST_HELD_FIELDS) this.flushHeld();
  }

  private flushHeld(): void {
    this.conventions.settle();
    const row = new Row();
    const { held } = this;
    [this.held, this.heldFields] = [[], 0];
    for (const { cells, line } of held) this.take(row.fill(cells, line));
  }

  private outcomeOf(given: Row): Outcome {
    const row = this.revise(given);
    if (typeof row === "string") return row;
    if (!this.isJob(row)) return "not-a-job";
    if (this.roles.dialect?.steps?.test(row.cell(this.columns.id))) return "job-step";
    let outcome: Outcome;
    try {
      outcome = this.parse(row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcome = error;
    }
    // A row that the user does not want is still read, as it may show how dates and numbers are written.
    return this.isWanted(row) ? outcome : "not-selected";
  }

  private parse(row: Row): Outcome {
    const { attributes } = this;
    const times = (this.timing ?? this.begin(row)).of(row, attributes.state(row));
    if (typeof times === "string") return times;
    return {
      id: attributes.id(row),
      release: times.release,
      size: times.size,
      weight: attributes.weight(row),
      machines: attributes.machines(row),
      processors: attributes.processors(row),
      requested: times.requested,
      user: attributes.user(row),
      recordedStart: times.recordedStart,
      wasHeld: times.wasHeld,
      countedWait: times.countedWait,
    };
  }

  /**
   * Sets up the reading of times, which waits for the first row because the table's unit depends on how that row
   * writes them.
   */
  private begin(first: Row): Timing {
    const { roles, kind, builder } = this;
    const { header, columns } = roles;
    const timeColumns = timeColumnsOf(roles, builder.options.units);
    const day = header.named("date day")[0] ?? -1;
    const times = new Times(timeColumns, first, day, this.conventions, builder);
    if (roles.dialect) times.unit ??= "s";
    this.timing = new Timing(roles, timeColumns, times);

    const { weights, where, dateOrder } = builder.options;
    const used = ROLES.filter((role) => columns[role] >= 0);
    const isPlain =
      used.every((role) => PLAIN_ROLES.includes(role)) &&
      new Set(used.map((role) => columns[role])).size === used.length &&
      !(roles.sum ?? roles.dialect ?? weights ?? where ?? dateOrder) &&
      roles.otherSize < 0 &&
      [timeColumns.release, timeColumns.size].every((column) => times.isVerbatim(column));
    this.plainUnit = times.unit;
    if (isPlain && kind.delimiter !== undefined)
      this.plainRows = new PlainRows(columns, header.names.length, kind.delimiter, builder);
    return this.timing;
  }
}
