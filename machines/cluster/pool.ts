import type { Job } from "../job.ts";
import { listMachines, type MachineSet } from "../machine-set.ts";
import type { World } from "../world.ts";
import { ChangeList } from "./change-list.ts";

/** The machines among which a job is placed, whatever they are. Their figures are in the world's gauges. */
export class Pool {
  protected changeList: ChangeList | undefined = undefined;
  private readonly everyMachine: MachineSet;

  constructor(
    readonly world: World,
    readonly size: number,
  ) {
    this.everyMachine = [[0, size - 1]];
  }

  /** Changes are tracked only from the first call, so that a policy that never asks pays nothing. */
  get changes(): ChangeList {
    this.changeList ??= new ChangeList(this.size);
    return this.changeList;
  }

  eligible(job: Pick<Job, "machines">): MachineSet {
    return job.machines ?? this.everyMachine;
  }

  /** Where the job may be sent now: its eligible machines that are up, or all of them if none is. */
  candidates(job: Pick<Job, "machines">): MachineSet {
    const { gauges } = this.world;
    const eligible = this.eligible(job);
    if (gauges.down === 0) return eligible;
    const up = listMachines(eligible).filter((number) => gauges.isUp(number));
    return up.length > 0 ? up : eligible;
  }
}
