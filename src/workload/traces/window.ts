import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { formatDate, parseDate } from "../../base/dates.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { isDate, readTime, type TypedTime } from "../../base/typed-time.ts";
import type { JobTable } from "../job-table.ts";
import type { Demand } from "../workload.ts";
import { epochUnitOf } from "./placeholders.ts";
import type { Reading, Understanding } from "./reading.ts";

/** Stragglers are at most this share of the jobs, at one end of the trace. */
const STRAGGLER_SHARE = 0.1;
/** They arrive at under a tenth of the others' pace. */
const SLOWER_BY = 10;
/** They stretch the trace by at least this share of the others' span. */
const LEAST_STRETCH = 0.5;
/** Fewer jobs than this show no pace. */
const LEAST_JOBS = 20;

/** Which releases `--from` and `--to` keep: from the one, and before the other. Undefined without them. */
export function windowOf(
  demand: Demand,
  { unit, clockStart }: Understanding,
  reading: Reading,
): ((release: number) => boolean) | undefined {
  const [from, to] = [reading.heed("from"), reading.heed("to")];
  if ((from ?? to) === undefined || demand.jobs === 0) return undefined;
  const { firstRelease: first, lastRelease: last } = demand;
  const clockUnit = unit ?? epochUnitOf(first);

  function timeOf(typed: TypedTime): number {
    const date = parseDate(String(typed), "ymd");
    if (clockStart !== undefined && !Number.isNaN(date)) return date - clockStart;
    if (clockUnit === undefined && /^\+.*\d ?[a-zµ]+$/i.test(String(typed))) {
      const problem = `${quoted(String(typed))} has a unit, and this trace's times have none.`;
      throw new InputError(problem, "Give a bare number, or state their unit, as in --units s.");
    }
    return readTime(typed, { unit: clockUnit, hasDates: isDate(first, clockUnit), first });
  }

  const start = from === undefined ? Number.NEGATIVE_INFINITY : timeOf(from);
  const end = to === undefined ? Number.POSITIVE_INFINITY : timeOf(to);
  const shown = (time: number): string => typeable(time, clockUnit);
  if (start >= end) {
    const problem = `The window is empty: --from is ${shown(start)}, and --to is ${shown(end)}.`;
    throw new InputError(problem, "Give a later --to. An offset counts from the first job, not from --from.");
  }
  const bounds = [from !== undefined && `from ${shown(start)}`, to !== undefined && `before ${shown(end)}`];
  reading.notice(
    `Kept the jobs released ${bounds.filter(Boolean).join(" and ")}. The trace runs from ${shown(first)} to ${shown(last)}.`,
  );
  return (release) => release >= start && release < end;
}

/**
 * Offered load is work over the time from the first release to the last, so a few jobs far from the rest make a
 * busy cluster look idle. sacct gives them whenever a job submitted long ago ran within its window.
 */
export function stragglerNotices(table: JobTable, unit: TimeUnit | undefined): string[] {
  const { jobs, firstRelease, lastRelease } = table.demand;
  if (jobs < LEAST_JOBS) return [];
  const most = Math.floor(jobs * STRAGGLER_SHARE);
  const pace = (table.releaseAt(jobs - 1 - most) - table.releaseAt(most)) / (jobs - 1 - 2 * most);
  const distances = {
    before: (count: number): number => table.releaseAt(count) - firstRelease,
    after: (count: number): number => lastRelease - table.releaseAt(jobs - 1 - count),
  };
  const [before, after] = [distances.before, distances.after].map((distance) => {
    if (distance(most) < LEAST_STRETCH * pace * jobs) return 0;
    const surplus = (count: number): number => distance(count) - count * pace * SLOWER_BY;
    let best = 0;
    for (let count = 1; count <= most; count++) if (surplus(count) > surplus(best)) best = count;
    return best;
  }) as [number, number];

  const [start, end] = [table.releaseAt(before), table.releaseAt(jobs - 1 - after)];
  const clockUnit = unit ?? epochUnitOf(start);
  function notice(count: number, side: keyof typeof distances, flag: string, time: number): string[] {
    const gap = distances[side](count);
    if (count === 0 || pace === 0 || gap < LEAST_STRETCH * (end - start)) return [];
    return [
      `There is a gap in the releases: ${formatCount(count, "job")} came up to ${formatDuration(gap, clockUnit)} ` +
        `${side} the rest, over ${formatShare(gap / (lastRelease - firstRelease))} of the trace's time. That makes ` +
        `the offered load look low, and --load pick too few machines. ${flag} ${typeable(time, clockUnit)} leaves the gap out.`,
    ];
  }
  return [
    ...notice(before, "before", "--from", start),
    ...notice(after, "after", "--to", table.releaseAt(Math.min(jobs - after, jobs - 1))),
  ];
}

/** A time as `--from` and `--to` take it. */
function typeable(time: number, unit: TimeUnit | undefined): string {
  if (!isDate(time, unit)) return String(time);
  const date = formatDate(time * SECONDS_IN[unit!]).replace(" ", "T");
  // A date keeps six decimals, and must not round past the job that it names.
  return readTime(date, { unit, hasDates: true, first: time }) === time ? date : String(time);
}
