import type { TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { type Columns, type Format, ROLES, type Role } from "../option-values.ts";
import type { Row } from "../row.ts";
import { SAMPLED_JOBS, type TraceBuilder } from "../trace-builder.ts";
import type { JobRecord, SkippedRecord, TraceMetadata } from "../types.ts";
import { type RowTest, Where } from "../where.ts";
import { Attributes } from "./attributes.ts";
import { Conventions } from "./conventions.ts";
import type { Dialect } from "./dialects.ts";
import { HeldRows } from "./held-rows.ts";
import { Nesting } from "./nesting.ts";
import { noticeColumns, noticeLookalikes, noticeUnits, sourcesOf } from "./notices.ts";
import { Oddities } from "./oddities.ts";
import { PlainRows } from "./plain-rows.ts";
import { requireRoles } from "./require-roles.ts";
import { findRoles, type Roles, usedColumns, withEligibleTime } from "./roles.ts";
import { namesIn, type RowReviser, rowReviser } from "./rules.ts";
import { sourceText } from "./source-text.ts";
import { Steps } from "./steps.ts";
import { timeColumnsOf, unitIn } from "./time-columns.ts";
import { Times } from "./times.ts";
import { type JobTimes, Timing } from "./timing.ts";
import { isUndatedTotal } from "./totals.ts";

/** The only roles that `PlainRows` can read. */
const PLAIN_ROLES: readonly Role[] = ["id", "release", "size", "weight", "machines"];

export interface TableKind {
  readonly format: Format;
  /** Undefined for a format such as JSON, whose numbers always have a decimal point. */
  readonly delimiter?: string;
  /** If this is left out, the dialect is recognised from the columns. */
  readonly dialect?: Dialect;
}

/** What a row turns into: a job, the cause for skipping it with what it says of a job that ran, or an error. */
type Outcome = (JobRecord & JobTimes) | (SkippedRecord & { cause: string }) | string | InputError;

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
  private readonly nesting: Nesting | undefined;
  private plainRows: PlainRows | undefined;
  /** The table's unit when the fast path was made. A later date or duration may yet give it one. */
  private plainUnit: TimeUnit | undefined;
  private readonly steps: Steps | undefined;
  private readonly oddities = new Oddities();
  private readonly held = new HeldRows();
  /** How many more jobs are to come with the text that they were read from. */
  private sourcesWanted = SAMPLED_JOBS;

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
    this.steps = this.roles.dialect?.steps && new Steps(this.roles.dialect.steps);
    this.isWanted = builder.where.on(this.names, {
      roles: this.columns,
      unitOf: (column) => unitIn(timeColumnsOf(this.roles, builder.options.units), column),
      read: (row, column) => this.conventions.reading(row.cell(column), row.line),
    });
    // A --where on the same column overrides the dialect's own filter.
    const only = Object.entries(this.roles.dialect?.only ?? {}).filter(
      ([name]) => !builder.where.names(name),
    );
    this.isJob = new Where(Object.fromEntries(only)).on(names);
    const { dialect, header } = this.roles;
    this.nesting = dialect?.nesting && new Nesting(dialect.nesting, header, builder);
    builder.useOption("columns");
  }

  get columns(): Columns {
    return this.roles.columns;
  }

  /** The names that it was given, and then those of the columns that its dialect derives. */
  get names(): readonly string[] {
    return this.roles.header.names;
  }

  /** The names of the columns whose values matter. */
  get usedNames(): readonly string[] {
    if (this.nesting) return this.names;
    const { roles, builder } = this;
    const used = new Set([...usedColumns(roles), roles.otherSize, this.day, ...this.attributes.columns]);
    const tested = [
      ...Object.keys(builder.options.where ?? {}),
      ...Object.keys(roles.dialect?.only ?? {}),
      ...namesIn(roles.dialect ?? {}),
    ];
    for (const name of tested) used.add(roles.header.locate(name));
    return roles.header.names.filter((_, column) => used.has(column));
  }

  /** The column that places a job in time. */
  get clock(): number {
    return this.columns.release < 0 ? this.columns.end : this.columns.release;
  }

  private get day(): number {
    return this.roles.header.named("date day")[0] ?? -1;
  }

  /** Takes a longer list of names, as when a JSON record has a key that none before it had. */
  widen(names: readonly string[]): void {
    const { roles: earlier, builder, conventions } = this;
    const found = findRoles(names, builder, earlier.dialect);
    const columns = { ...found.columns, release: earlier.columns.release, size: earlier.columns.size };
    for (const role of ROLES) if (earlier.columns[role] >= 0) columns[role] = earlier.columns[role];
    if (columns.machines === columns.eligible) columns.machines = -1;
    this.roles = { ...earlier, header: found.header, columns };
    this.attributes = new Attributes(this.roles, conventions, builder);
    this.revise = rowReviser(found.header, earlier.dialect);
    if (!this.timing || ROLES.every((role) => columns[role] === earlier.columns[role])) return;
    this.timing = new Timing(
      this.roles,
      timeColumnsOf(this.roles, builder.options.units),
      this.timing.times,
      builder,
    );
  }

  take(row: Row): void {
    const { conventions, builder } = this;
    const { guesses } = conventions;
    const outcome = this.outcomeOf(row);
    // A row with an ambiguous value is read again later, even if another of its own values settles the notation.
    if (conventions.guesses > guesses || this.steps?.isAmbiguous || this.held.length > 0) this.hold(row);
    else if (typeof outcome === "string") builder.skip(outcome);
    else if (outcome instanceof InputError) builder.refuse(outcome, row.line);
    else if ("cause" in outcome) builder.skip(outcome.cause, outcome);
    else this.add(outcome, row);
  }

  /** A `FastPath` that stands in for splitting a row and `take`. */
  takePlain(text: string, start: number, line: number): number {
    if (!this.plainRows || this.held.length > 0 || this.timing!.times.unit !== this.plainUnit) return start;
    if (this.sourcesWanted > 0) return start;
    return this.plainRows.take(text, start, line, this.conventions.isPoint);
  }

  finish(): TraceMetadata {
    this.flushHeld();
    const { roles, kind, timing, builder } = this;
    noticeColumns(roles, kind.dialect !== undefined, builder);
    noticeLookalikes(roles, builder);
    this.conventions.report();
    if (timing) {
      noticeUnits(timing.columns, timing.times.unit, builder);
      this.oddities.report(roles, timing.columns, builder);
    }
    const { units } = roles.dialect ?? {};
    const unit = timing?.times.unit ?? (typeof units === "string" ? units : undefined);
    return { format: kind.format, columns: sourcesOf(roles, builder), unit, requests: roles.requests };
  }

  private add(job: JobRecord & JobTimes, row: Row): void {
    const { builder } = this;
    this.oddities.add(job, job.processors > 1 || this.attributes.processors(row, false) !== undefined);
    const isSampled = this.sourcesWanted > 0 && job.size > 0;
    if (isSampled) this.sourcesWanted--;
    const record = isSampled
      ? { ...job, source: sourceText(row, this.clock, builder.head, this.roles) }
      : job;
    if (this.nesting) this.nesting.add(record, row);
    else builder.add(record, row.line);
  }

  private hold(row: Row): void {
    this.builder.defer();
    this.held.add(row);
    if (this.held.isFull || !(this.conventions.isAmbiguous || this.steps?.isAmbiguous)) this.flushHeld();
  }

  private flushHeld(): void {
    this.conventions.settle();
    this.steps?.settle();
    this.held.release((row) => this.take(row));
  }

  private outcomeOf(given: Row): Outcome {
    const row = this.revise(given);
    if (typeof row === "string") return row;
    if (!this.isJob(row)) return "not-a-job";
    if (this.steps?.has(row.cell(this.columns.id))) return "job-step";
    let outcome: Outcome;
    try {
      outcome = this.parse(row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcome = error;
    }
    if (isUndatedTotal(row, this.clock)) return "total-row";
    // A row that the user does not want is still read, as it may show how dates and numbers are written.
    return this.isWanted(row) ? outcome : "not-selected";
  }

  private parse(row: Row): Outcome {
    const timing = this.timing ?? this.begin(row);
    const { attributes } = this;
    const times = timing.of(row, attributes.state(row));
    const [gpus, user, queue] = [attributes.gpus(row), attributes.user(row), attributes.queue(row)];
    if ("cause" in times)
      return { ...times, processors: attributes.processors(row, false) ?? 1, gpus, user, queue };
    return {
      id: attributes.id(row),
      release: times.release,
      size: times.size,
      weight: attributes.weight(row),
      machines: attributes.machines(row),
      processors: attributes.processors(row, true) ?? 1,
      requested: times.requested,
      user,
      gpus,
      queue,
      server: attributes.server(row),
      transit: attributes.transit(row),
      eligible: times.eligible,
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
    const { kind, builder } = this;
    if (builder.options.columns?.machines === undefined) {
      this.roles = withEligibleTime(this.roles, (column) => first.cell(column));
      this.attributes = new Attributes(this.roles, this.conventions, builder);
    }
    const { roles } = this;
    const { header, columns } = roles;
    const timeColumns = timeColumnsOf(roles, builder.options.units);
    const times = new Times(timeColumns, first, this.day, this.conventions, builder);
    if (roles.dialect) times.unit ??= "s";
    if (!builder.options.units)
      times.lookForDayNumbers(first, timeColumns, roles.dialect?.names !== undefined);
    this.timing = new Timing(roles, timeColumns, times, builder);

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
