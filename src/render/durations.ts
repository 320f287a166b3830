import { SECONDS_IN, type TimeUnit } from "../../machines/setup.ts";
import { bestUnit, formatDuration } from "../base/format.ts";

/**
 * Formats lengths that will be read against each other, so that 1.9 h stands beside 2.04 h, and not 114 min.
 * Each takes the unit of the longest neighbour in whose unit it is at least 1.
 */
export function comparableDurations(
  neighbours: readonly number[],
  unit: TimeUnit | undefined,
): (length: number) => string {
  return (length) => {
    const suits = (other: number): boolean =>
      !unit || length * SECONDS_IN[unit] >= SECONDS_IN[bestUnit(other, unit)];
    return formatDuration(length, unit, Math.max(length, ...neighbours.filter(suits)));
  };
}

/** Formats the lengths of one column in one unit: that of the longest, unless the shortest would be lost in it. */
export function columnDurations(
  lengths: readonly number[],
  unit: TimeUnit | undefined,
): (length: number) => string {
  const shortest = Math.min(...lengths.filter((length) => length > 0));
  const like = Math.min(Math.max(...lengths), 100 * shortest);
  return (length) => formatDuration(length, unit, like);
}
