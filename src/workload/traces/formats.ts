import type { Reading, Understanding } from "./reading.ts";
import { isBatsim, isJson, isSwf } from "./signs.ts";
import type { TextTrace } from "./text-trace.ts";

export interface TraceFormat {
  /** What `inspect` calls it. */
  readonly title: string;
  /** Whether a file is in this format. CSV takes what no other claims, and one reader may tell two formats apart. */
  matches?(trace: TextTrace): boolean | Promise<boolean>;
  read(trace: TextTrace, reading: Reading): Promise<Understanding>;
}

const json: Omit<TraceFormat, "title"> = {
  read: async (trace, reading) => (await import("./json/records.ts")).readJsonTable(trace, reading),
};

const delimited: Omit<TraceFormat, "title"> = {
  read: async (trace, reading) =>
    (await import("./table/delimited.ts")).readDelimited(trace, await trace.layout(), reading),
};

/** Gives a declaration its type without widening the table's keys. */
const format = (declared: TraceFormat): TraceFormat => declared;

/** Every trace format, by its name for `--format`. The first that matches a file reads it, and loads only then. */
export const TRACE_FORMATS = {
  batsim: format({
    title: "Batsim workload",
    matches: isBatsim,
    read: async (trace, reading) => (await import("./json/batsim.ts")).readBatsim(trace, reading),
  }),
  json: format({ title: "JSON", matches: isJson, ...json }),
  jsonl: format({ title: "JSON Lines", ...json }),
  swf: format({
    title: "Standard Workload Format (SWF)",
    matches: isSwf,
    read: async (trace, reading) => (await import("./swf/read.ts")).readSwf(trace, reading),
  }),
  sacct: format({
    title: "Slurm sacct",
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
