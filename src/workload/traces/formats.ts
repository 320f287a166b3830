import type { TraceOptions } from "./options.ts";
import type { Reading, Understanding } from "./reading.ts";
import { isBatsim, isJson, isSwf } from "./signs.ts";
import type { TextTrace } from "./text-trace.ts";

/** What a format must have for an option to mean anything. An option that needs nothing applies to them all. */
const OPTION_NEEDS = {
  format: undefined,
  wide: undefined,
  skipBadRows: undefined,
  encoding: "text",
  delimiter: "separators",
  header: "header",
  columns: "columns",
  units: "columns",
  dateOrder: "columns",
  decimal: "columns",
  weights: "queues",
  partitions: "queues",
  groups: "queues",
} as const;

type Feature = NonNullable<(typeof OPTION_NEEDS)[keyof typeof OPTION_NEEDS]>;

export interface TraceFormat {
  /** What `inspect` calls it. */
  readonly title: string;
  /** These decide which options apply. */
  readonly features: readonly Feature[];
  /** Whether a file is in this format. CSV takes what no other claims, and one reader may tell two formats apart. */
  matches?(trace: TextTrace): boolean | Promise<boolean>;
  read(trace: TextTrace, reading: Reading): Promise<Understanding>;
}

const RECORDS: readonly Feature[] = ["text", "header", "columns", "queues"];
const TEXT_TABLE: readonly Feature[] = [...RECORDS, "separators"];

const json: Omit<TraceFormat, "title"> = {
  features: RECORDS,
  read: async (trace, reading) => (await import("./json/records.ts")).readJsonTable(trace, reading),
};

const delimited: Omit<TraceFormat, "title"> = {
  features: TEXT_TABLE,
  read: async (trace, reading) =>
    (await import("./table/delimited.ts")).readDelimited(trace, await trace.layout(), reading),
};

/** Gives a declaration its type without widening the table's keys. */
const format = (declared: TraceFormat): TraceFormat => declared;

/** Every trace format, by its name for `--format`. The first that matches a file reads it, and loads only then. */
export const TRACE_FORMATS = {
  batsim: format({
    title: "Batsim workload",
    features: ["text"],
    matches: isBatsim,
    read: async (trace, reading) => (await import("./json/batsim.ts")).readBatsim(trace, reading),
  }),
  json: format({ title: "JSON", matches: isJson, ...json }),
  jsonl: format({ title: "JSON Lines", ...json }),
  swf: format({
    title: "Standard Workload Format (SWF)",
    features: ["text", "queues"],
    matches: isSwf,
    read: async (trace, reading) => (await import("./swf/read.ts")).readSwf(trace, reading),
  }),
  sacct: format({
    title: "Slurm sacct",
    features: TEXT_TABLE,
    matches: async (trace) =>
      (await import("./sacct/header.ts")).isSacct(await trace.layout(), trace.reading),
    read: async (trace, reading) =>
      (await import("./sacct/read.ts")).readSacct(trace, await trace.layout(), reading),
  }),
  csv: format({ title: "CSV", ...delimited }),
  tsv: format({ title: "TSV", ...delimited }),
};

export type Format = keyof typeof TRACE_FORMATS;
export const FORMATS = Object.keys(TRACE_FORMATS) as [Format, ...Format[]];

/** Whether an option means anything to a format. */
export function applies(option: keyof TraceOptions, { features }: Pick<TraceFormat, "features">): boolean {
  const needed = OPTION_NEEDS[option];
  return needed === undefined || features.includes(needed);
}
