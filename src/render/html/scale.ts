import { linearMarks, logMarks } from "../axis-marks.ts";

/** Maps an axis's values onto 0 to 1. */
export interface Scale {
  readonly ticks: readonly number[];
  at(value: number): number;
}

function extent(values: readonly number[]): [low: number, high: number] {
  if (values.length === 0) return [1, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Ends on round numbers, and takes in 0 unless that would squeeze the values together. */
export function linearScale(values: readonly number[]): Scale {
  const [least, most] = extent(values);
  const isFlat = most - least <= Math.abs(most) * 1e-9;
  const low = isFlat || least < most / 2 ? Math.min(least, 0) : least;
  const high = isFlat && most <= 0 ? Number(most === 0) : most;
  const ticks = linearMarks(low, high);
  return { ticks, at: (value) => (value - ticks[0]!) / (ticks.at(-1)! - ticks[0]!) };
}

/** Runs from the least value to the greatest, for an axis that brings its own marks. */
export function spanningScale(values: readonly number[]): Scale {
  const [least, most] = extent(values);
  return { ticks: [], at: (value) => (most > least ? (value - least) / (most - least) : 0.5) };
}

/** Every value must be above 0. */
export function logScale(values: readonly number[]): Scale {
  const [least, most] = extent(values).map(Math.log10) as [number, number];
  const margin = Math.max(0.04 * (most - least), 0.05);
  const [low, high] = [least - margin, most + margin];
  return { ticks: logMarks(low, high), at: (value) => (Math.log10(value) - low) / (high - low) };
}
