import { NumberColumn } from "./columns.ts";
import type { Footprint, JobSpec } from "./workload.ts";

/** The most processors that some spans of time hold at once. One that ends at t does not overlap one that starts there. */
export class Overlap {
  private readonly starts = new NumberColumn();
  private readonly ends = new NumberColumn();
  private readonly widths = new NumberColumn();

  add(start: number, end: number, processors: number): void {
    this.starts.add(start);
    this.ends.add(end);
    this.widths.add(processors);
  }

  get count(): number {
    return this.widths.length;
  }

  get peak(): number {
    const { starts, ends, widths, count } = this;
    const inOrder = (times: NumberColumn): Int32Array =>
      new Int32Array(count).map((_, i) => i).sort((a, b) => times.at(a) - times.at(b));
    const byEnd = inOrder(ends);
    let [held, peak, ended] = [0, 0, 0];
    for (const span of inOrder(starts)) {
      while (ended < count && ends.at(byEnd[ended]!) <= starts.at(span)) held -= widths.at(byEnd[ended++]!);
      held += widths.at(span);
      peak = Math.max(peak, held);
    }
    return peak;
  }
}

/** The peak is worked out only if it is read, since that takes a sort. */
export function footprintOf(jobs: () => Iterable<Pick<JobSpec, "size" | "details">>): Footprint {
  let [work, widest, wideJobs, recordedJobs] = [0, 1, 0, 0];
  for (const { size, details } of jobs()) {
    const processors = details?.processors ?? 1;
    work += size * processors;
    if (processors > widest) widest = processors;
    if (processors > 1) wideJobs++;
    if (details?.recordedStart !== undefined) recordedJobs++;
  }
  let peak: number | undefined;
  return {
    work,
    widest,
    wideJobs,
    recordedJobs,
    get recordedPeak(): number {
      peak ??= recordedJobs === 0 ? 0 : recordedOverlap(jobs()).peak;
      return peak;
    },
  };
}

function recordedOverlap(jobs: Iterable<Pick<JobSpec, "size" | "details">>): Overlap {
  const overlap = new Overlap();
  for (const { size, details } of jobs) {
    const start = details?.recordedStart;
    if (start === undefined) continue;
    // Decimal times do not add up exactly, and a job that starts as another ends must not overlap it.
    const end = start + size;
    overlap.add(start, Number.isInteger(end) ? end : Number(end.toPrecision(15)), details?.processors ?? 1);
  }
  return overlap;
}
