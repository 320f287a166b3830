import { ROLES } from "../option-values.ts";
import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { JobRecord, SkippedRecord } from "../types.ts";
import { Attributes } from "./attributes.ts";
import type { Conventions } from "./conventions.ts";
import { findRoles, type Roles, usedColumns, withEligibleTime } from "./roles.ts";
import { namesIn, type RowReviser, rowReviser } from "./rules.ts";
import { timeColumnsOf } from "./time-columns.ts";
import { Times } from "./times.ts";
import { type JobTimes, Timing } from "./timing.ts";

export interface RowJob extends JobRecord, Pick<JobTimes, "wasHeld" | "countedWait" | "fitsSpan"> {
  readonly statesProcessors: boolean;
}

/** Why a row is no job, with what it says of a job that ran. */
export interface SkippedRow extends SkippedRecord {
  readonly cause: string;
}

/** Reads one row's job. `Timing` works out the release and the size, and `Attributes` reads the rest. */
export class RowReader {
  /** This waits for the first row, because the table's unit depends on how that row writes its times. */
  timing: Timing | undefined;
  revise: RowReviser;
  private attributes: Attributes;

  constructor(
    public roles: Roles,
    private readonly conventions: Conventions,
    private readonly builder: TraceBuilder,
  ) {
    this.attributes = new Attributes(roles, conventions, builder);
    this.revise = rowReviser(roles.header, roles.dialect);
  }

  get usedColumns(): number[] {
    const { roles } = this;
    const revised = roles.header.named(namesIn(roles.dialect ?? {}).join(" "));
    return [...usedColumns(roles), roles.otherSize, this.day, ...this.attributes.columns, ...revised];
  }

  private get day(): number {
    return this.roles.header.named("date day")[0] ?? -1;
  }

  /** New columns may fill the roles that are still open. */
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
    const timeColumns = timeColumnsOf(this.roles, builder.options.units);
    this.timing = new Timing(this.roles, timeColumns, this.timing.times, builder);
  }

  read(row: Row): RowJob | SkippedRow {
    this.timing ??= this.timingFrom(row);
    const { attributes } = this;
    const times = this.timing.of(row, attributes.state(row));
    const gpus = attributes.gpus(row);
    const user = attributes.user(row);
    const queue = attributes.queue(row);
    if ("cause" in times)
      return { ...times, processors: attributes.processors(row, false) ?? 1, gpus, user, queue };
    const processors = attributes.processors(row, true);
    return {
      id: attributes.id(row),
      release: times.release,
      size: times.size,
      weight: attributes.weight(row),
      machines: attributes.machines(row),
      processors: processors ?? 1,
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
      fitsSpan: times.fitsSpan,
      statesProcessors: processors !== undefined,
    };
  }

  private timingFrom(first: Row): Timing {
    const { builder, conventions } = this;
    const { columns: chosen, units } = builder.options;
    if (chosen?.machines === undefined) {
      this.roles = withEligibleTime(this.roles, (column) => first.cell(column));
      this.attributes = new Attributes(this.roles, conventions, builder);
    }
    const { dialect } = this.roles;
    const timeColumns = timeColumnsOf(this.roles, units);
    const times = new Times(timeColumns, first, this.day, conventions, builder);
    if (dialect) times.unit ??= "s";
    if (!units) times.lookForDayNumbers(first, timeColumns, dialect?.names !== undefined);
    return new Timing(this.roles, timeColumns, times, builder);
  }
}
