import { traitsOf } from "../../../machines/models.ts";
import { statedCluster } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { Outcomes } from "../../analysis/jobs/outcomes.ts";
import type { Statistics } from "../../analysis/summary/summary.ts";
import type { Run } from "../../scenario/run.ts";
import { placeOf } from "../../workload/workload.ts";
import type { RequestDiagnosis } from "../diagnose/request-diagnosis.ts";
import type { Candidate } from "../trials/candidate.ts";
import { type Figures, type JobSet, SameJobs } from "../trials/same-jobs.ts";
import type { Subtotal } from "../trials/trial.ts";
import type { Advice, RecordCheck } from "./advice.ts";
import type { Baseline } from "./baseline.ts";

/** The model is far from the record if either figure is more than this many times the other. */
const FAR = { mean: 1.5, p95: 2 } as const;

/** Real records overlap a little, but a cluster of less than this share of their peak did not make them. */
const LEAST_OF_PEAK = 0.9;

/** The jobs of a run that have a recorded start, and their times in the record. Nothing, if there are none. */
export function recordedFigures({ setup, workload }: Run): { jobs: JobSet; figures: Figures } | undefined {
  if (!workload.details) return undefined;
  const { demand, omitted = [] } = workload;
  const timescale = new Timescale(setup);
  const outcomes = new Outcomes(setup);
  const jobs = new Uint8Array(demand.jobs + omitted.length);
  const record = new SameJobs(setup);
  let index = 0;
  for (const { release, size, weight, details } of workload.jobs()) {
    const place = placeOf(index++, omitted);
    if (details?.recordedStart === undefined) continue;
    const wait = Math.max(0, timescale.tickAt(details.recordedStart) - timescale.tickAt(release));
    const ticks = timescale.positiveTicks(size);
    jobs[place] = 1;
    record.add(place, { wait, flow: wait + ticks, slowdown: outcomes.slowdown(wait + ticks, ticks), weight });
  }
  return record.times.count > 0 ? { jobs, figures: record.figures() } : undefined;
}

export function checkRecord(
  recorded: Statistics,
  { jobs, wait: simulated }: Subtotal,
  isResized: boolean,
): RecordCheck {
  const isFar = (key: keyof typeof FAR): boolean =>
    Math.max(recorded[key], simulated[key]) > FAR[key] * Math.min(recorded[key], simulated[key]);
  return { jobs, recorded, simulated, farIn: (["mean", "p95"] as const).find(isFar) ?? null, isResized };
}

/** The fitted site's waits today, over the jobs of the record if they are this run's. */
export async function checkFit(
  fitted: Baseline,
  record: { readonly figures: Figures } | undefined,
): Promise<Advice["fitted"]> {
  const {
    summary,
    over: [recorded],
  } = await fitted.trial();
  const farIn = record && recorded ? checkRecord(record.figures.wait, recorded, false).farIn : null;
  return { args: fitted.argsFor({}), wait: (recorded ?? summary).wait, farIn };
}

/** Whether the record is of another cluster. A count given for an input that states none is taken to be the real one. */
export function isResized({ input, settings, run }: Candidate, service?: RequestDiagnosis): boolean {
  const { scenario, trace } = input;
  const { machines, slots } = statedCluster(run.setup);
  if (service) return machines !== service.models[0]!.machines || slots !== service.models[0]!.slots;
  const inTrace = trace?.isClusterImplied ? undefined : (trace?.batchCluster ?? trace?.cluster);
  const stated = inTrace?.machines ?? scenario.machines;
  if (stated !== undefined) return stated !== machines;
  const peak = (traitsOf(run.setup.policy).holdsProcessors && trace?.footprint().recordedPeak) || 0;
  return (settings.load ?? scenario.load) !== undefined || machines < LEAST_OF_PEAK * peak;
}
