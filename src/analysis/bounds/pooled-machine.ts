// One machine as fast as a whole pool, which can imitate any schedule of that pool by sharing its time.
import type { BoundJob } from "./instance.ts";

/** Job numbers, least key first. The first one's key may fall while it is in the heap. */
class Heap {
  readonly items: number[] = [];

  constructor(private readonly keys: Float64Array) {}

  push(item: number): void {
    const { items, keys } = this;
    let place = items.length;
    for (; place > 0 && keys[item]! < keys[items[(place - 1) >> 1]!]!; place = (place - 1) >> 1) {
      items[place] = items[(place - 1) >> 1]!;
    }
    items[place] = item;
  }

  pop(): void {
    const { items, keys } = this;
    const item = items.pop()!;
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && keys[items[child + 1]!]! < keys[items[child]!]!) child++;
      if (keys[item]! <= keys[items[child]!]!) break;
      items[place] = items[child]!;
      place = child;
    }
    if (items.length > 0) items[place] = item;
  }
}

/** A stretch of work that starts `offset` after the release at `base`. Kept apart, they lose no precision. */
type OnWork = (job: number, base: number, offset: number, length: number) => void;

/** Always works on the released job with the least key, and counts `left` down. */
function serve(jobs: readonly BoundJob[], left: Float64Array, keys: Float64Array, onWork: OnWork): void {
  const waiting = new Heap(keys);
  for (let arrival = 0; arrival < jobs.length; arrival++) {
    waiting.push(arrival);
    const base = jobs[arrival]!.release;
    const gap = arrival + 1 < jobs.length ? jobs[arrival + 1]!.release - base : Infinity;
    for (let offset = 0; offset < gap && waiting.items.length > 0; ) {
      const job = waiting.items[0]!;
      const length = Math.min(left[job]!, gap - offset);
      left[job]! -= length;
      onWork(job, base, offset, length);
      if (left[job]! > 0) break;
      waiting.pop();
      offset += length;
    }
  }
}

function lengthsOf(jobs: readonly BoundJob[], capacity: number): Float64Array {
  return new Float64Array(jobs.length).map((_, job) => jobs[job]!.work / capacity);
}

/** The completion times, ascending, of shortest remaining work first. No schedule has its k-th any earlier. */
export function earliestCompletions(jobs: readonly BoundJob[], capacity: number): Float64Array {
  const left = lengthsOf(jobs, capacity);
  const completions = new Float64Array(jobs.length);
  let completed = 0;
  serve(jobs, left, left, (job, base, offset, length) => {
    if (left[job] === 0) completions[completed++] = base + (offset + length);
  });
  return completions;
}

/**
 * Each job's mean age while it is worked on, when the most price per work goes first.
 * No schedule has a smaller Σ price·age.
 */
export function meanBusyAges(
  jobs: readonly BoundJob[],
  capacity: number,
  prices: Float64Array,
): Float64Array {
  const lengths = lengthsOf(jobs, capacity);
  const keys = lengths.map((length, job) => length / prices[job]!);
  const ages = new Float64Array(jobs.length);
  serve(jobs, lengths.slice(), keys, (job, base, offset, length) => {
    ages[job]! += (base - jobs[job]!.release + offset + length / 2) * (length / lengths[job]!);
  });
  return ages;
}
