import type { Job } from "../../job.ts";

/** Chooses a job's machine. `Sees` is the part of a job that the choice may depend on. */
export interface Placement<Sees = Job> {
  place(job: Sees): number;
  /** What the last choice minimised, if it minimised anything. */
  cost?(): number;
}
