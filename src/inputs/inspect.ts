import type { ByModel } from "../../machines/models.ts";
import type { BuiltInName } from "../../machines/policies.ts";
import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { LIMITS } from "../base/limits.ts";
import { changesDemand, demandNotices } from "../scenario/demand.ts";
import { BATCH_RULES } from "../scenario/models/batch-rules.ts";
import { wideJobNotices } from "../scenario/models/one-job-rules.ts";
import { ONE_MACHINE } from "../scenario/models/sizing.ts";
import { modelOfScenario } from "../scenario/policy.ts";
import { type Input, prepare } from "../scenario/prepare.ts";
import type { ValidScenario } from "../scenario/schema.ts";
import { type Settings, withSettings } from "../scenario/settings.ts";
import { withTimesResolved } from "../scenario/times.ts";
import { footprintOf } from "../workload/footprint.ts";
import { asLoggedNotices } from "../workload/requests/notices.ts";
import { isRequestLog } from "../workload/requests/recorded-service.ts";
import { roundingNotice } from "../workload/traces/rounding.ts";
import type { FileTrace, SampleJob } from "../workload/traces/types.ts";
import { type Demand, type Footprint, offeredLoad, type Trace } from "../workload/workload.ts";
import { type Measures, measure } from "./measure.ts";

/** How an input was understood. `inspect --json` prints this. */
export interface Inspection extends Measures {
  readonly format: FileTrace["format"] | "scenario";
  /** The column from which each field of a job was read. */
  readonly columns: FileTrace["columns"];
  readonly unit: TimeUnit | null;
  /** When the input's clock read 0, in seconds since 1970, if its times are no dates and it says so. */
  readonly clockStart?: number;
  /** The first few jobs in a trace's file, each with the text that it came from. */
  readonly firstJobs: readonly SampleJob[];
  readonly records: number;
  readonly skipped: Readonly<Record<string, number>>;
  /** Records that used several processors. */
  readonly wideJobs: number;
  /** The mean number of machines that the work would keep busy. */
  readonly busyMachines: number;
  /** This and `offeredLoad` are null if nothing gives the machine count. */
  readonly cluster: ClusterShape | null;
  readonly offeredLoad: number | null;
  /** Null if every job takes one processor and none has a recorded start. */
  readonly processors: ProcessorUse | null;
  readonly notices: readonly string[];
}

/** The workload as a batch policy sees it. */
interface ProcessorUse {
  /** This and `offeredLoad` are null if nothing gives the cluster's size. */
  readonly count: number | null;
  readonly widest: number;
  /** The mean number of processors that the work would keep busy. */
  readonly busy: number;
  readonly offeredLoad: number | null;
  /** The most processors that the record has in use at once. */
  readonly recordedPeak: number | null;
}

/** What `inspect` gives `prepare` in place of the things that it does not need the user to state. */
interface Placeholders {
  /** A policy of the model that needs neither code nor recorded starts. */
  readonly policy: BuiltInName;
  /** A cluster size at which no job is left out. */
  readonly machines: number;
  /** The model's notices that still hold when the size is a placeholder. */
  readonly notices: (scenario: ValidScenario, trace: Trace) => string[];
}

const PLACEHOLDERS: ByModel<Placeholders> = {
  "one-job": { policy: "least-work", machines: 1, notices: wideJobNotices },
  service: { policy: "round-robin", machines: 1, notices: wideJobNotices },
  batch: { policy: "fcfs", machines: LIMITS.machines, notices: () => [] },
};

export function inspect(input: Input, settings: Settings): Inspection {
  const { trace } = input;
  const scenario = withSettings(input.scenario, settings);
  const isSized = [scenario.machines, scenario.groups, scenario.load, trace?.cluster].some(Boolean) || !trace;
  const placeholders = PLACEHOLDERS[modelOfScenario(scenario)];
  // Nothing is simulated, so neither the policy nor the number of ticks may stop the inspection.
  const lenient = {
    ...(!isSized && { machines: placeholders.machines }),
    "policy.name": placeholders.policy,
    resolution: 1e15,
  };
  // Dropping `shortest` keeps `prepare` from warning that ticks so coarse would round the jobs.
  const unrounded = trace && { ...trace, shortest: undefined };
  const { setup, workload, notices } = prepare({ ...input, trace: unrounded }, { ...settings, ...lenient });

  const file = trace && "format" in trace ? (trace as FileTrace) : undefined;
  const isScaled = changesDemand(scenario.demand);
  const { work, ...jobs } = measure(workload.jobs());
  const demand = { jobs: jobs.jobs, work, firstRelease: jobs.release.min, lastRelease: jobs.release.max };
  const cluster = isSized
    ? { machines: setup.machines, groups: setup.groups, ...(setup.slots && { slots: setup.slots }) }
    : null;
  const footprint = trace && !isScaled ? trace.footprint() : footprintOf(() => workload.jobs());
  const countsProcessors = footprint.wideJobs > 0 || (footprint.recordedJobs > 0 && !trace?.requestLog);
  const batchCluster =
    !countsProcessors || !isSized ? null : trace ? BATCH_RULES.sizeCluster(scenario, trace).cluster : cluster;
  const processors = countsProcessors ? processorUse(footprint, demand, batchCluster) : null;
  return {
    format: file?.format ?? (trace ? "log" : "scenario"),
    columns: file?.columns ?? {},
    unit: setup.unit ?? null,
    clockStart: trace?.clockStart,
    firstJobs: file?.sample ?? [],
    records: file?.records ?? Object.values(workload.skipped).reduce((sum, count) => sum + count, jobs.jobs),
    skipped: workload.skipped,
    wideJobs: file && !isScaled ? file.wideJobs : footprint.wideJobs,
    ...jobs,
    busyMachines: offeredLoad(demand, ONE_MACHINE),
    cluster,
    offeredLoad: cluster && offeredLoad(demand, cluster),
    processors,
    notices: [
      ...(isSized
        ? notices
        : [
            ...(isRequestLog(trace) ? asLoggedNotices(trace) : []),
            ...trace!.notices,
            ...demandNotices(
              withTimesResolved(scenario, trace).scenario.demand,
              [trace!.demand, demand],
              false,
            ),
            ...placeholders.notices(scenario, trace!),
          ]),
      trace && roundingNotice(trace, workload, withTimesResolved(scenario, trace).scenario.resolution),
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
