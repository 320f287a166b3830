import type { Cluster } from "../cluster/cluster.ts";
import type { Job } from "../job.ts";

/** A policy at work: it fits out the machines, and decides where each job goes. */
export interface Dispatcher {
  readonly cluster: Cluster;
  /** Handles one arrival in full. */
  arrive(job: Job): void;
  /** No job will follow, and the machines have run dry. */
  close?(): void;
}
