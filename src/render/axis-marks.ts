// Chooses the tick marks of every axis, in reports and on the page. They are called marks because a tick is the
// step of the simulated clock.
import { SECONDS_IN, type TimeUnit } from "../../machines/setup.ts";
import { formatDate } from "../base/dates.ts";
import { formatNumber } from "../base/format.ts";
import { tidy } from "../base/numbers.ts";

interface Mark {
  readonly at: number;
  readonly label: string;
}

const MOST_MARKS = 7;
const DAY = 86_400;

/** The steps between marks on a clock, in seconds. */
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** The least of 1, 2 and 5 times a power of ten that reaches a value. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= value * (1 - 1e-9)) ?? 10);
}

/** Evenly spaced round numbers, from the last that is at most `low` to the first that is at least `high`. */
export function linearMarks(low: number, high: number): number[] {
  const step = roundUp((high - low) / (MOST_MARKS - 1));
  const [first, last] = [Math.floor(tidy(low / step)), Math.ceil(tidy(high / step))];
  return Array.from({ length: last - first + 1 }, (_, i) => tidy((first + i) * step));
}

/** The first set of marks that has at least three in sight, which a reader needs to tell the scale. */
function firstLegible(
  choices: readonly number[][],
  inSight: (mark: number) => boolean,
): number[] | undefined {
  return choices.map((marks) => marks.filter(inSight)).find((marks) => marks.length >= 3);
}

/** Marks from 10^`low` to 10^`high`. They are powers of ten, or finer where too few of those are in sight. */
export function logMarks(low: number, high: number): number[] {
  const inSight = (value: number): boolean => Math.log10(value) >= low && Math.log10(value) <= high;
  const every = Math.ceil((high - low) / MOST_MARKS);
  const decades = Array.from({ length: Math.ceil(high - low) + 1 }, (_, i) => Math.floor(low) + i);
  const choices = [[1], [1, 2, 5]].map((factors) =>
    decades
      .filter((decade) => decade % every === 0)
      .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`))),
  );
  return firstLegible(choices, inSight) ?? linearMarks(10 ** low, 10 ** high).filter(inSight);
}

/** Familiar lengths of time, in seconds. Neighbours are about ten times apart in the first list, and three in the second. */
const FAMILIAR_LENGTHS = [
  [1e-9, 1e-6, 1e-3, 0.01, 0.1, 1, 10, 120, 1200, 10_800, 172_800, 2_592_000, 31_536_000],
  [1, 3, 10, 30, 120, 300, 900, 3600, 10_800, 28_800, DAY, 259_200, 864_000, 2_592_000],
];

/** Marks for a logarithmic axis of these times, or undefined if they span too few familiar lengths. */
export function logTimeMarks(times: readonly number[], unit: TimeUnit): number[] | undefined {
  return firstLegible(
    FAMILIAR_LENGTHS.map((lengths) => lengths.map((seconds) => seconds / SECONDS_IN[unit])),
    (mark) => times.some((time) => time <= mark) && times.some((time) => time >= mark),
  );
}

/** A time in days, hours, minutes and seconds, leaving out those that are 0. */
export function clockLabel(seconds: number, decimals: number): string {
  const whole = Number(seconds.toFixed(decimals));
  if (whole > 0 && whole < 1)
    return whole < 1e-3 ? `${formatNumber(whole * 1e6, 9)} µs` : `${formatNumber(whole * 1e3, 9)} ms`;
  const parts = [
    [Math.floor(whole / DAY), "d"],
    [Math.floor(whole / 3600) % 24, "h"],
    [Math.floor(whole / 60) % 60, "min"],
    [Number((whole % 60).toFixed(decimals)), "s"],
  ];
  return (
    parts
      .filter(([count]) => count !== 0)
      .flat()
      .join(" ") || "0"
  );
}

/** Marks at round times from `from` to `to`, at least `gap` apart. All three are in time units. */
export function timeMarks(from: number, to: number, gap: number, unit: TimeUnit | undefined): Mark[] {
  const scale = unit ? SECONDS_IN[unit] : 1;
  const least = gap * scale;
  const step =
    unit && least > 1
      ? (CLOCK_STEPS.find((seconds) => seconds >= least) ?? DAY * Math.max(1, roundUp(least / DAY)))
      : roundUp(least);
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step))), 20);
  const first = Math.ceil((from * scale) / step) + 0;
  return Array.from({ length: Math.floor((to * scale) / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return { at: value / scale, label: unit ? clockLabel(value, decimals) : formatNumber(value, 14) };
  });
}

/** Marks for times since 1970, labelled as dates. A mark names its day only if the previous mark is on another day. */
export function dateMarks(from: number, to: number, gap: number, unit: TimeUnit | undefined): Mark[] {
  const scale = SECONDS_IN[unit ?? "s"];
  const marks =
    gap * scale > 20 * DAY
      ? monthStarts(from * scale, to * scale, gap * scale)
      : timeMarks(from * scale, to * scale, gap * scale, "s").map(({ at }) => at);
  const dates = marks.map((at) => formatDate(at).split(" ") as [day: string, time: string]);
  return dates.map(([day, time], i) => {
    const clock = dates.every(([, other]) => other.endsWith(":00")) ? time.slice(0, 5) : time;
    const label = time === "00:00:00" ? day : day === dates[i - 1]?.[0] ? clock : `${day} ${clock}`;
    return { at: marks[i]! / scale, label };
  });
}

function monthStarts(from: number, to: number, gap: number): number[] {
  const least = gap / (30 * DAY);
  const stride = [1, 2, 3, 6].find((months) => months >= least) ?? 12 * Math.max(1, roundUp(least / 12));
  const starts = [];
  for (let month = 0, at = 0; at <= to; month += stride, at = Date.UTC(1970, month) / 1000)
    if (at >= from) starts.push(at);
  return starts;
}
