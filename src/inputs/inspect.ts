import { isIn } from "../../machines/policies.ts";
import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { type Input, prepare } from "../scenario/prepare.ts";
import { type Settings, withSettings } from "../scenario/settings.ts";
import { sizeCluster, wideNotice } from "../scenario/sizing.ts";
import { footprintOf } from "../workload/footprint.ts";
import type { FileTrace } from "../workload/traces/read-trace.ts";
import { roundingNotice } from "../workload/traces/rounding.ts";
import { type Demand, type Footprint, offeredLoad } from "../workload/workload.ts";
import { type Measures, measure } from "./measure.ts";

/** How an input was understood. `inspect --json` prints this. */
export interface Inspection extends Measures {
  readonly format: FileTrace["format"] | "scenario";
  /** Where each role's values came from. */
  readonly columns: FileTrace["columns"];
  readonly unit: TimeUnit | null;
  readonly records: number;
  readonly skipped: Readonly<Record<string, number>>;
  /** Records that used several processors. */
  readonly wideJobs: number;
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

const ONE_MACHINE = { machines: 1, groups: [] };

export function inspect(input: Input, settings: Settings): Inspection {
  const { trace } = input;
  const scenario = withSettings(input.scenario, settings);
  const isSized = [scenario.machines, scenario.groups, scenario.load, trace?.cluster].some(Boolean) || !trace;
  const isBatch = isIn("batch", scenario.policy.name);
  // Nothing is simulated, so neither the policy nor the number of ticks may stand in the way.
  const lenient = { "policy.name": isBatch ? "fcfs" : "least-work", resolution: 1e15 };
  const standIn = isSized ? {} : { machines: isBatch ? LIMITS.machines : 1 };
  // Without `shortest` there is no notice of what such ticks would round.
  const unrounded = trace && { ...trace, shortest: undefined };
  const { setup, workload, notices } = prepare(
    { ...input, trace: unrounded },
    { ...settings, ...standIn, ...lenient },
  );

  const file = trace && "format" in trace ? (trace as FileTrace) : undefined;
  const { work, ...jobs } = measure(workload.jobs());
  const demand = { jobs: jobs.jobs, work, firstRelease: jobs.release.min, lastRelease: jobs.release.max };
  const cluster = isSized ? { machines: setup.machines, groups: setup.groups } : null;
  const footprint = trace?.footprint() ?? footprintOf(() => workload.jobs());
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
    notices: [
      ...(isSized ? notices : [...trace!.notices, ...widthNotices(footprint, isBatch)]),
      trace && roundingNotice(trace, workload, scenario.resolution),
    ].filter((notice) => notice !== undefined),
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
