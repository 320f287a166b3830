import type { Job, JobFacts } from "../../job.ts";
import type { MachineSet } from "../../machine-set.ts";
import type { BatchPolicy } from "../../setup.ts";
import type { BatchRequest } from "./scheduler.ts";

/**
 * A job in a partition. Schedulers are not shown `sizeTicks`, but `requestedTicks` often equals it, so a model
 * whose policies must not know sizes cannot use this class.
 */
export class PartitionJob implements BatchRequest, JobFacts {
  readonly index: number;
  readonly id: string;
  readonly releaseTicks: number;
  readonly sizeTicks: number;
  readonly weight: number;
  readonly user: string | undefined;
  readonly processors: number;
  readonly requestedTicks: number;
  readonly recordedStart: number | undefined;
  /** The number of the partition that admitted it. */
  partition = 0;
  readonly gpus: number;
  readonly queue: string | undefined;
  readonly attempt: number;
  readonly joinTicks: number;
  isWaiting = true;
  startTicks: number | undefined = undefined;
  machines: MachineSet | undefined = undefined;

  constructor(
    { index, id, releaseTicks, sizeTicks, weight, details, attempt = 1 }: Job,
    times: BatchPolicy["times"],
    joinTicks = releaseTicks,
  ) {
    this.index = index;
    this.id = id;
    this.releaseTicks = releaseTicks;
    this.sizeTicks = sizeTicks;
    this.weight = weight;
    this.user = details?.user;
    this.processors = details?.processors ?? 1;
    // A job is never killed at its time limit, so a request that is missing or too short is raised to its size.
    this.requestedTicks = times === "exact" ? sizeTicks : Math.max(sizeTicks, details?.requested ?? 0);
    this.recordedStart = details?.recordedStart;
    this.gpus = details?.gpus ?? 0;
    this.queue = details?.queue;
    this.attempt = attempt;
    this.joinTicks = joinTicks;
  }
}

export const requestedWork = (job: BatchRequest): number => job.requestedTicks * job.processors;
