// One machine as fast as a whole pool, which can imitate any schedule of that pool by sharing its time.

import { Heap } from "../../../machines/heap.ts";
import type { Capacity } from "./capacity.ts";
import type { BoundJob } from "./instance.ts";

/** A job with no more than this share of its work left is finished. Finishing early can only lower a bound. */
const TOLERANCE = 1e-12;

/** Work on a job, from `start` to `end` ticks after `base`. They are offsets, because absolute times would lose precision. */
type OnWork = (job: number, work: number, base: number, start: number, end: number) => void;

/** Always works on the released job with the least key, and counts its work in `left` down. */
function serve(
  jobs: readonly BoundJob[],
  capacity: Capacity,
  left: Float64Array,
  keys: Float64Array,
  onWork: OnWork,
): void {
  // Only the first job's key changes, and it falls, so the heap stays in order.
  const waiting = new Heap<number>((a, b) => keys[a]! < keys[b]!);
  const releaseOf = (job: number): number => (job < jobs.length ? jobs[job]!.release : Infinity);
  let arrival = 0;
  for (let base = releaseOf(0); base < Infinity; ) {
    while (releaseOf(arrival) === base) waiting.add(arrival++);
    const speed = capacity.at(base);
    const next = Math.min(releaseOf(arrival), capacity.until);
    const room = (next - base) * speed;
    for (let done = 0; done < room && waiting.size > 0; ) {
      const job = waiting.first!;
      // Rounding must not leave a tiny remainder of a job, which might then wait through an outage.
      const finishes = left[job]! - (room - done) <= TOLERANCE * jobs[job]!.work;
      const work = Math.min(left[job]!, room - done);
      left[job] = finishes ? 0 : left[job]! - work;
      onWork(job, work, base, done / speed, (done + work) / speed);
      if (!finishes) break;
      waiting.shift();
      done += work;
    }
    base = waiting.size > 0 ? next : releaseOf(arrival);
  }
}

const worksOf = (jobs: readonly BoundJob[]): Float64Array =>
  new Float64Array(jobs.length).map((_, job) => jobs[job]!.work);

/** The completion times, ascending, of shortest remaining work first. No schedule has its k-th any earlier. */
export function earliestCompletions(jobs: readonly BoundJob[], capacity: Capacity): Float64Array {
  const left = worksOf(jobs);
  const completions = new Float64Array(jobs.length);
  let completed = 0;
  serve(jobs, capacity, left, left, (job, _work, base, _start, end) => {
    if (left[job] === 0) completions[completed++] = base + end;
  });
  return completions;
}

/**
 * Each job's mean age while it is worked on, when the most price per work goes first.
 * No schedule has a smaller Σ price·age.
 */
export function meanBusyAges(
  jobs: readonly BoundJob[],
  capacity: Capacity,
  prices: Float64Array,
): Float64Array {
  const left = worksOf(jobs);
  const keys = left.map((work, job) => work / prices[job]!);
  const ages = new Float64Array(jobs.length);
  serve(jobs, capacity, left, keys, (job, work, base, start, end) => {
    ages[job]! += (base - jobs[job]!.release + (start + end) / 2) * (work / jobs[job]!.work);
  });
  return ages;
}
