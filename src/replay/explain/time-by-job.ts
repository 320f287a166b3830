import type { JobArrived } from "../../../machines/events.ts";
import { formatCount } from "../../base/format.ts";
import { idInWords } from "../../base/ruler.ts";

const NAMED = 3;

interface Share {
  readonly arrival: JobArrived;
  ticks: number;
}

const longestFirst = (a: Share, b: Share): number => b.ticks - a.ticks || a.arrival.job - b.arrival.job;

/**
 * How a length of time was divided among jobs. Of the jobs that have departed, it keeps only those that it may name.
 */
export class TimeByJob {
  jobs = 0;
  ticks = 0;
  private readonly present = new Map<number, Share>();
  private gone: Share[] = [];

  add(arrival: JobArrived, ticks: number): void {
    this.ticks += ticks;
    const share = this.present.get(arrival.job);
    if (share) share.ticks += ticks;
    else {
      this.present.set(arrival.job, { arrival, ticks });
      this.jobs++;
    }
  }

  depart(job: number): void {
    const share = this.present.get(job);
    if (!share) return;
    this.present.delete(job);
    this.gone = [...this.gone, share].sort(longestFirst).slice(0, NAMED);
  }

  /** Gives text such as `job 2 for 7 s, job 4 for 5 s, job 5 for 3 s, 2 others for 3 s`. */
  describe(length: (ticks: number) => string): string {
    const named = [...this.gone, ...this.present.values()].sort(longestFirst).slice(0, NAMED);
    const parts = named.map(({ arrival, ticks }) => `job ${idInWords(arrival.id)} for ${length(ticks)}`);
    const rest = named.reduce((left, { ticks }) => left - ticks, this.ticks);
    if (this.jobs > NAMED) parts.push(`${formatCount(this.jobs - NAMED, "other")} for ${length(rest)}`);
    return parts.join(", ");
  }
}
