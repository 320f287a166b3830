import type { Cluster } from "../cluster/cluster.ts";
import type { Job } from "../job.ts";

/** The only message that a dispatcher without a chart takes. */
export interface Arrival {
  readonly type: "job.arrived";
  readonly job: Job;
}

/** Runs a policy: it sets up the machines, and decides where each job goes. */
export interface Dispatcher {
  /** The machine actors, which outages reach. A batch dispatcher has partitions instead. */
  readonly cluster?: Cluster;
  /** Whether no work is left, real or planned. */
  readonly isDry: boolean;
  /** Handles one arrival in full. */
  arrive(job: Job): void;
  /** Called once no job will follow and no work is left. */
  close?(): void;
}
