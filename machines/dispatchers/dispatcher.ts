import type { Cluster } from "../cluster/cluster.ts";
import type { Rejection } from "../events.ts";
import type { Job, JobFacts } from "../job.ts";
import type { Servers } from "../server/servers.ts";

/** The only message that a dispatcher without a chart takes. */
export interface Arrival {
  readonly type: "job.arrived";
  readonly job: Job;
}

/** Runs a policy: it sets up the machines, and decides where each job goes. */
export interface Dispatcher {
  /** The machine actors, which outages reach. A batch dispatcher has partitions instead. */
  readonly cluster?: Cluster;
  /** A service has these in their place. */
  readonly servers?: Servers;
  /** This is set if jobs whose deadlines fall in one tick are rejected machine by machine, and not in order of arrival. */
  readonly expiresByMachine?: true;
  /** Whether no work is left, real or planned. */
  readonly isDry: boolean;
  /** Handles one arrival in full. If it admits the job, it returns its own record of it, which `cancel` takes. */
  arrive(job: Job): JobFacts | undefined;
  /** Rejects an unfinished job, whether it waits or runs, and puts whatever that frees to use. */
  cancel(admitted: JobFacts, rejection: Rejection): void;
  /** Called once no job will follow and no work is left. */
  close?(): void;
}
