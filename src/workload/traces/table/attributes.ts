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
import type { Roles } from "./roles.ts";
import { valueText } from "./times.ts";
import type { State } from "./timing.ts";

/** The words that schedulers and CI systems use for a job's state. Any other value, such as an HTTP status, is ignored. */
const STATES: readonly [State, RegExp][] = [
  ["waiting", /^(pending|queued|waiting|held|idle|manual|skipped)/i],
  ["running", /^(running|in[ _-]?progress|executing|suspended)/i],
  ["over", /^(completed|success|succeeded|done|fail|cancel|removed|abort|killed|time[d_ ]*out|terminated)/i],
];

/** Reads all that a row says of its job besides times. */
export class Attributes {
  private readonly arrayIndex: number;
  /** A dialect may have several columns for the state or the processors, of which a row fills only some. */
  private readonly stateColumns: readonly number[];
  private readonly processorColumns: readonly number[];

  constructor(
    private readonly roles: Roles,
    private readonly conventions: Conventions,
    private readonly builder: TraceBuilder,
  ) {
    const { header, names, columns, dialect } = roles;
    const { columns: chosen = {} } = builder.options;
    const allFor = (role: "state" | "processors"): number[] =>
      dialect?.names && chosen[role] === undefined ? header.named(names[role]) : [columns[role]];
    this.stateColumns = allFor("state");
    this.processorColumns = allFor("processors");
    this.arrayIndex = chosen.id === undefined ? (header.named(names.arrayIndex)[0] ?? -1) : -1;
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
    const weight = this.number(row, columns.weight, "weight") ?? 1;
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

  processors(row: Row): number {
    for (const column of this.processorColumns) {
      const count = this.number(row, column, "processors");
      if (count! > 0) return Math.ceil(count!);
    }
    return 1;
  }

  /** Slurm may add the user's numeric id, as in ann(1001), which is removed. */
  user(row: Row): string | undefined {
    const { user } = this.roles.columns;
    if (row.isEmpty(user)) return undefined;
    const text = row.cell(user);
    return isNoValue(text) ? undefined : text.replace(/(?<=.)\(\d+\)$/, "").normalize();
  }

  private number(row: Row, column: number, role: "weight" | "processors"): number | undefined {
    if (row.isEmpty(column)) return undefined;
    const plain = row.plainNumber(column, this.conventions.isPoint);
    if (Number.isFinite(plain)) return plain;
    // Slurm lists resources as billing=64,cpu=64,node=2, and shortens 2048 to 2K.
    const isList = role === "processors" && row.cell(column).includes("=");
    const text = isList ? /(?:^|,)cpu=([\d.]{1,20}K?)/.exec(row.cell(column))?.[1] : valueText(row, column);
    if (text === undefined) return undefined;
    const isShortened = role === "processors" && text.endsWith("K");
    const value = this.conventions.numbers.read(isShortened ? text.slice(0, -1) : text, row.line);
    if (Number.isFinite(value)) return isShortened ? value * 1024 : value;
    const mapping =
      role === "weight" ? `Map such values to numbers, as in --weights ${quoted(`${text}=2`)}` : "Correct it";
    const remedy =
      this.conventions.conflict(text) ?? `${mapping}, or do without them: --columns ${role}=none.`;
    throw new BadRow(
      `${quoted(this.roles.header.nameOf(column))} is ${quoted(text)}, which is not a number here.`,
      remedy,
    );
  }
}
