import { LAST_TICK } from "../../../machines/timescale.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import type { Trace, Workload } from "../workload.ts";
import type { FileTrace } from "./types.ts";

/** A size that changes by less than this share is as good as exact. */
const TOLERANCE = 0.01;
const FINEST_EXPONENT = -12;

/** Returns a notice if rounding to whole ticks changes some of a file's sizes noticeably. */
export function roundingNotice(
  { shortest = Number.POSITIVE_INFINITY, unit }: Trace & Partial<Pick<FileTrace, "shortest">>,
  workload: Workload,
  resolution: number,
): string | undefined {
  if (shortest >= resolution / TOLERANCE) return undefined;
  let rounded = 0;
  for (const { size } of workload.jobs()) {
    const simulated = Math.max(1, Math.round(size / resolution)) * resolution;
    if (Math.abs(simulated - size) > size * TOLERANCE) rounded++;
  }
  if (rounded === 0) return undefined;

  const exponent = Math.max(FINEST_EXPONENT, Math.floor(Math.log10(shortest * TOLERANCE)));
  const finer = Number(`1e${exponent}`);
  const { firstRelease, lastRelease, work } = workload.demand;
  const fits = (lastRelease - firstRelease + work) / finer < LAST_TICK / 2;
  // A double has 53 bits, and a time since 1970 spends 31 of them on whole seconds.
  const grain = Math.abs(lastRelease) * Number.EPSILON;
  return [
    `Ticks of ${formatDuration(resolution, unit)} change the size of ${formatCount(rounded, "job")} by over 1%.`,
    `--resolution ${finer} keeps them${fits ? "" : ", within a window (--from, --to) short enough for such ticks"}.`,
    grain > finer && `Releases this far from 0 stay rounded, by up to ${formatDuration(grain, unit)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
