import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Completion } from "../../analysis/jobs/outcomes.ts";
import { Norm } from "../../analysis/summary/norm.ts";
import type { Statistics } from "../../analysis/summary/summary.ts";
import { type TimeStatistics, Times } from "../../analysis/summary/times.ts";
import { ratio, tidy } from "../../base/numbers.ts";

/** Holds 1 at each member's place among the input's jobs. Runs may number jobs differently, but they agree on places. */
export type JobSet = Uint8Array;

export function intersection([first, ...others]: readonly JobSet[]): JobSet {
  return first!.map((member, place) => (others.every((set) => set[place]) ? member : 0));
}

export interface Figures extends TimeStatistics {
  readonly flow: Statistics & { readonly weightedMean: number; readonly norm: number };
}

type Timed = Pick<Completion, "flow" | "wait" | "slowdown" | "weight">;

/** Totals the times of the jobs in one set, and passes over the rest. With no set, every job counts. */
export class SameJobs {
  readonly times = new Times();
  private readonly norm: Norm;
  private weight = 0;
  private weightedFlow = 0;

  constructor(
    readonly setup: Setup,
    private readonly jobs?: JobSet,
  ) {
    this.norm = new Norm(setup.norm);
  }

  add(place: number, job: Timed): void {
    if (this.jobs && !this.jobs[place]) return;
    this.times.add(job);
    this.norm.add(job.flow, job.weight);
    this.weight += job.weight;
    this.weightedFlow += job.weight * job.flow;
  }

  figures(): Figures {
    const timescale = new Timescale(this.setup);
    const { flow, ...rest } = this.times.statistics(timescale);
    const weightedMean = ratio(timescale.units(this.weightedFlow), this.weight);
    return { flow: { ...flow, weightedMean, norm: tidy(timescale.units(this.norm.value)) }, ...rest };
  }
}

const FIELDS = 5;
const PAGE_LENGTH = FIELDS * 2 ** 12;

/** Completions, kept until it is known which of them count. The pages are plain data, so they can cross threads. */
export class Completions {
  readonly pages: Float64Array[] = [];
  private used = PAGE_LENGTH;

  add(place: number, { flow, wait, slowdown, weight }: Timed): void {
    if (this.used === PAGE_LENGTH) {
      this.pages.push(new Float64Array(PAGE_LENGTH).fill(-1));
      this.used = 0;
    }
    const page = this.pages.at(-1)!;
    page[this.used++] = place;
    page[this.used++] = flow;
    page[this.used++] = wait;
    page[this.used++] = slowdown;
    page[this.used++] = weight;
  }
}

/** Adds the completions in the order in which they happened, so that the sums come out as they would have during the run. */
export function replayCompletions(pages: readonly Float64Array[], into: SameJobs): SameJobs {
  for (const page of pages) {
    for (let i = 0; i < PAGE_LENGTH && page[i]! >= 0; i += FIELDS) {
      into.add(page[i]!, {
        flow: page[i + 1]!,
        wait: page[i + 2]!,
        slowdown: page[i + 3]!,
        weight: page[i + 4]!,
      });
    }
  }
  return into;
}
