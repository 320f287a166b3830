import type { TimeUnit } from "../../machines/setup.ts";
import { formatDuration } from "../base/format.ts";

/** A length is shown in the unit of the longest of its neighbours that is at most this many times as long. */
const NEAR = 8;

/** Formats lengths that will be read against each other, so that 1.9 h stands beside 2.04 h, and not 114 min. */
export function amongst(
  neighbours: readonly number[],
  unit: TimeUnit | undefined,
): (length: number) => string {
  return (length) =>
    formatDuration(length, unit, Math.max(length, ...neighbours.filter((other) => other <= NEAR * length)));
}
