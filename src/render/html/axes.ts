import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { bestUnit, formatDuration, formatNumber } from "../../base/format.ts";
import { logTimeMarks } from "../axis-marks.ts";
import type { Axis } from "./plot.ts";
import { linearScale } from "./scale.ts";

export const percent = (share: number): string => `${formatNumber(100 * share)}%`;

export function logTimeAxis(label: string, times: readonly number[], unit: TimeUnit | undefined): Axis {
  const axis = { label, log: true, format: (time: number): string => formatDuration(time, unit) };
  return { ...axis, ticks: unit && logTimeMarks(times, unit) };
}

/** The axis starts at 0, so that no gain looks larger than it is. Its marks are round numbers of one unit. */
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
