import type { JobDetails } from "../../../machines/job-details.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import type { ClusterShape, TimeUnit } from "../../../machines/setup.ts";
import type { TableJob } from "../job-table.ts";
import type { Trace } from "../workload.ts";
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
}

/** What a reader found out about the file, besides its jobs. */
export interface TraceMetadata extends StatedSizes {
  readonly format: Format | "log";
  /** Where each role's values came from. */
  readonly columns: Readonly<Partial<Record<Role, string>>>;
  readonly unit: TimeUnit | undefined;
  /** When a clock that counts seconds from 0 started, in seconds since 1970. With it, a window may be given as dates. */
  readonly clockStart?: number;
}

export interface FileTrace extends Trace, Omit<TraceMetadata, keyof StatedSizes | "clockStart"> {
  readonly records: number;
  readonly skipped: Readonly<Record<string, number>>;
  /** How many of the jobs used several processors. */
  readonly wideJobs: number;
  /** No job is shorter than this. */
  readonly shortest: number;
}
