import { isAccessLog, isBatsim, isCondor, isGridEngine, isJobcomp, isJson, isPbs, isSwf } from "./detect.ts";
import type { Format } from "./option-values.ts";
import type { TextReader, TextTrace } from "./text-trace.ts";
import type { TraceBuilder } from "./trace-builder.ts";
import type { TraceMetadata } from "./types.ts";

export interface TextFormat {
  /** What `inspect` calls it. */
  readonly title: string;
  /**
   * Whether a file is in this format. It is left out for CSV, which is the fallback, and where one reader tells
   * two formats apart.
   */
  matches?(trace: TextTrace): boolean | Promise<boolean>;
  read(trace: TextTrace): Promise<TraceMetadata>;
}

export interface BinaryFormat {
  readonly title: string;
  /** The bytes that such a file starts with, as one character for each. */
  readonly opening: string;
  readBytes(bytes: Uint8Array, builder: TraceBuilder, readText: TextReader): Promise<TraceMetadata>;
}

const readJson: TextFormat["read"] = async (trace) =>
  (await import("./json/records.ts")).readJsonTable(trace);

export const DELIMITED: TextFormat = {
  title: "CSV",
  read: async (trace) => (await import("./table/delimited.ts")).readDelimited(trace),
};

/**
 * Every trace format, by its name for `--format`. The first that matches a file reads it. A reader is imported
 * only when it is needed, to keep start-up quick.
 */
export const TRACE_FORMATS: Readonly<Record<Format, TextFormat | BinaryFormat>> = {
  batsim: {
    title: "Batsim workload",
    matches: isBatsim,
    read: async (trace) => (await import("./json/batsim.ts")).readBatsim(trace),
  },
  json: { title: "JSON", matches: isJson, read: readJson },
  jsonl: { title: "JSON Lines", read: readJson },
  pbs: {
    title: "PBS or Torque accounting",
    matches: isPbs,
    read: async (trace) => (await import("./logs/pbs.ts")).readPbs(trace),
  },
  sge: {
    title: "Grid Engine accounting",
    matches: isGridEngine,
    read: async (trace) => (await import("./logs/grid-engine.ts")).readGridEngine(trace),
  },
  jobcomp: {
    title: "Slurm job completion log",
    matches: isJobcomp,
    read: async (trace) => (await import("./logs/jobcomp.ts")).readJobcomp(trace),
  },
  condor: {
    title: "HTCondor job ads",
    matches: isCondor,
    read: async (trace) => (await import("./logs/condor.ts")).readCondor(trace),
  },
  access: {
    title: "Web access log",
    matches: isAccessLog,
    read: async (trace) => (await import("./logs/access.ts")).readAccessLog(trace),
  },
  swf: {
    title: "Standard Workload Format (SWF)",
    matches: isSwf,
    read: async (trace) => (await import("./swf/read.ts")).readSwf(trace),
  },
  sacct: {
    title: "Slurm sacct",
    matches: async (trace) => (await import("./sacct/header.ts")).isSacct(trace),
    read: async (trace) => (await import("./sacct/read.ts")).readSacct(trace),
  },
  csv: DELIMITED,
  tsv: { ...DELIMITED, title: "TSV" },
  xlsx: {
    title: "Excel workbook",
    opening: "PK\x03\x04",
    readBytes: async (bytes, builder, readText) =>
      (await import("./xlsx/read.ts")).readWorkbook(bytes, builder, readText),
  },
  parquet: {
    title: "Parquet",
    opening: "PAR1\x15",
    readBytes: async (bytes, builder) => (await import("./parquet/read.ts")).readParquet(bytes, builder),
  },
};

export function binaryFormatOf(head: Uint8Array): BinaryFormat | undefined {
  const start = String.fromCharCode(...head.subarray(0, 16));
  return Object.values(TRACE_FORMATS).find(
    (format): format is BinaryFormat => "opening" in format && start.startsWith(format.opening),
  );
}
