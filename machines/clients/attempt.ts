import type { Job, JobFacts } from "../job.ts";

/** An attempt for which its client is still waiting. */
export class Attempt {
  /** The job's number, by which events name it. */
  readonly job: number;
  /** The dispatcher's record of the job, if it was admitted. */
  admitted: JobFacts | undefined = undefined;
  hasStarted = false;
  /** The neighbours in order of arrival. */
  older: Attempt | undefined = undefined;
  newer: Attempt | undefined = undefined;

  constructor(readonly submitted: Job) {
    this.job = submitted.index;
  }
}
