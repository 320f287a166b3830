import type { MachineView } from "../../machine/machine.ts";
import { byArrival, type Task } from "../../machine/task.ts";

/** The machines that may hold live tasks. Ending a phase visits these and no others. */
export class ActiveMachines {
  private members: MachineView[] = [];
  private readonly isMember: Uint8Array;

  constructor(machines: number) {
    this.isMember = new Uint8Array(machines);
  }

  add(machine: MachineView): void {
    if (this.isMember[machine.number]) return;
    this.isMember[machine.number] = 1;
    this.members.push(machine);
  }

  /** Returns the machines whose live queues are not empty, and forgets the others. */
  loaded(): readonly MachineView[] {
    this.members = this.members.filter(({ number, queued }) => {
      this.isMember[number] = Number(queued!.discipline.hasLiveTasks);
      return this.isMember[number];
    });
    return this.members;
  }

  /** Every task in a live queue, in order of arrival. */
  liveTasks(): Task[] {
    const tasks: Task[] = [];
    for (const machine of this.loaded()) machine.queued!.discipline.liveTasks(tasks);
    return tasks.sort(byArrival);
  }
}
