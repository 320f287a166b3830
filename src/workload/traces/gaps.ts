import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import type { JobTable } from "../job-table.ts";
import { epochUnitOf } from "./placeholders.ts";
import { workOf } from "./postprocess.ts";
import type { TraceMetadata } from "./types.ts";
import { formatWindowBound } from "./window.ts";

/**
 * Outliers are the jobs at one end of the trace that stand apart from the rest. They are at most this share of
 * all jobs.
 */
const OUTLIER_SHARE = 0.2;
/** Outliers arrive at least this many times more slowly than the other jobs. */
const SLOWER_BY = 10;
/**
 * A gap is reported if it is at least this share of the other jobs' span, and long enough for this many of them
 * to arrive.
 */
const [LEAST_STRETCH, LEAST_MISSED] = [0.5, 30];
/** Leaving a gap out must raise the load by this factor, which it does not if its few jobs are large. */
const LEAST_RISE = 1.25;
/** An arrival rate cannot be estimated from fewer jobs than this. */
const LEAST_JOBS = 10;

/**
 * Offered load is work over the time from the first release to the last, so a few jobs far from the rest make a
 * busy cluster look idle. sacct gives them whenever a job submitted long ago ran within its window.
 */
export function gapNotices(table: JobTable, { unit, clockStart }: TraceMetadata): string[] {
  const { jobs, firstRelease, lastRelease } = table.demand;
  if (jobs < LEAST_JOBS) return [];
  const forwards = (place: number): number => table.releaseAt(place) - firstRelease;
  const backwards = (place: number): number => lastRelease - table.releaseAt(jobs - 1 - place);
  const before = countOutliers(forwards, jobs);
  // If a gap splits the jobs into equal halves, only the first half counts as outliers.
  const after = 2 * before === jobs ? 0 : countOutliers(backwards, jobs);
  const [start, end] = [table.releaseAt(before), table.releaseAt(jobs - 1 - after)];
  const least = (end - start) * Math.max(LEAST_STRETCH, LEAST_MISSED / (jobs - before - after));
  const clockUnit = unit ?? epochUnitOf(start);

  function notice(
    count: number,
    gap: number,
    side: "before" | "after",
    flag: string,
    time: number,
  ): string[] {
    if (end <= start || gap < least) return [];
    const core = workOf(table, (release) => release >= start && release <= end);
    const apart = workOf(table, (release) => (side === "before" ? release < start : release > end));
    if (core / (end - start) < (LEAST_RISE * (core + apart)) / (end - start + gap)) return [];
    return [
      `There is a gap in the releases: ${formatCount(count, "job")} came up to ${formatDuration(gap, clockUnit)} ` +
        `${side} the rest, over ${formatShare(gap / (lastRelease - firstRelease))} of the trace's time. That makes ` +
        `the offered load look low, and --load pick too few machines. ${flag} ${formatWindowBound(time, clockUnit, clockStart)} leaves the gap out.`,
    ];
  }
  return [
    ...notice(before, forwards(before), "before", "--from", start),
    ...notice(after, backwards(after), "after", "--to", table.releaseAt(jobs - Math.max(after, 1))),
  ];
}

/** How many jobs at one end stand apart from the rest. `distance` is how far a job lies from that end. */
function countOutliers(distance: (place: number) => number, jobs: number): number {
  const span = distance(jobs - 1);
  // A gap longer than half the span must contain its midpoint. The jobs on the side with fewer are outliers, however
  // close together.
  let [near, far] = [0, jobs - 1];
  while (far - near > 1) {
    const middle = (near + far) >> 1;
    if (distance(middle) < span / 2) near = middle;
    else far = middle;
  }
  if (far <= jobs / 2 && distance(far) - distance(near) > span / 2 && far > jobs * OUTLIER_SHARE) return far;

  const most = Math.floor(jobs * OUTLIER_SHARE);
  const pace = (distance(jobs - 1 - most) - distance(most)) / (jobs - 1 - 2 * most);
  if (distance(most) < LEAST_STRETCH * pace * jobs) return 0;
  const surplus = (count: number): number => distance(count) - count * pace * SLOWER_BY;
  let best = 0;
  for (let count = 1; count <= most; count++) if (surplus(count) > surplus(best)) best = count;
  return best;
}
