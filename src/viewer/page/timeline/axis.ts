import { SECONDS_IN, type TimeUnit } from "../../../../machines/setup.ts";
import { formatDate } from "../../../base/dates.ts";
import { formatNumber } from "../../../base/format.ts";

interface Mark {
  readonly at: number;
  readonly label: string;
}

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** The least of 1, 2 and 5 times a power of ten that reaches a value. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= value * (1 - 1e-9)) ?? 10);
}

/** A time in days, hours, minutes and seconds, leaving out those that are 0. */
function clockLabel(seconds: number, decimals: number): string {
  const whole = Number(seconds.toFixed(decimals));
  if (whole > 0 && whole < 1)
    return whole < 1e-3 ? `${formatNumber(whole * 1e6, 9)} µs` : `${formatNumber(whole * 1e3, 9)} ms`;
  const parts = [
    [Math.floor(whole / 86_400), "d"],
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

/** Round times from `from` to `to`, at least `gap` apart. All in time units. */
export function timeMarks(from: number, to: number, gap: number, unit: TimeUnit | undefined): Mark[] {
  const scale = unit ? SECONDS_IN[unit] : 1;
  const least = gap * scale;
  const step =
    unit && least > 1
      ? (CLOCK_STEPS.find((seconds) => seconds >= least) ?? 86_400 * Math.max(1, roundUp(least / 86_400)))
      : roundUp(least);
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step))), 20);
  const first = Math.ceil((from * scale) / step) + 0;
  return Array.from({ length: Math.floor((to * scale) / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return { at: value / scale, label: unit ? clockLabel(value, decimals) : formatNumber(value, 14) };
  });
}

const DAY = 86_400;

/** The same for times since 1970, labelled as dates. A mark names its day only if the one before is of another. */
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
