import { Timescale } from "../../../machines/timescale.ts";
import type { Statistics } from "../../analysis/summary/summary.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import type { Candidate } from "../trials/candidate.ts";
import { type JobSet, placeOf, SameJobs } from "../trials/same-jobs.ts";
import type { Subtotal } from "../trials/trial.ts";
import type { RecordCheck } from "./advice.ts";

/** The model is far from the record if either figure is more than this many times the other. */
const FAR = { mean: 1.5, p95: 2 } as const;

/** The jobs of a run that have a recorded start, and their waits in the record. Nothing, if there are none. */
export function recordedWaits({ setup, workload }: Run): { jobs: JobSet; wait: Statistics } | undefined {
  if (!workload.details) return undefined;
  const { demand, omitted = [] } = workload;
  const timescale = new Timescale(setup);
  const jobs = new Uint8Array(demand.jobs + omitted.length);
  const record = new SameJobs(setup);
  let index = 0;
  for (const { release, details } of workload.jobs()) {
    const place = placeOf(index++, omitted);
    if (details?.recordedStart === undefined) continue;
    const wait = Math.max(0, timescale.tickAt(details.recordedStart) - timescale.tickAt(release));
    jobs[place] = 1;
    record.add(place, { wait, flow: wait, slowdown: 1, weight: 1 });
  }
  return record.times.count > 0 ? { jobs, wait: record.figures().wait } : undefined;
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

/** A count given for an input that states none is taken to be the real one. */
export function isResized({ scenario, trace }: Input, { settings, run }: Candidate): boolean {
  const stated = trace?.isClusterImplied ? undefined : (trace?.batchCluster ?? trace?.cluster);
  const machines = stated?.machines ?? scenario.machines;
  return machines === undefined
    ? (settings.load ?? scenario.load) !== undefined
    : machines !== run.setup.machines;
}
