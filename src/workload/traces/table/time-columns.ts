import type { TimeUnit } from "../../../../machines/setup.ts";
import { INSTANT_ROLES, TIME_ROLES, type TimeRole, type Units, unitFor } from "../option-values.ts";
import { listed, splitUnit } from "./names.ts";
import type { Roles } from "./roles.ts";

export interface TimeColumn {
  readonly role: TimeRole;
  /** The column's position, or -1 if the table has none. */
  readonly index: number;
  readonly name: string;
  /** The unit of its plain numbers, as the options, its name or the dialect state it. */
  readonly unit: TimeUnit | undefined;
  readonly isInstant: boolean;
  /** Whether the release or the size depends on it. Only such columns decide the table's unit, or make a row bad. */
  readonly isEssential: boolean;
  /** Its weight, if it is a term of a sum. */
  readonly factor?: number;
  /** Whether it has held a value to which a unit could apply. */
  hadNumbers?: boolean;
  /** Whether such a value was read as seconds for want of a unit. */
  wasGuessed?: boolean;
}

export type TimeColumns = Readonly<
  Record<TimeRole | "otherSize", TimeColumn> & { terms: readonly TimeColumn[] }
>;

/** The columns that hold times, each with its unit. */
export function timeColumnsOf(roles: Roles, units: Units | undefined): TimeColumns {
  const { header, columns, names, dialect, sum } = roles;
  const essential: TimeRole[] =
    columns.size < 0 ? ["release", "start", "end"] : [columns.release < 0 ? "end" : "release"];
  if (columns.size >= 0 && !sum) essential.push("size");

  const listedUnits = new Map(
    Object.values(names).flatMap((list) => listed(list).filter(([, unit]) => unit)),
  );

  function stated(role: TimeRole, index: number): TimeUnit | undefined {
    const own = listedUnits.get(header.plain[index]!) ?? splitUnit(header.names[index] ?? "")[1];
    // A column that states its own unit, such as a limit in minutes, keeps it when --units gives one unit for all
    // times.
    const isFixed = own !== undefined && typeof units === "string" && !essential.includes(role);
    return (isFixed ? own : unitFor(role, units)) ?? own ?? unitFor(role, dialect?.units);
  }

  const clockUnit = INSTANT_ROLES.map((role) =>
    stated(role, essential.includes(role) ? columns[role] : -1),
  ).find(Boolean);
  const sizeUnit = stated("size", sum ? -1 : columns.size);

  function column(role: TimeRole, index: number, isEssential: boolean): TimeColumn {
    const isInstant = (INSTANT_ROLES as readonly TimeRole[]).includes(role);
    const unit = stated(role, index) ?? (isInstant || columns.size < 0 ? clockUnit : sizeUnit);
    return { role, index, name: header.nameOf(index), unit, isInstant, isEssential };
  }

  const byRole = TIME_ROLES.map((role) => [role, column(role, columns[role], essential.includes(role))]);
  const terms = (sum?.terms ?? []).map(({ column: index, factor }): TimeColumn => {
    const term = { ...column("size", index, true), factor };
    // In 0.001*duration_ms, the factor has already done the converting.
    return Math.abs(factor) === 1 ? term : { ...term, unit: unitFor("size", units) };
  });
  return {
    ...(Object.fromEntries(byRole) as Record<TimeRole, TimeColumn>),
    otherSize: column("size", roles.otherSize, false),
    terms,
  };
}

/** The unit of the plain numbers in the column at this position, if it holds a time. */
export function unitIn(columns: TimeColumns, position: number): TimeUnit | undefined {
  return TIME_ROLES.map((role) => columns[role]).find(({ index }) => index === position)?.unit;
}
