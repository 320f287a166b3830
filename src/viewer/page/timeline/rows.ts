import type { OpenRun } from "../state/open-run.ts";

/** The row above the machines, for jobs that were rejected on arrival. */
export const DOOR_HEIGHT = 16;

/** Where a lane lies within its machine's row. */
export interface Strip {
  readonly offset: number;
  readonly height: number;
}

/** How the machines in view share the Gantt chart's height. */
export class Rows {
  readonly first: number;
  readonly count: number;
  readonly pitch: number;
  readonly work: Strip;
  /** Under `b`, when the rows have room for it. */
  readonly plan: Strip | undefined;

  constructor({ rows, recording }: OpenRun, height: number) {
    this.count = Math.round(rows.length);
    this.first = Math.min(Math.round(rows.shown.value.from), recording.setup.machines - this.count);
    this.pitch = (height - DOOR_HEIGHT) / this.count;
    const room = this.pitch < 5 ? this.pitch : Math.min(this.pitch - Math.max(1, this.pitch * 0.2), 52);
    const offset = (this.pitch - room) / 2;
    const planHeight = recording.schedule.plan.length > 0 && this.pitch >= 12 ? Math.round(room * 0.28) : 0;
    this.work = { offset, height: room - planHeight };
    this.plan =
      planHeight > 0 ? { offset: offset + room - planHeight + 1, height: planHeight - 1 } : undefined;
  }

  has(machine: number): boolean {
    return machine >= this.first && machine < this.first + this.count;
  }

  topOf(machine: number): number {
    return DOOR_HEIGHT + (machine - this.first) * this.pitch;
  }

  middleOf(machine: number): number {
    return this.topOf(machine) + this.work.offset + this.work.height / 2;
  }

  /** The level for marks about jobs that are not running: in a tall row, clear of the running job's name. */
  marksOf(machine: number | undefined): number {
    if (machine === undefined) return DOOR_HEIGHT / 2 - 1;
    return this.work.height >= 28 ? this.topOf(machine) + this.work.offset + 5 : this.middleOf(machine);
  }

  /** Undefined above the first row. */
  machineAt(y: number): number | undefined {
    if (y < DOOR_HEIGHT) return undefined;
    return this.first + Math.min(Math.floor((y - DOOR_HEIGHT) / this.pitch), this.count - 1);
  }
}
