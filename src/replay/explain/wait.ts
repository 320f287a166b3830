import type { JobArrived } from "../../../machines/events.ts";
import { formatCount } from "../../base/format.ts";
import { idInWords, type Ruler } from "../../base/ruler.ts";

const NAMED = 3;

interface Share {
  readonly arrival: JobArrived;
  ticks: number;
}

const longestFirst = (a: Share, b: Share): number => b.ticks - a.ticks || a.arrival.job - b.arrival.job;

/** One stretch of waiting, and who had the machine meanwhile. Its memory follows the jobs on that machine. */
export class Wait {
  private ticks = 0;
  private downTicks = 0;
  private jobs = 0;
  private readonly present = new Map<number, Share>();
  /** Of the jobs that have left, only those that ran longest. */
  private gone: Share[] = [];

  constructor(
    readonly seq: number,
    readonly time: number,
    private readonly cause: string,
  ) {}

  /** Time passes, with the machine working on `served`, or down. */
  pass(ticks: number, served: JobArrived | undefined): void {
    this.ticks += ticks;
    if (!served) this.downTicks += ticks;
    else if (this.present.has(served.job)) this.present.get(served.job)!.ticks += ticks;
    else {
      this.present.set(served.job, { arrival: served, ticks });
      this.jobs++;
    }
  }

  depart(job: number): void {
    const share = this.present.get(job);
    if (!share) return;
    this.present.delete(job);
    this.gone = [...this.gone, share].sort(longestFirst).slice(0, NAMED);
  }

  describe(ruler: Ruler): string {
    const opening = `Waited ${ruler.length(this.ticks)}`;
    if (this.jobs === 0) return `${opening}: ${this.cause}.`;
    const named = [...this.gone, ...this.present.values()].sort(longestFirst).slice(0, NAMED);
    const parts = named.map(
      ({ arrival, ticks }) => `job ${idInWords(arrival.id)} for ${ruler.length(ticks)}`,
    );
    const rest = named.reduce((left, { ticks }) => left - ticks, this.ticks - this.downTicks);
    if (this.jobs > NAMED) parts.push(`${formatCount(this.jobs - NAMED, "other")} for ${ruler.length(rest)}`);
    const down = this.downTicks > 0 ? `, and was down for ${ruler.length(this.downTicks)}` : "";
    return `${opening}. At first ${this.cause}. The machine ran ${parts.join(", ")}${down}.`;
  }
}
