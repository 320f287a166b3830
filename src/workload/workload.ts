import type { JobDetails } from "../../machines/job-details.ts";
import type { MachineSet } from "../../machines/machine-set.ts";
import { type ClusterShape, capacityOf, type TimeUnit } from "../../machines/setup.ts";
import type { GroupKind } from "../../machines/site.ts";
import { countWhile } from "../base/search.ts";

/** A job as a workload states it: in time units, on the input's clock. */
export interface JobSpec {
  readonly id: string;
  readonly release: number;
  readonly size: number;
  readonly weight: number;
  /** Undefined means anywhere. */
  readonly machines: MachineSet | undefined;
  readonly details?: JobDetails;
}

/** How much a workload asks for, and when. All 0 for no jobs. */
export interface Demand {
  readonly jobs: number;
  readonly work: number;
  readonly firstRelease: number;
  readonly lastRelease: number;
}

/** A workload, counted in processors. */
export interface Footprint {
  /** Size times processors, over all jobs. */
  readonly work: number;
  readonly widest: number;
  /** Jobs of more than one processor. */
  readonly wideJobs: number;
  /** Jobs with a recorded start, and the most processors that they held at once. */
  readonly recordedJobs: number;
  readonly recordedPeak: number;
}

/** The jobs of one run, checked against its cluster. */
export interface Workload {
  /** Exact for jobs that were read; the expected values for jobs that are generated. */
  readonly demand: Demand;
  readonly fingerprint: string;
  /** The fingerprint of the jobs' details, if they have any. `fingerprint` leaves them out. */
  readonly details?: string;
  /** The same for the details that only site rules use, which `details` leaves out in turn. */
  readonly siteDetails?: string;
  /** The users and the queues that a site's limits may name. */
  readonly names?: Readonly<Record<GroupKind, readonly string[]>>;
  readonly hasGpus?: boolean;
  /** The places, among the input's jobs, of those that the policy cannot run, ascending. Runs number what is left. */
  readonly omitted?: readonly number[];
  /** For a log's jobs: the places, in the input of the run that wrote it, of those that it left out. */
  readonly omittedFromLog?: readonly number[];
  /** Records that are not among the jobs, by cause. */
  readonly skipped: Readonly<Record<string, number>>;
  /** The same jobs on every call, by release, then in input order. */
  jobs(): Iterable<JobSpec>;
}

/** What a server's or a proxy's log says of a request, besides what it says of any job. */
export interface RequestFacts {
  /** The server that answered it. */
  readonly server?: string;
  /** The time that it took to reach that server, apart from any recorded queue time. */
  readonly transit?: number;
}

/** A trace's jobs as a log of requests, whose sizes may include queueing. */
export interface RequestLog {
  /** The log's records that are not among the jobs, by cause. */
  readonly skipped: Readonly<Record<string, number>>;
  /** Whether a recorded time in the queue is part of the size, as it is of a latency. */
  readonly sizesIncludeQueueTime: boolean;
  /** The jobs, in the order of the file. */
  requests(): Iterable<Pick<JobSpec, "release" | "size" | "details"> & RequestFacts>;
  /** The same jobs with other sizes, and each released later by its delay. Both are in the order of the file. */
  retimed(sizes: Float64Array, delays?: Float64Array): Trace;
}

/** A job that had started and not ended when a record was made. It is not among the trace's jobs. */
export interface RunningJob extends Pick<JobDetails, "gpus" | "user" | "queue" | "eligible"> {
  readonly release?: number;
  readonly start: number;
  readonly processors: number;
}

/** Jobs as they were read, before the cluster is known. One trace serves any number of runs. */
export interface Trace {
  readonly unit: TimeUnit | undefined;
  readonly demand: Demand;
  /** What the jobs' details say of the cluster that ran them. */
  readonly footprint: () => Footprint;
  /** The cluster that the file states or implies, if it does. */
  readonly cluster: ClusterShape | undefined;
  /** The same in processors, where that differs. Batch policies take this one. */
  readonly batchCluster?: ClusterShape;
  /** Whether the file names groups but no size, so that their counts are only a guess. */
  readonly isClusterImplied?: boolean;
  /** Whether the file names groups but not how its machines are shared among them. */
  readonly areGroupsGuessed?: boolean;
  readonly requestLog?: RequestLog;
  readonly running?: readonly RunningJob[];
  /** The latest time that the record states, if it has recorded starts. */
  readonly lastMoment?: number;
  /** When a clock that counts seconds from 0 started, in seconds since 1970. Added to a time, it gives a date. */
  readonly clockStart?: number;
  /** What the user should know about how the file was read. */
  readonly notices: readonly string[];
  /** Throws an InputError, with the line, for a job that names a machine or group that the cluster lacks. */
  on(cluster: ClusterShape): Workload;
}

/** Work offered, as a share of what the cluster can do between the first and last release. 0 if those coincide. */
export function offeredLoad({ work, firstRelease, lastRelease }: Demand, cluster: ClusterShape): number {
  return lastRelease > firstRelease ? work / (lastRelease - firstRelease) / capacityOf(cluster) : 0;
}

/** The place of a run's job, given the places that the run leaves out. */
export function placeOf(job: number, omitted: readonly number[]): number {
  return job + countWhile(omitted.length, (i) => omitted[i]! - i <= job);
}
