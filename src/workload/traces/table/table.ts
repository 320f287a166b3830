import { InputError } from "../../../base/errors.ts";
import type { Columns, Format } from "../option-values.ts";
import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { type RowTest, Where } from "../where.ts";
import { Conventions } from "./conventions.ts";
import type { Dialect } from "./dialect.ts";
import { HeldRows } from "./held-rows.ts";
import { Nesting } from "./nesting.ts";
import { noticeColumns, noticeLookalikes, noticeUnits, sourcesOf } from "./notices.ts";
import { Oddities } from "./oddities.ts";
import { isPlain, PlainRows } from "./plain-rows.ts";
import { requireRoles } from "./require-roles.ts";
import { findRoles } from "./roles.ts";
import { type RowJob, RowReader, type SkippedRow } from "./row-reader.ts";
import { sourceText } from "./source-text.ts";
import { Steps } from "./steps.ts";
import { timeColumnsOf, unitIn } from "./time-columns.ts";
import { isUndatedTotal } from "./totals.ts";

export interface TableKind {
  readonly format: Format;
  /** Undefined for a format such as JSON, whose numbers always have a decimal point. */
  readonly delimiter?: string;
  /** If this is left out, the dialect is recognised from the columns. */
  readonly dialect?: Dialect;
}

/** What a row turns into: a job, the cause for skipping it, or an error. */
type Outcome = RowJob | SkippedRow | string | InputError;

/**
 * Turns rows under named columns into jobs, whatever file they came from.
 *
 * `findRoles` says what each column means, and a `RowReader` reads each row that is a job. Rows are held back while
 * `Conventions` cannot tell what 03/04/2026 or 1,234 means. The jobs go to the `TraceBuilder`, and notices.ts tells
 * the user of these choices.
 */
export class Table {
  private readonly reader: RowReader;
  private readonly conventions: Conventions;
  private readonly isJob: RowTest;
  private readonly isWanted: RowTest;
  private readonly nesting: Nesting | undefined;
  private readonly steps: Steps | undefined;
  private readonly oddities = new Oddities();
  private readonly held = new HeldRows();
  /** The first job may show the table's unit, so the times of rows that are skipped before it are not yet known. */
  private awaitsJob = true;
  /** This is undefined until the first jobs have shown whether the fast path suits the table. */
  private plainRows: PlainRows | false | undefined;

  constructor(
    names: readonly string[],
    private readonly kind: TableKind,
    private readonly builder: TraceBuilder,
  ) {
    const roles = findRoles(names, builder, kind.dialect);
    requireRoles(roles, builder);
    const { dialect, header } = roles;
    this.conventions = new Conventions(builder, kind.delimiter);
    this.reader = new RowReader(roles, this.conventions, builder);
    this.steps = dialect?.steps && new Steps(dialect.steps);
    this.isWanted = builder.where.on(header.names, {
      roles: roles.columns,
      unitOf: (column) => unitIn(timeColumnsOf(roles, builder.options.units), column),
      read: (row, column) => this.conventions.reading(row.cell(column), row.line),
    });
    // A --where on the same column overrides the dialect's own filter.
    const only = Object.entries(dialect?.only ?? {}).filter(([name]) => !builder.where.names(name));
    this.isJob = new Where(Object.fromEntries(only)).on(names);
    this.nesting = dialect?.nesting && new Nesting(dialect.nesting, header, builder);
    builder.useOption("columns");
  }

  get columns(): Columns {
    return this.reader.roles.columns;
  }

  /** The names that it was given, and then those of the columns that its dialect derives. */
  get names(): readonly string[] {
    return this.reader.roles.header.names;
  }

  /** The names of the columns whose values matter. */
  get usedNames(): readonly string[] {
    if (this.nesting) return this.names;
    const { header, dialect } = this.reader.roles;
    const tested = Object.keys({ ...this.builder.options.where, ...dialect?.only });
    const used = new Set([...this.reader.usedColumns, ...tested.map((name) => header.locate(name))]);
    return header.names.filter((_, column) => used.has(column));
  }

  /** The column that places a job in time. */
  get clock(): number {
    return this.columns.release < 0 ? this.columns.end : this.columns.release;
  }

  /** Takes a longer list of names, as when a JSON record has a key that none before it had. */
  widen(names: readonly string[]): void {
    this.reader.widen(names);
  }

  take(given: Row): void {
    const { conventions, builder } = this;
    const { guesses } = conventions;
    const row = this.reader.revise(given);
    const outcome = typeof row === "string" ? row : this.outcomeOf(row);
    const hasTimes = typeof outcome === "object";
    if (hasTimes && !("cause" in outcome)) this.awaitsJob = false;
    // A row with an ambiguous value is read again later, even if another of its own values settles the notation.
    const isAmbiguous =
      conventions.guesses > guesses || this.steps?.isAmbiguous || (hasTimes && this.awaitsJob);
    if (isAmbiguous || this.held.length > 0) this.hold(given);
    else if (typeof outcome === "string") builder.skip(outcome);
    else if (outcome instanceof InputError) builder.refuse(outcome, given.line);
    else if ("cause" in outcome) builder.skip(outcome.cause, outcome);
    else this.add(outcome, row as Row);
  }

  /** A `FastPath` that stands in for splitting a row and `take`. */
  takePlain(text: string, start: number, line: number): number {
    const { builder, reader } = this;
    if (builder.wantsSource || this.held.length > 0) return start;
    this.plainRows ??=
      isPlain(reader.roles, reader.timing!, builder.options) &&
      new PlainRows(reader.roles, reader.timing!.times, this.kind.delimiter!, builder);
    return this.plainRows ? this.plainRows.take(text, start, line, this.conventions.isPoint) : start;
  }

  finish(): TraceMetadata {
    this.flushHeld();
    const { kind, builder } = this;
    const { roles, timing } = this.reader;
    noticeColumns(roles, kind.dialect !== undefined, builder);
    noticeLookalikes(roles, builder);
    builder.notice(roles.dialect?.caveat);
    this.conventions.report();
    if (timing) {
      noticeUnits(timing.columns, timing.times.unit, builder);
      this.oddities.report(roles, timing.columns, builder);
    }
    const { units } = roles.dialect ?? {};
    const unit = timing?.times.unit ?? (typeof units === "string" ? units : undefined);
    return { format: kind.format, columns: sourcesOf(roles, builder), unit, requests: roles.requests };
  }

  private add(job: RowJob, row: Row): void {
    const { builder } = this;
    this.oddities.add(job);
    const record = builder.wantsSource
      ? { ...job, source: sourceText(row, this.clock, builder.head, this.reader.roles) }
      : job;
    if (this.nesting) this.nesting.add(record, row);
    else builder.add(record, row.line);
  }

  private hold(row: Row): void {
    this.builder.defer();
    this.held.add(row);
    const isOpen = this.conventions.isAmbiguous || this.steps?.isAmbiguous || this.awaitsJob;
    if (this.held.isFull || !isOpen) this.flushHeld();
  }

  private flushHeld(): void {
    this.conventions.settle();
    this.steps?.settle();
    this.awaitsJob = false;
    this.held.release((row) => this.take(row));
  }

  private outcomeOf(row: Row): Outcome {
    if (!this.isJob(row)) return "not-a-job";
    if (this.steps?.has(row.cell(this.columns.id))) return "job-step";
    let outcome: Outcome;
    try {
      outcome = this.reader.read(row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcome = error;
    }
    if (isUndatedTotal(row, this.clock)) return "total-row";
    // A row that the user does not want is still read, as it may show how dates and numbers are written.
    return this.isWanted(row) ? outcome : "not-selected";
  }
}
