import { Distribution } from "../analysis/summary/distribution.ts";
import type { JobSpec } from "../workload/workload.ts";

/** What one pass over a workload's jobs finds. */
export interface Measures {
  readonly jobs: number;
  /** Jobs that may run only on some machines. */
  readonly confinedJobs: number;
  readonly release: Range;
  readonly size: Spread;
  readonly weight: Range;
  /** How long jobs waited in the real cluster, if the input says. */
  readonly recordedWait: (Spread & { readonly jobs: number }) | null;
}

/** Both are 0 if there are no jobs. */
interface Range {
  readonly min: number;
  readonly max: number;
}

type Spread = Range & Readonly<Record<"mean" | "p50" | "p95" | "p99", number>>;

export function measure(all: Iterable<JobSpec>): Measures & { work: number } {
  const [releases, weights, sizes, waits] = [new Extent(), new Extent(), new Durations(), new Durations()];
  let confinedJobs = 0;
  for (const { release, size, weight, machines, details } of all) {
    releases.add(release);
    sizes.add(size);
    weights.add(weight);
    if (details?.recordedStart !== undefined) waits.add(details.recordedStart - release);
    if (machines) confinedJobs++;
  }
  return {
    jobs: sizes.count,
    confinedJobs,
    release: releases.range,
    size: sizes.spread,
    weight: weights.range,
    recordedWait: waits.count > 0 ? { jobs: waits.count, ...waits.spread } : null,
    work: sizes.sum,
  };
}

class Extent {
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;

  add(value: number): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  get range(): Range {
    const { min, max } = this;
    return min <= max ? { min, max } : { min: 0, max: 0 };
  }
}

class Durations extends Distribution {
  private readonly extent = new Extent();

  override add(value: number): void {
    super.add(value);
    this.extent.add(value);
  }

  get spread(): Spread {
    const at = (percent: number): number => Math.min(this.percentile(percent), this.max);
    return {
      ...this.extent.range,
      mean: this.sum / (this.count || 1),
      p50: at(50),
      p95: at(95),
      p99: at(99),
    };
  }
}
