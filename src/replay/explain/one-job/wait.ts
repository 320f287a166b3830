import type { JobArrived } from "../../../../machines/events.ts";
import type { Ruler } from "../../../base/ruler.ts";
import { TimeByJob } from "../time-by-job.ts";

/** One unbroken wait, and the jobs that the machine ran meanwhile. */
export class Wait {
  private downTicks = 0;
  private readonly served = new TimeByJob();

  constructor(
    readonly seq: number,
    readonly time: number,
    private readonly cause: string,
  ) {}

  /** Time passes, with the machine working on `served`, or down. */
  pass(ticks: number, served: JobArrived | undefined): void {
    if (served) this.served.add(served, ticks);
    else this.downTicks += ticks;
  }

  depart(job: number): void {
    this.served.depart(job);
  }

  describe(ruler: Ruler): string {
    const { served, downTicks } = this;
    const opening = `Waited ${ruler.length(served.ticks + downTicks)}`;
    if (served.jobs === 0) return `${opening}: ${this.cause}.`;
    const down = downTicks > 0 ? `, and was down for ${ruler.length(downTicks)}` : "";
    return `${opening}. At first ${this.cause}. The machine ran ${served.describe((ticks) => ruler.length(ticks))}${down}.`;
  }
}
