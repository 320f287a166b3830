import { Timescale } from "../../../machines/timescale.ts";
import type { Statistics } from "../../analysis/summary.ts";
import type { Run } from "../../scenario/run.ts";
import { type JobSet, placeOf, SameJobs } from "../trials/same-jobs.ts";

/** How many times the one may be the other before the model is far from the record. */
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

export function farIn(one: Statistics, other: Statistics): keyof typeof FAR | null {
  const isFar = (key: keyof typeof FAR): boolean =>
    Math.max(one[key], other[key]) > FAR[key] * Math.min(one[key], other[key]);
  return (["mean", "p95"] as const).find(isFar) ?? null;
}
