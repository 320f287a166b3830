import type { JobDetails } from "../../../machines/job-details.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import type { ClusterShape, TimeUnit } from "../../../machines/setup.ts";
import type { TableJob } from "../job-table.ts";
import type { RequestLog, RunningJob, Trace } from "../workload.ts";
import type { GroupSet } from "./groups.ts";
import type { Format, Role } from "./option-values.ts";

/** The size of a cluster as a file gives it: a count, or a count for each group. */
export type StatedSize = number | ClusterShape;

export interface StatedSizes {
  readonly machines?: StatedSize;
  /** The size in processors, which batch policies use. It is left out where it equals `machines`. */
  readonly processors?: StatedSize;
}

/** A job as a record states it, before the rule for wide jobs applies. */
export interface JobRecord extends Omit<TableJob, "details">, JobDetails {
  readonly machines: MachineSet | GroupSet | undefined;
  readonly processors: number;
  /** The text that it came from. A reader gives it while `TraceBuilder.wantsSource`. */
  readonly source?: string;
}

/** What a record that is skipped says of a job that ran, or was running. */
export interface SkippedRecord extends Omit<RunningJob, "start"> {
  readonly start?: number;
  readonly size?: number;
}

/** A job as it was understood, and where it came from. */
export interface SampleJob extends Omit<JobRecord, "machines"> {
  readonly line: number;
}

/** What a reader found out about the file, besides its jobs. */
export interface TraceMetadata extends StatedSizes, Pick<Trace, "clockStart"> {
  readonly format: Format | "log";
  /** Where each role's values came from. */
  readonly columns: Readonly<Partial<Record<Role, string>>>;
  readonly unit: TimeUnit | undefined;
  /** Present if the jobs are requests to a service. */
  readonly requests?: Pick<RequestLog, "sizesIncludeQueueTime">;
}

export interface FileTrace extends Trace, Omit<TraceMetadata, keyof StatedSizes | "requests"> {
  /** The first few jobs in the file. */
  readonly sample: readonly SampleJob[];
  readonly records: number;
  readonly skipped: Readonly<Record<string, number>>;
  /** How many of the jobs used several processors. */
  readonly wideJobs: number;
  /** No job is shorter than this. */
  readonly shortest: number;
}
