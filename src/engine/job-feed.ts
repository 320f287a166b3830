import type { Job } from "../../machines/job.ts";
import { detailsInTicks } from "../../machines/job-details.ts";
import { Timescale } from "../../machines/timescale.ts";
import type { Run } from "../scenario/run.ts";

/** Making jobs in batches keeps the workload's code and data in the CPU's cache, and saves a twentieth of a run. */
const JOBS_PER_BATCH = 64;

/** Returns a function that gives the workload's next job, numbered and in ticks, or undefined after the last. */
export function jobFeed({ workload, setup }: Run): () => Job | undefined {
  const timescale = new Timescale(setup);
  const specs = workload.jobs()[Symbol.iterator]();
  const usesSite = setup.workload.siteDetails !== undefined;
  let index = 0;

  function nextBatch(): Job[] {
    const jobs: Job[] = [];
    while (jobs.length < JOBS_PER_BATCH) {
      const next = specs.next();
      if (next.done) break;
      const { id, release, size, weight, machines, details } = next.value;
      jobs.push({
        index: index++,
        id,
        releaseTicks: timescale.tickAt(release),
        sizeTicks: timescale.positiveTicks(size),
        weight,
        machines,
        details: details && detailsInTicks(details, timescale, usesSite),
      });
    }
    return jobs;
  }

  let batch: Job[] = [];
  let taken = 0;
  return () => {
    if (taken === batch.length) {
      batch = nextBatch();
      taken = 0;
    }
    return batch[taken++];
  };
}
