/** A machine count, and some figure on it. Infinity means that it cannot run the jobs. */
export interface Probe {
  readonly count: number;
  readonly value: number;
}

export interface Search {
  readonly measure: (count: number) => Promise<number>;
  readonly limit: number;
  /** Where to begin, and how high to go. */
  readonly from: number;
  readonly most: number;
  /** Counts that cost nothing to measure, ascending. The answer is never above one of these that meets the limit. */
  readonly known?: readonly number[];
}

/** How far each step goes from the first count. Every search takes the same steps, so they share their runs. */
const FACTORS = [1.125, 1.25, 1.5, 2, 4, 16, 256, Infinity];

/**
 * A count that meets the limit, with the one below it, which does not. Waits do not fall steadily as machines are
 * added, so both are measured and nothing is inferred. If none meets it, `misses` is the highest count.
 */
export async function findCount({
  measure,
  limit,
  from,
  most,
  known = [from],
}: Search): Promise<{ meets?: Probe; misses: Probe }> {
  let meets: Probe | undefined;
  let misses: Probe | undefined;
  async function probe(count: number): Promise<void> {
    const value = count > 0 ? await measure(count) : Infinity;
    if (value <= limit) meets = { count, value };
    else misses = { count, value };
  }

  for (const count of known) if (!meets) await probe(count);
  for (const factor of FACTORS) {
    if (meets && misses) break;
    const count = meets ? Math.floor(from / factor) : Math.min(Math.ceil(from * factor), most);
    if (meets ? count < meets.count : count > misses!.count) await probe(count);
  }
  if (!meets) return { misses: misses! };

  // Interpolation is quick where the figure is smooth. Where two steps have not halved the gap, halve it.
  for (const gaps: number[] = []; meets.count - misses!.count > 1; ) {
    const gap = meets.count - misses!.count;
    const along = Math.log(misses!.value / limit) / Math.log(misses!.value / meets.value);
    const isSmooth = along > 0 && gap <= (gaps.at(-2) ?? Infinity) / 2;
    gaps.push(gap);
    await probe(misses!.count + Math.min(Math.ceil(gap * (isSmooth ? along : 0.5)), gap - 1));
  }
  return { meets, misses: misses! };
}
