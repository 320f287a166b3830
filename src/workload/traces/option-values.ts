/** The roles that hold a reading of the clock. The other times are lengths. */
export const INSTANT_ROLES = ["release", "start", "end"] as const;

export const TIME_ROLES = ["release", "size", "start", "end", "wait", "requested", "suspended"] as const;
export type TimeRole = (typeof TIME_ROLES)[number];

/** What a column can mean. */
export const ROLES = [
  "id",
  ...TIME_ROLES,
  "weight",
  "machines",
  "group",
  "processors",
  "user",
  "state",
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
  "access",
  "swf",
  "sacct",
  "csv",
  "tsv",
  "xlsx",
  "parquet",
] as const;
export type Format = (typeof FORMATS)[number];

export const WIDE_RULES = ["ignore", "split", "scale"] as const;

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
