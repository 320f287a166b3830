import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { bestUnit, formatDuration, formatNumber } from "../../base/format.ts";
import type { Axis } from "./plot.ts";
import { linearScale } from "./scale.ts";

export const percent = (share: number): string => `${formatNumber(100 * share)}%`;

/** In seconds: lengths that people think in, about ten times apart, and about three times. */
const MILESTONES = [
  [1e-9, 1e-6, 1e-3, 0.01, 0.1, 1, 10, 120, 1200, 10_800, 172_800, 2_592_000, 31_536_000],
  [1, 3, 10, 30, 120, 300, 900, 3600, 10_800, 28_800, 86_400, 259_200, 864_000, 2_592_000],
];

export function logTimeAxis(label: string, times: readonly number[], unit: TimeUnit | undefined): Axis {
  const axis = { label, log: true, format: (time: number): string => formatDuration(time, unit) };
  if (!unit) return axis;
  const inSight = (tick: number): boolean =>
    times.some((time) => time <= tick) && times.some((time) => time >= tick);
  const choices = MILESTONES.map((lengths) =>
    lengths.map((seconds) => seconds / SECONDS_IN[unit]).filter(inSight),
  );
  return { ...axis, ticks: choices.find((ticks) => ticks.length >= 3) };
}

/** From 0, so that no gain looks larger than it is, in round numbers of one unit. */
export function linearTimeAxis(label: string, times: readonly number[], unit: TimeUnit | undefined): Axis {
  const longest = Math.max(0, ...times);
  const shown = unit && bestUnit(longest, unit);
  const length = unit ? SECONDS_IN[shown!] / SECONDS_IN[unit] : 1;
  return {
    label,
    ticks: linearScale([0, longest / length]).ticks.map((tick) => tick * length),
    format: (time) => formatDuration(time, unit, longest),
  };
}
