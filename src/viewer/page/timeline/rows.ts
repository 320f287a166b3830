import type { OpenRun } from "../state/open-run.ts";

/** The row above the machines, for the rejections that have no place in a machine's row. */
export const TOP_ROW_HEIGHT = 16;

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
  /** The room above a machine's work for jobs that it holds and is not running. 0 when the rows are too thin. */
  readonly margin: number;
  readonly work: Strip;
  /** The plan's lane, which exists under policy `b` when the rows are tall enough. */
  readonly plan: Strip | undefined;

  constructor({ rows, recording: { schedule } }: OpenRun, height: number, hasSeparateRows: boolean) {
    this.count = Math.round(rows.length);
    this.first = Math.min(Math.round(rows.shown.value.from), schedule.work.length - this.count);
    this.pitch = (height - TOP_ROW_HEIGHT) / this.count;
    const isSolid = !hasSeparateRows || this.pitch < 5;
    this.margin = isSolid || this.pitch < 18 ? 0 : Math.min(Math.round(this.pitch / 3) + 2, 16);
    const room = isSolid ? this.pitch : Math.min(this.pitch - 1 - (this.margin || this.pitch * 0.1), 52);
    const offset = this.margin + (this.pitch - this.margin - room) / 2;
    const planHeight = schedule.plan.length > 0 && this.pitch >= 12 ? Math.round(room * 0.28) : 0;
    this.work = { offset, height: room - planHeight };
    this.plan =
      planHeight > 0 ? { offset: offset + room - planHeight + 1, height: planHeight - 1 } : undefined;
  }

  has(machine: number): boolean {
    return machine >= this.first && machine < this.first + this.count;
  }

  topOf(machine: number): number {
    return TOP_ROW_HEIGHT + (machine - this.first) * this.pitch;
  }

  middleOf(machine: number): number {
    return this.topOf(machine) + this.work.offset + this.work.height / 2;
  }

  /** The y of marks about a machine's jobs. They are kept off the bars, since a bar there may be another job's. */
  marksOf(machine: number | undefined): number {
    if (machine === undefined || this.margin === 0) return TOP_ROW_HEIGHT / 2 - 1;
    return this.topOf(machine) + this.work.offset - this.margin / 2;
  }

  /** Undefined above the first row. */
  machineAt(y: number): number | undefined {
    if (y < TOP_ROW_HEIGHT) return undefined;
    return this.first + Math.min(Math.floor((y - TOP_ROW_HEIGHT) / this.pitch), this.count - 1);
  }
}
