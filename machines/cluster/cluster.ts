import { assert } from "../assert.ts";
import {
  type AlarmHandlers,
  type Lanes,
  Machine,
  type MachineMessage,
  type MachineView,
} from "../machine/machine.ts";
import type { Task } from "../machine/task.ts";
import type { World } from "../world.ts";
import { Pool } from "./pool.ts";

const WAKE = { type: "wake" } as const;
const EXPIRE = { type: "expire" } as const;

/**
 * The machine actors. Anyone may read a machine; only a message changes one.
 * Each is made when it is first asked for, since in a vast cluster most may never have a job.
 */
export class Cluster extends Pool implements AlarmHandlers {
  /** A dispatcher sets this to hear of each real job that finishes. */
  onCompleted: ((task: Task) => void) | undefined = undefined;
  private readonly made: (Machine | undefined)[];
  private watcher: ((machine: MachineView) => void) | undefined = undefined;
  private busy = 0;

  constructor(
    world: World,
    readonly speeds: readonly number[],
    private readonly createLanes: (machine: number) => Lanes,
  ) {
    super(world, speeds.length);
    this.made = new Array<Machine | undefined>(this.size).fill(undefined);
  }

  /** Whether no machine holds work, real or planned. */
  get isDry(): boolean {
    return this.busy === 0;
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
