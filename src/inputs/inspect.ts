import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { Distribution } from "../analysis/distribution.ts";
import { type Input, prepare } from "../scenario/prepare.ts";
import type { Settings } from "../scenario/settings.ts";
import type { FileTrace } from "../workload/traces/read-trace.ts";
import { type JobSpec, offeredLoad } from "../workload/workload.ts";

/** How an input was understood. `inspect --json` prints this. */
export interface Inspection {
  readonly format: FileTrace["format"] | "scenario" | "log";
  /** Where each role's values came from. */
  readonly columns: FileTrace["columns"];
  readonly unit: TimeUnit | null;
  readonly records: number;
  readonly jobs: number;
  readonly skipped: Readonly<Record<string, number>>;
  /** Records that used several processors. */
  readonly wideJobs: number;
  /** Jobs that may run only on some machines. */
  readonly confinedJobs: number;
  readonly release: Range;
  readonly size: Range & Readonly<Record<"mean" | "p50" | "p95" | "p99", number>>;
  readonly weight: Range;
  /** The mean number of machines that the work would keep busy. */
  readonly busyMachines: number;
  /** Null, with `offeredLoad`, if nothing gives the machine count. */
  readonly cluster: ClusterShape | null;
  readonly offeredLoad: number | null;
  readonly notices: readonly string[];
}

/** Both 0 for no jobs. */
interface Range {
  readonly min: number;
  readonly max: number;
}

const ONE_MACHINE = { machines: 1, groups: [] };
/** Nothing is simulated, so neither the policy nor the number of ticks may stand in the way. */
const LENIENT: Settings = { "policy.name": "least-work", resolution: 1e15 };

export function inspect(input: Input, settings: Settings): Inspection {
  const { scenario, trace } = input;
  const { machines, groups, load } = { ...scenario, ...settings };
  const isSized = [machines, groups, load, trace?.cluster].some((given) => given !== undefined);
  const standIn = !isSized && trace ? { machines: 1 } : {};
  const { setup, workload, notices } = prepare(input, { ...settings, ...standIn, ...LENIENT });

  const file = trace && "format" in trace ? (trace as FileTrace) : undefined;
  const { work, ...jobs } = measure(workload.jobs());
  const demand = { jobs: jobs.jobs, work, firstRelease: jobs.release.min, lastRelease: jobs.release.max };
  const cluster = "machines" in standIn ? null : { machines: setup.machines, groups: setup.groups };
  return {
    format: file?.format ?? (trace ? "log" : "scenario"),
    columns: file?.columns ?? {},
    unit: setup.unit ?? null,
    records: file?.records ?? Object.values(workload.skipped).reduce((sum, count) => sum + count, jobs.jobs),
    skipped: workload.skipped,
    wideJobs: file?.wideJobs ?? 0,
    ...jobs,
    busyMachines: offeredLoad(demand, ONE_MACHINE),
    cluster,
    offeredLoad: cluster && offeredLoad(demand, cluster),
    notices: cluster ? notices : trace!.notices,
  };
}

class Extent implements Range {
  min = 0;
  max = 0;

  add(value: number, isFirst: boolean): void {
    if (isFirst || value < this.min) this.min = value;
    if (isFirst || value > this.max) this.max = value;
  }
}

function measure(
  all: Iterable<JobSpec>,
): Pick<Inspection, "jobs" | "confinedJobs" | "release" | "size" | "weight"> & { work: number } {
  const [release, size, weight] = [new Extent(), new Extent(), new Extent()];
  const sizes = new Distribution();
  let [jobs, confinedJobs, work] = [0, 0, 0];
  for (const job of all) {
    const isFirst = jobs++ === 0;
    release.add(job.release, isFirst);
    size.add(job.size, isFirst);
    weight.add(job.weight, isFirst);
    sizes.add(job.size);
    work += job.size;
    if (job.machines) confinedJobs++;
  }
  const percentile = (percent: number): number => Math.min(sizes.percentile(percent), size.max);
  const spread = { mean: work / (jobs || 1), p50: percentile(50), p95: percentile(95), p99: percentile(99) };
  return { jobs, confinedJobs, release, size: { ...size, ...spread }, weight, work };
}
