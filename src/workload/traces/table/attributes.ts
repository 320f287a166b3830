import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import { isNoValue } from "../placeholders.ts";
import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { JobRecord } from "../types.ts";
import type { Conventions } from "./conventions.ts";
import { readMachines } from "./machines.ts";
import { gpusIn, processorsIn } from "./resources.ts";
import type { Roles } from "./roles.ts";
import { valueText } from "./times.ts";
import type { State } from "./timing.ts";

/** The words that schedulers and CI systems use for a job's state. Any other value, such as an HTTP status, is ignored. */
const STATES: readonly [State, RegExp][] = [
  ["waiting", /^(pending|queued|waiting|held|idle|manual|skipped)/i],
  ["running", /^(running|in[ _-]?progress|executing|suspended)/i],
  ["ran", /^(completed|success|succeeded|done|time[d_ ]*out)/i],
  ["over", /^(fail|cancel|removed|abort|killed|terminated)/i],
];

/** Reads all that a row says of its job besides times. */
export class Attributes {
  private readonly arrayIndex: number;
  private readonly transitColumn: number;
  /** A dialect may have several columns for the state or a count, of which a row fills only some. */
  private readonly stateColumns: readonly number[];
  private readonly processorColumns: readonly number[];
  private readonly gpuColumns: readonly number[];
  /** Whether only its words made a column the processors, so that what else it may hold makes no row bad. */
  private readonly areProcessorsGuessed: boolean;
  private readonly unreadable = new Set<number>();

  constructor(
    private readonly roles: Roles,
    private readonly conventions: Conventions,
    private readonly builder: TraceBuilder,
  ) {
    const { header, names, columns, dialect } = roles;
    const { columns: chosen = {} } = builder.options;
    const allFor = (role: "state" | "processors" | "gpus"): number[] => {
      const listed = dialect?.names && chosen[role] === undefined ? header.named(names[role]) : [];
      return listed.length > 0 ? listed : [columns[role]];
    };
    this.stateColumns = allFor("state");
    this.processorColumns = allFor("processors");
    this.gpuColumns = allFor("gpus");
    this.areProcessorsGuessed =
      chosen.processors === undefined && !header.named(names.processors).includes(columns.processors);
    this.transitColumn = header.named(names.transit)[0] ?? -1;
    this.arrayIndex = chosen.id === undefined ? (header.named(names.arrayIndex)[0] ?? -1) : -1;
  }

  /** The columns that it reads besides those of the roles. */
  get columns(): number[] {
    return [this.arrayIndex, ...this.stateColumns, ...this.processorColumns, ...this.gpuColumns];
  }

  id(row: Row): string | number {
    const { id } = this.roles.columns;
    if (row.isEmpty(id)) return this.builder.records + 1;
    return row.isEmpty(this.arrayIndex) ? row.id(id) : `${row.cell(id)}.${row.cell(this.arrayIndex)}`;
  }

  state(row: Row): State | undefined {
    for (const column of this.stateColumns) {
      if (row.isEmpty(column)) continue;
      const { states = {} } = this.roles.dialect ?? {};
      const text = row.cell(column);
      const word = Object.hasOwn(states, text) ? states[text]! : text;
      const known = STATES.find(([, pattern]) => pattern.test(word));
      if (known) return known[0];
    }
    return undefined;
  }

  weight(row: Row): number {
    const { columns, header } = this.roles;
    if (this.builder.options.weights) return this.builder.weightFor(row.cell(columns.weight));
    const weight = this.number(row, columns.weight, "weight", true) ?? 1;
    if (weight === 0 || (weight >= LIMITS.leastWeight && weight <= LIMITS.greatestWeight)) return weight;
    const problem = `${quoted(header.nameOf(columns.weight))} is ${weight}, but a weight is 0, or from ${LIMITS.leastWeight} to 1e18.`;
    const remedy = "Correct it, map the values with --weights, or do without them: --columns weight=none.";
    // Only a negative weight makes a bad row. One past the limits is an error that --skip-bad-rows must not hide.
    throw weight < 0 ? new BadRow(problem, remedy) : new InputError(problem, remedy);
  }

  machines(row: Row): JobRecord["machines"] {
    const { machines, group } = this.roles.columns;
    if (!row.isEmpty(machines)) return readMachines(row, machines, this.builder.groups);
    const partition = row.cell(group);
    return partition === "" ? undefined : this.builder.groupFor(partition);
  }

  /** Undefined if the row states none. Without `isNeeded`, a value that is no number is not an error. */
  processors(row: Row, isNeeded: boolean): number | undefined {
    for (const column of this.processorColumns) {
      const count = this.number(row, column, "processors", isNeeded && !this.areProcessorsGuessed);
      if (count! > 0) return Math.ceil(count!);
    }
    return undefined;
  }

  /** Undefined if the job has none. A share of a GPU counts as one. */
  gpus(row: Row): number | undefined {
    for (const column of this.gpuColumns) {
      const count = this.number(row, column, "gpus", false);
      if (count! > 0) return Math.ceil(count!);
    }
    return undefined;
  }

  /** Slurm may add the user's numeric id, as in ann(1001), which is removed. */
  user(row: Row): string | undefined {
    return label(row, this.roles.columns.user)?.replace(/(?<=.)\(\d+\)$/, "");
  }

  queue(row: Row): string | undefined {
    return label(row, this.roles.columns.queue);
  }

  /** A request that was passed from one server to another lists both, and spent all of its time at neither. */
  server(row: Row): string | undefined {
    const name = label(row, this.roles.columns.server);
    return name === undefined || /,| : /.test(name) ? undefined : name;
  }

  transit(row: Row): number | undefined {
    const seconds = row.isEmpty(this.transitColumn) ? 0 : Number(row.cell(this.transitColumn));
    return seconds > 0 && seconds < Infinity ? seconds : undefined;
  }

  private number(
    row: Row,
    column: number,
    role: "weight" | "processors" | "gpus",
    isNeeded: boolean,
  ): number | undefined {
    if (row.isEmpty(column)) return undefined;
    const plain = row.plainNumber(column, this.conventions.isPoint);
    if (Number.isFinite(plain)) return plain;
    const cell = row.cell(column);
    if (role === "processors" && cell.includes("=")) return processorsIn(cell);
    if (role === "gpus" && /=|gpu/i.test(cell)) return this.gpusIn(cell, column);
    const text = valueText(row, column);
    if (text === undefined || (role !== "weight" && text === "NaN")) return undefined;
    const isShortened = role !== "weight" && text.endsWith("K");
    const value = this.conventions.numbers.read(isShortened ? text.slice(0, -1) : text, row.line);
    if (Number.isFinite(value)) return isShortened ? value * 1024 : value;

    const problem = `${quoted(this.roles.header.nameOf(column))} is ${quoted(text)}, which is not a number here.`;
    if (!isNeeded) return this.leaveOut(column, `On line ${row.line}, ${problem} Such values were left out.`);
    const mapping =
      role === "weight" ? `Map such values to numbers, as in --weights ${quoted(`${text}=2`)}` : "Correct it";
    throw new BadRow(
      problem,
      this.conventions.conflict(text) ?? `${mapping}, or do without them: --columns ${role}=none.`,
    );
  }

  /** Slurm's database numbers the resources that a site adds from 1001, in an order of the site's own. */
  private gpusIn(list: string, column: number): number | undefined {
    const added = /(?:^|,)(1\d{3})=/.exec(list)?.[1];
    if (added === undefined) return gpusIn(list);
    const name = quoted(this.roles.header.nameOf(column));
    const remedy = `If Slurm's tres_table says that it is GPUs, replace ${added}= with gres/gpu= in the file.`;
    return gpusIn(list) || this.leaveOut(column, `Resource ${added} in ${name} was left out. ${remedy}`);
  }

  /** Gives the notice once for each column. */
  private leaveOut(column: number, notice: string): undefined {
    if (!this.unreadable.has(column)) this.builder.notice(notice);
    this.unreadable.add(column);
    return undefined;
  }
}

function label(row: Row, column: number): string | undefined {
  if (row.isEmpty(column)) return undefined;
  const text = row.cell(column);
  return isNoValue(text) ? undefined : text.normalize();
}
