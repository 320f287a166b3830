import { assert } from "../assert.ts";
import type { Job } from "../job.ts";
import {
  type AlarmHandlers,
  type Lanes,
  Machine,
  type MachineMessage,
  type MachineView,
} from "../machine/machine.ts";
import type { Task } from "../machine/task.ts";
import { listMachines, type MachineSet } from "../machine-set.ts";
import type { World } from "../world.ts";
import { ChangeList } from "./change-list.ts";

const WAKE = { type: "wake" } as const;
const EXPIRE = { type: "expire" } as const;

/**
 * The machine actors. Anyone may read a machine; only a message changes one.
 * Each is made when it is first asked for, since in a vast cluster most may never have a job.
 */
export class Cluster implements AlarmHandlers {
  readonly size: number;
  /** A dispatcher sets this to hear of each real job that finishes. */
  onCompleted: ((task: Task) => void) | undefined = undefined;
  private readonly made: (Machine | undefined)[];
  private readonly everyMachine: MachineSet;
  private changeList: ChangeList | undefined = undefined;
  private watcher: ((machine: MachineView) => void) | undefined = undefined;
  private busy = 0;

  constructor(
    readonly world: World,
    readonly speeds: readonly number[],
    private readonly createLanes: (machine: number) => Lanes,
  ) {
    this.size = speeds.length;
    this.made = new Array<Machine | undefined>(this.size).fill(undefined);
    this.everyMachine = [[0, this.size - 1]];
  }

  /** Whether no machine holds work, real or planned. */
  get isDry(): boolean {
    return this.busy === 0;
  }

  /** Changes are tracked only from the first call, so that a policy that never asks pays nothing. */
  get changes(): ChangeList {
    this.changeList ??= new ChangeList(this.size);
    return this.changeList;
  }

  machine(number: number): MachineView {
    return this.made[number] ?? this.make(number);
  }

  makeAll(): void {
    for (let number = 0; number < this.size; number++) this.machine(number);
  }

  /** Shows `watcher` each machine that has been made, and from now on each as it is made. */
  watch(watcher: (machine: MachineView) => void): void {
    this.watcher = watcher;
    for (const machine of this.made) if (machine) watcher(machine);
  }

  send(number: number, message: MachineMessage): void {
    const machine = this.made[number] ?? this.make(number);
    const wasBusy = holdsWork(machine);
    this.world.supervisor.send(machine.address, message);
    this.busy += Number(holdsWork(machine)) - Number(wasBusy);
    this.changeList?.touch(number);
  }

  /** Every completion passes through here, since work alarms fire before anything else in their tick. */
  readonly wake = (number: number): void => {
    const task = this.onCompleted && this.machine(number).real.running;
    this.send(number, WAKE);
    if (task?.isFinished) this.onCompleted?.(task);
  };

  readonly expire = (number: number): void => this.send(number, EXPIRE);

  eligible(job: Job): MachineSet {
    return job.machines ?? this.everyMachine;
  }

  /** Where the job may be sent now: its eligible machines that are up, or all of them if none is. */
  candidates(job: Job): MachineSet {
    const { gauges } = this.world;
    const eligible = this.eligible(job);
    if (gauges.down === 0) return eligible;
    const up = listMachines(eligible).filter((number) => gauges.isUp(number));
    return up.length > 0 ? up : eligible;
  }

  private make(number: number): Machine {
    const speed = this.speeds[number];
    assert(speed !== undefined, "A machine's number is within the cluster.");
    const machine = new Machine(number, speed, this.createLanes(number), this.world, this);
    this.made[number] = machine;
    this.watcher?.(machine);
    return machine;
  }
}

function holdsWork({ real, queued }: MachineView): boolean {
  return real.count > 0 || (queued !== undefined && queued.count > 0);
}
