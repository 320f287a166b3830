import type { MachineSet } from "./machine-set.ts";

export interface Job {
  /** Its place in the order of arrival, from 0. Events name a job by this, since ids may repeat. */
  readonly index: number;
  readonly id: string;
  readonly releaseTicks: number;
  readonly sizeTicks: number;
  readonly weight: number;
  /** Where it may run; undefined means anywhere. */
  readonly machines: MachineSet | undefined;
}
