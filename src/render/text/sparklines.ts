import { formatColumns } from "../../base/format.ts";
import type { Sparkline } from "../outline.ts";

const BARS = " ▁▂▃▄▅▆▇█";
const MOST_COLUMNS = 72;

/** Draws each series as a line of bars. All share one scale, so that their heights can be compared. */
export function sparklineRows(
  sparklines: readonly Sparkline[],
  extent?: readonly [string, string],
): string[] {
  const series = sparklines.map(({ values }) => fitted(values));
  const highest = Math.max(...series.flat()) || 1;
  const bar = (value: number): string => BARS[Math.round(((BARS.length - 1) * value) / highest)]!;
  const rows = sparklines.map(({ name }, i) => [name, `│${series[i]!.map(bar).join("")}│`]);
  const axis = extent && [
    "",
    `${extent[0]} ${extent[1].padStart(rows[0]![1]!.length - extent[0].length - 1)}`,
  ];
  return formatColumns(axis ? [...rows, axis] : rows);
}

/** Averages neighbours if the values are too many for a line, and repeats each if they are few. */
function fitted(values: readonly number[]): number[] {
  const group = Math.ceil(values.length / MOST_COLUMNS);
  const width = Math.min(8, Math.max(1, Math.floor(MOST_COLUMNS / values.length)));
  return Array.from({ length: Math.ceil(values.length / group) }, (_, i) => {
    const members = values.slice(i * group, (i + 1) * group);
    return new Array<number>(width).fill(members.reduce((sum, value) => sum + value, 0) / members.length);
  }).flat();
}
