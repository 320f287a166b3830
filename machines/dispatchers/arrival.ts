import type { Job } from "../job.ts";

/** The one message that a dispatcher without a chart takes. */
export interface Arrival {
  readonly type: "job.arrived";
  readonly job: Job;
}
