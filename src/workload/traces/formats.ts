import type { ByteSource } from "../../io/source.ts";
import type { Reading, Understanding } from "./reading.ts";
import { isAccessLog, isBatsim, isGridEngine, isJobcomp, isJson, isPbs, isSwf } from "./signs.ts";
import type { TextTrace } from "./text-trace.ts";

export interface TextFormat {
  /** What `inspect` calls it. */
  readonly title: string;
  /** Whether a file is in this format. CSV takes what no other claims, and one reader may tell two formats apart. */
  matches?(trace: TextTrace): boolean | Promise<boolean>;
  read(trace: TextTrace, reading: Reading): Promise<Understanding>;
}

export interface BinaryFormat {
  readonly title: string;
  /** Its first bytes, a character for each. */
  readonly opening: string;
  read(bytes: Uint8Array, reading: Reading, readText: TextReader): Promise<Understanding>;
}

/** Reads text in whichever format it is. */
export type TextReader = (source: ByteSource, reading: Reading) => Promise<Understanding>;

const json: Omit<TextFormat, "title"> = {
  read: async (trace, reading) => (await import("./json/records.ts")).readJsonTable(trace, reading),
};

const delimited: Omit<TextFormat, "title"> = {
  read: async (trace, reading) =>
    (await import("./table/delimited.ts")).readDelimited(trace, await trace.layout(), reading),
};

// These give a declaration its type without widening the table's keys.
const text = (format: TextFormat): TextFormat => format;
const binary = (format: BinaryFormat): BinaryFormat => format;

/** Every trace format, by its name for `--format`. The first that matches a file reads it, and loads only then. */
export const TRACE_FORMATS = {
  batsim: text({
    title: "Batsim workload",
    matches: isBatsim,
    read: async (trace, reading) => (await import("./json/batsim.ts")).readBatsim(trace, reading),
  }),
  json: text({ title: "JSON", matches: isJson, ...json }),
  jsonl: text({ title: "JSON Lines", ...json }),
  pbs: text({
    title: "PBS or Torque accounting",
    matches: isPbs,
    read: async (trace, reading) => (await import("./logs/pbs.ts")).readPbs(trace, reading),
  }),
  sge: text({
    title: "Grid Engine accounting",
    matches: isGridEngine,
    read: async (trace, reading) => (await import("./logs/grid-engine.ts")).readGridEngine(trace, reading),
  }),
  jobcomp: text({
    title: "Slurm job completion log",
    matches: isJobcomp,
    read: async (trace, reading) => (await import("./logs/jobcomp.ts")).readJobcomp(trace, reading),
  }),
  access: text({
    title: "Web access log",
    matches: isAccessLog,
    read: async (trace, reading) => (await import("./logs/access.ts")).readAccessLog(trace, reading),
  }),
  swf: text({
    title: "Standard Workload Format (SWF)",
    matches: isSwf,
    read: async (trace, reading) => (await import("./swf/read.ts")).readSwf(trace, reading),
  }),
  sacct: text({
    title: "Slurm sacct",
    matches: async (trace) =>
      (await import("./sacct/header.ts")).isSacct(await trace.layout(), trace.reading),
    read: async (trace, reading) =>
      (await import("./sacct/read.ts")).readSacct(trace, await trace.layout(), reading),
  }),
  csv: text({ title: "CSV", ...delimited }),
  tsv: text({ title: "TSV", ...delimited }),
  xlsx: binary({
    title: "Excel workbook",
    opening: "PK\x03\x04",
    read: async (bytes, reading, readText) =>
      (await import("./xlsx/read.ts")).readWorkbook(bytes, reading, readText),
  }),
  parquet: binary({
    title: "Parquet",
    opening: "PAR1\x15",
    read: async (bytes, reading) => (await import("./parquet/read.ts")).readParquet(bytes, reading),
  }),
};

export type Format = keyof typeof TRACE_FORMATS;
export const FORMATS = Object.keys(TRACE_FORMATS) as [Format, ...Format[]];

export function binaryFormatOf(head: Uint8Array): BinaryFormat | undefined {
  const start = String.fromCharCode(...head.subarray(0, 16));
  return Object.values(TRACE_FORMATS).find(
    (format): format is BinaryFormat => "opening" in format && start.startsWith(format.opening),
  );
}
