import { isAccessLog, isBatsim, isGridEngine, isJobcomp, isJson, isPbs, isSwf } from "./detect.ts";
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
  read(trace: TextTrace, builder: TraceBuilder): Promise<TraceMetadata>;
}

export interface BinaryFormat {
  readonly title: string;
  /** The bytes that such a file starts with, as one character for each. */
  readonly opening: string;
  readBytes(bytes: Uint8Array, builder: TraceBuilder, readText: TextReader): Promise<TraceMetadata>;
}

const json: Omit<TextFormat, "title"> = {
  read: async (trace, builder) => (await import("./json/records.ts")).readJsonTable(trace, builder),
};

export const DELIMITED: TextFormat = {
  title: "CSV",
  read: async (trace, builder) =>
    (await import("./table/delimited.ts")).readDelimited(trace, await trace.structure(), builder),
};

/**
 * Every trace format, by its name for `--format`. The first that matches a file reads it. A reader is imported
 * only when it is needed, to keep start-up quick.
 */
export const TRACE_FORMATS: Readonly<Record<Format, TextFormat | BinaryFormat>> = {
  batsim: {
    title: "Batsim workload",
    matches: isBatsim,
    read: async (trace, builder) => (await import("./json/batsim.ts")).readBatsim(trace, builder),
  },
  json: { title: "JSON", matches: isJson, ...json },
  jsonl: { title: "JSON Lines", ...json },
  pbs: {
    title: "PBS or Torque accounting",
    matches: isPbs,
    read: async (trace, builder) => (await import("./logs/pbs.ts")).readPbs(trace, builder),
  },
  sge: {
    title: "Grid Engine accounting",
    matches: isGridEngine,
    read: async (trace, builder) => (await import("./logs/grid-engine.ts")).readGridEngine(trace, builder),
  },
  jobcomp: {
    title: "Slurm job completion log",
    matches: isJobcomp,
    read: async (trace, builder) => (await import("./logs/jobcomp.ts")).readJobcomp(trace, builder),
  },
  access: {
    title: "Web access log",
    matches: isAccessLog,
    read: async (trace, builder) => (await import("./logs/access.ts")).readAccessLog(trace, builder),
  },
  swf: {
    title: "Standard Workload Format (SWF)",
    matches: isSwf,
    read: async (trace, builder) => (await import("./swf/read.ts")).readSwf(trace, builder),
  },
  sacct: {
    title: "Slurm sacct",
    matches: async (trace) =>
      (await import("./sacct/header.ts")).isSacct(await trace.structure(), trace.builder),
    read: async (trace, builder) =>
      (await import("./sacct/read.ts")).readSacct(trace, await trace.structure(), builder),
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
