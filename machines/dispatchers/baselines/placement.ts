import type { Job } from "../../job.ts";
import type { MachineView } from "../../machine/machine.ts";

/** Chooses a job's machine. */
export interface Placement {
  place(job: Job): MachineView;
  /** What the last choice minimised, if it minimised anything. */
  cost?(): number;
}
