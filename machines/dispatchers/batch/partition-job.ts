import type { Job, JobFacts } from "../../job.ts";
import type { MachineSet } from "../../machine-set.ts";
import type { BatchPolicy } from "../../setup.ts";
import type { Request } from "./scheduler.ts";

/** A job in a partition. Only the partition itself sees its true size. */
export class PartitionJob implements Request, JobFacts {
  readonly index: number;
  readonly id: string;
  readonly releaseTicks: number;
  readonly sizeTicks: number;
  readonly weight: number;
  readonly user: string | undefined;
  readonly processors: number;
  readonly requestedTicks: number;
  readonly recordedStart: number | undefined;
  isWaiting = true;
  startTicks: number | undefined = undefined;
  machines: MachineSet | undefined = undefined;

  constructor({ index, id, releaseTicks, sizeTicks, weight, details }: Job, times: BatchPolicy["times"]) {
    this.index = index;
    this.id = id;
    this.releaseTicks = releaseTicks;
    this.sizeTicks = sizeTicks;
    this.weight = weight;
    this.user = details?.user;
    this.processors = details?.processors ?? 1;
    this.requestedTicks = times === "exact" ? sizeTicks : Math.max(sizeTicks, details?.requested ?? 0);
    this.recordedStart = details?.recordedStart;
  }
}

export const requestedWork = (job: Request): number => job.requestedTicks * job.processors;
