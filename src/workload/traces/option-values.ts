import type { TimeUnit } from "../../../machines/setup.ts";

/** The roles that hold a point in time. The other times are durations. */
export const INSTANT_ROLES = ["release", "start", "end", "eligible"] as const;

export const TIME_ROLES = [
  "release",
  "size",
  "start",
  "end",
  "wait",
  "requested",
  "suspended",
  "eligible",
] as const;
export type TimeRole = (typeof TIME_ROLES)[number];

export type Units = TimeUnit | Readonly<Partial<Record<TimeRole, TimeUnit>>>;

/** What a column can mean. */
export const ROLES = [
  "id",
  ...TIME_ROLES,
  "weight",
  "machines",
  "group",
  "processors",
  "gpus",
  "user",
  "queue",
  "state",
  "server",
] as const;
export type Role = (typeof ROLES)[number];

/** Each role's column, or -1. */
export type Columns = Record<Role, number>;

export const FORMATS = [
  "batsim",
  "json",
  "jsonl",
  "pbs",
  "sge",
  "jobcomp",
  "condor",
  "access",
  "swf",
  "sacct",
  "csv",
  "tsv",
  "xlsx",
  "parquet",
] as const;
export type Format = (typeof FORMATS)[number];

/** The bounds that `where` may set, each with its sign in the flag. */
export const COMPARISONS = { above: ">", atLeast: ">=", below: "<", atMost: "<=" } as const;
export type Comparison = keyof typeof COMPARISONS;

export const WIDE_RULES = ["ignore", "split", "scale"] as const;

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** The unit of a role's times, where one unit may be given for all roles or one for each. */
export function unitFor(role: TimeRole, units: Units | undefined): TimeUnit | undefined {
  return typeof units === "string" ? units : units?.[role];
}

/** Names each option that was given and had nothing to act on. */
export function* idleOptionNotices(
  options: object,
  used: ReadonlySet<string>,
  format: string,
): Generator<string> {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || value === false || used.has(key)) continue;
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    yield `${flag} has no effect on this ${format} file${key === "wide" ? ": no job has several processors" : ""}.`;
  }
}
