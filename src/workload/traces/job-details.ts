import { detailsOf, type JobDetails } from "../../../machines/job-details.ts";
import type { JobRecord } from "./types.ts";

/** A record's details, less those that say nothing or cannot be true. */
export function statedDetails(job: JobRecord): JobDetails | undefined {
  const { release, processors, requested, recordedStart, eligible } = job;
  return detailsOf({
    processors: processors > 1 ? processors : undefined,
    requested: requested! > 0 ? requested : undefined,
    user: job.user,
    recordedStart: recordedStart! >= release ? recordedStart : undefined,
    gpus: job.gpus,
    queue: job.queue,
    eligible: eligible! > release ? eligible : undefined,
  });
}
