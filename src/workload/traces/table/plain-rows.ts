import type { TimeUnit } from "../../../../machines/setup.ts";
import { LIMITS } from "../../../base/limits.ts";
import { isDigit, NEWLINE, POINT, SPACE, ZERO } from "../ascii.ts";
import { type Columns, ROLES, type Role } from "../option-values.ts";
import type { TraceOptions } from "../options.ts";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import { asMachineSet } from "./machines.ts";
import type { Roles } from "./roles.ts";
import type { Times } from "./times.ts";
import type { Timing } from "./timing.ts";

const PLAIN_ROLES: readonly Role[] = ["id", "release", "size", "weight", "machines"];

/** Whether `PlainRows` would make the same jobs of a table's plain rows as the general reader. */
export function isPlain(roles: Roles, timing: Timing, { weights, where, dateOrder }: TraceOptions): boolean {
  const { columns } = roles;
  const used = ROLES.filter((role) => columns[role] >= 0);
  return (
    used.every((role) => PLAIN_ROLES.includes(role)) &&
    new Set(used.map((role) => columns[role])).size === used.length &&
    !(roles.sum ?? roles.dialect ?? weights ?? where ?? dateOrder) &&
    roles.otherSize < 0 &&
    [timing.columns.release, timing.columns.size].every((column) => timing.times.isVerbatim(column))
  );
}

/**
 * A fast path for the rows that programs write: one short unsigned number in each field, or a list of
 * machine numbers. It reads them in one pass, and leaves any other row to the general reader.
 */
export class PlainRows {
  private readonly columns: Columns;
  /** The table's unit so far. A later date or duration may yet give it one, which ends the fast path. */
  private readonly unit: TimeUnit | undefined;
  private readonly values: Float64Array;
  private readonly listed: number[] = [];
  private readonly separator: number;
  /** The text last offered, and its bytes, which are much quicker to step through. */
  private text = "";
  private bytes = new Uint8Array();
  private isAscii = true;

  constructor(
    { columns, header }: Roles,
    private readonly times: Times,
    delimiter: string,
    private readonly builder: TraceBuilder,
  ) {
    this.columns = columns;
    this.unit = times.unit;
    this.values = new Float64Array(header.names.length);
    this.separator = delimiter.charCodeAt(0);
  }

  /** Adds the job of the row at `start` and returns where the next row starts, or `start` if it is not plain. */
  take(text: string, start: number, line: number, allowPoint: boolean): number {
    if (text !== this.text) this.encode(text);
    this.text = text;
    if (!this.isAscii || this.times.unit !== this.unit) return start;
    const { columns, values, separator, bytes } = this;
    let listed = 0;
    let i = start;
    for (let column = 0; column < values.length; ) {
      const first = i;
      let value = 0;
      let code = bytes[i++]!;
      for (; isDigit(code); code = bytes[i++]!) value = value * 10 + (code - ZERO);
      const digits = i - first - 1;
      if (digits === 0) return start;

      if (column === columns.machines) {
        if (value >= LIMITS.machines || listed === LIMITS.machines) return start;
        this.listed[listed++] = value | 0;
        if (code === SPACE && separator !== SPACE) continue;
      } else if (column === columns.id) {
        if (digits > 1 && bytes[first] === ZERO) return start;
      } else if (code === POINT && allowPoint) {
        code = bytes[i++]!;
        for (; isDigit(code); code = bytes[i++]!) value = value * 10 + (code - ZERO);
        value /= POWERS_OF_TEN[i - first - digits - 2] ?? 1;
      }
      if (i - first - 1 > EXACT_DIGITS) return start;
      values[column++] = value;
      if (code !== (column < values.length ? separator : NEWLINE)) return start;
    }

    const { builder } = this;
    // The table copies the numbers, so one array serves every row.
    if (this.listed.length !== listed) this.listed.length = listed;
    const job = {
      id: columns.id < 0 ? builder.records + 1 : values[columns.id]!,
      release: values[columns.release]!,
      size: values[columns.size]!,
      weight: columns.weight < 0 ? 1 : values[columns.weight]!,
      machines: listed > 0 ? asMachineSet(this.listed) : undefined,
      processors: 1,
    };
    builder.add(job, line);
    return i;
  }

  private encode(text: string): void {
    if (this.bytes.length < text.length) this.bytes = new Uint8Array(2 * text.length);
    const { read, written } = new TextEncoder().encodeInto(text, this.bytes);
    this.isAscii = read === text.length && written === read;
  }
}
