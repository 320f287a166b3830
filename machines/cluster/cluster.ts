import type { Job } from "../job.ts";
import {
  type Lanes,
  Machine,
  type MachineMessage,
  type MachineView,
  type Waker,
} from "../machine/machine.ts";
import type { Task } from "../machine/task.ts";
import { listMachines, type MachineSet } from "../machine-set.ts";
import type { Address } from "../supervisor.ts";
import type { World } from "../world.ts";
import { Recency } from "./recency.ts";

const WAKE = { type: "wake" } as const;
const EXPIRE = { type: "expire" } as const;

/** The machine actors. Anyone may read a machine; only a message changes one. */
export class Cluster implements Waker {
  readonly machines: readonly MachineView[];
  /** For a dispatcher that wants to hear of each real job that finishes. */
  onCompleted: ((task: Task) => void) | undefined = undefined;
  private readonly addresses: readonly Address<MachineMessage>[];
  private readonly everyMachine: MachineSet;
  private recency: Recency | undefined = undefined;
  private busy = 0;
  private down = 0;

  constructor(
    readonly world: World,
    speeds: readonly number[],
    fitOut: (machine: number) => Lanes,
  ) {
    const machines = speeds.map((speed, number) => new Machine(number, speed, fitOut(number), world, this));
    this.machines = machines;
    this.addresses = machines.map((machine) => world.supervisor.spawn(`machine-${machine.number}`, machine));
    this.everyMachine = [[0, machines.length - 1]];
  }

  /** Whether no machine holds work, real or planned. */
  get isDry(): boolean {
    return this.busy === 0;
  }

  /** Kept only from the moment that someone asks. */
  get changes(): Recency {
    this.recency ??= new Recency(this.machines.length);
    return this.recency;
  }

  send(number: number, message: MachineMessage): void {
    const machine = this.machines[number]!;
    const wasBusy = holdsWork(machine);
    const wasUp = machine.up;
    this.world.supervisor.send(this.addresses[number]!, message);
    this.busy += Number(holdsWork(machine)) - Number(wasBusy);
    this.down += Number(wasUp) - Number(machine.up);
    this.recency?.touch(number);
  }

  /** Every completion comes by way of this, since work alarms ring first in their instant. */
  wake(number: number): void {
    const task = this.onCompleted && this.machines[number]!.real.running;
    this.send(number, WAKE);
    if (task?.isFinished) this.onCompleted!(task);
  }

  expire(number: number): void {
    this.send(number, EXPIRE);
  }

  eligible(job: Job): MachineSet {
    return job.machines ?? this.everyMachine;
  }

  /** Where the job may be sent now: its eligible machines that are up, or all of them if none is. */
  candidates(job: Job): MachineSet {
    const eligible = this.eligible(job);
    if (this.down === 0) return eligible;
    const up = listMachines(eligible).filter((number) => this.machines[number]!.up);
    return up.length > 0 ? up : eligible;
  }
}

function holdsWork({ real, queued }: MachineView): boolean {
  return real.count > 0 || (queued !== undefined && queued.count > 0);
}
