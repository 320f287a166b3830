import type { Cluster } from "../cluster/cluster.ts";
import type { Job } from "../job.ts";

/** The only message that a dispatcher without a chart takes. */
export interface Arrival {
  readonly type: "job.arrived";
  readonly job: Job;
}

/** A policy at work: it fits out the machines, and decides where each job goes. */
export interface Dispatcher {
  /** The machine actors, which outages reach. A batch dispatcher has partitions instead. */
  readonly cluster?: Cluster;
  /** Whether no work is left, real or planned. */
  readonly isDry: boolean;
  /** Handles one arrival in full. */
  arrive(job: Job): void;
  /** No job will follow, and the machines have run dry. */
  close?(): void;
}
