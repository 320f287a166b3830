import { isIn } from "../../machines/policies.ts";
import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { Distribution } from "../analysis/distribution.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { type Input, prepare } from "../scenario/prepare.ts";
import { type Settings, withSettings } from "../scenario/settings.ts";
import { sizeCluster, wideNotice } from "../scenario/sizing.ts";
import { footprintOf } from "../workload/footprint.ts";
import type { FileTrace } from "../workload/traces/read-trace.ts";
import { type Demand, type Footprint, type JobSpec, offeredLoad } from "../workload/workload.ts";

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
  readonly size: Spread;
  readonly weight: Range;
  /** How long jobs waited in the real cluster, if the input says. */
  readonly recordedWait: (Spread & { readonly jobs: number }) | null;
  /** The mean number of machines that the work would keep busy. */
  readonly busyMachines: number;
  /** Null, with `offeredLoad`, if nothing gives the machine count. */
  readonly cluster: ClusterShape | null;
  readonly offeredLoad: number | null;
  /** Null if every job takes one processor and none has a recorded start. */
  readonly processors: ProcessorUse | null;
  readonly notices: readonly string[];
}

/** The workload as a batch policy sees it. */
interface ProcessorUse {
  /** Null, with `offeredLoad`, if nothing gives the cluster's size. */
  readonly count: number | null;
  readonly widest: number;
  /** The mean number that the work would keep busy. */
  readonly busy: number;
  readonly offeredLoad: number | null;
  /** The most that the recorded starts hold at once. */
  readonly recordedPeak: number | null;
}

type Spread = Range & Readonly<Record<"mean" | "p50" | "p95" | "p99", number>>;

/** Both 0 for no jobs. */
interface Range {
  readonly min: number;
  readonly max: number;
}

const ONE_MACHINE = { machines: 1, groups: [] };

export function inspect(input: Input, settings: Settings): Inspection {
  const { trace } = input;
  const scenario = withSettings(input.scenario, settings);
  const isSized = [scenario.machines, scenario.groups, scenario.load, trace?.cluster].some(Boolean) || !trace;
  const isBatch = isIn("batch", scenario.policy.name);
  // Nothing is simulated, so neither the policy nor the number of ticks may stand in the way.
  const lenient = { "policy.name": isBatch ? "fcfs" : "least-work", resolution: 1e15 };
  const standIn = isSized ? {} : { machines: isBatch ? LIMITS.machines : 1 };
  const { setup, workload, notices } = prepare(input, { ...settings, ...standIn, ...lenient });

  const file = trace && "format" in trace ? (trace as FileTrace) : undefined;
  const { work, ...jobs } = measure(workload.jobs());
  const demand = { jobs: jobs.jobs, work, firstRelease: jobs.release.min, lastRelease: jobs.release.max };
  const cluster = isSized ? { machines: setup.machines, groups: setup.groups } : null;
  const footprint = footprintOf(() => workload.jobs());
  const countsProcessors = footprint.wideJobs > 0 || footprint.recordedJobs > 0;
  const batchCluster =
    !countsProcessors || !isSized ? null : trace ? sizeCluster(scenario, trace, true).cluster : cluster;
  const processors = countsProcessors ? processorUse(footprint, demand, batchCluster) : null;
  return {
    format: file?.format ?? (trace ? "log" : "scenario"),
    columns: file?.columns ?? {},
    unit: setup.unit ?? null,
    records: file?.records ?? Object.values(workload.skipped).reduce((sum, count) => sum + count, jobs.jobs),
    skipped: workload.skipped,
    wideJobs: file?.wideJobs ?? footprint.wideJobs,
    ...jobs,
    busyMachines: offeredLoad(demand, ONE_MACHINE),
    cluster,
    offeredLoad: cluster && offeredLoad(demand, cluster),
    processors,
    notices: isSized ? notices : [...trace!.notices, ...widthNotices(footprint, isBatch)],
  };
}

function processorUse(footprint: Footprint, demand: Demand, cluster: ClusterShape | null): ProcessorUse {
  const { work, widest, recordedJobs } = footprint;
  return {
    count: cluster?.machines ?? null,
    widest,
    busy: offeredLoad({ ...demand, work }, ONE_MACHINE),
    offeredLoad: cluster && offeredLoad({ ...demand, work }, cluster),
    recordedPeak: recordedJobs > 0 ? footprint.recordedPeak : null,
  };
}

function widthNotices({ wideJobs }: Footprint, isBatch: boolean): string[] {
  return wideJobs > 0 && !isBatch ? [wideNotice(formatCount(wideJobs, "job"), true)] : [];
}

class Extent implements Range {
  min = 0;
  max = 0;
  count = 0;

  add(value: number): void {
    if (this.count === 0 || value < this.min) this.min = value;
    if (this.count++ === 0 || value > this.max) this.max = value;
  }

  get range(): Range {
    return { min: this.min, max: this.max };
  }
}

class Lengths extends Extent {
  total = 0;
  private readonly positive = new Distribution();

  override add(value: number): void {
    super.add(value);
    this.total += value;
    if (value > 0) this.positive.add(value);
  }

  get spread(): Spread {
    const { count, positive } = this;
    const percentile = (percent: number): number => {
      const rank = Math.ceil((percent * count) / 100) - (count - positive.count);
      return rank <= 0 ? 0 : Math.min(positive.percentile((100 * (rank - 0.5)) / positive.count), this.max);
    };
    return {
      ...this.range,
      mean: this.total / (count || 1),
      p50: percentile(50),
      p95: percentile(95),
      p99: percentile(99),
    };
  }
}

type Measures = Pick<Inspection, "jobs" | "confinedJobs" | "release" | "size" | "weight" | "recordedWait">;

function measure(all: Iterable<JobSpec>): Measures & { work: number } {
  const [releases, weights, sizes, waits] = [new Extent(), new Extent(), new Lengths(), new Lengths()];
  let confinedJobs = 0;
  for (const { release, size, weight, machines, details } of all) {
    releases.add(release);
    sizes.add(size);
    weights.add(weight);
    if (details?.recordedStart !== undefined) waits.add(details.recordedStart - release);
    if (machines) confinedJobs++;
  }
  return {
    jobs: sizes.count,
    confinedJobs,
    release: releases.range,
    size: sizes.spread,
    weight: weights.range,
    recordedWait: waits.count > 0 ? { jobs: waits.count, ...waits.spread } : null,
    work: sizes.total,
  };
}
