import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { formatDate } from "../../base/dates.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { isDate, readTime, type TypedTime } from "../../base/typed-time.ts";
import type { Demand } from "../workload.ts";
import { epochUnitOf } from "./placeholders.ts";
import type { TraceMetadata } from "./types.ts";

/** Returns a test for the releases from `--from` and before `--to`, or undefined if neither is given. */
export function windowOf(
  demand: Demand,
  { unit, clockStart }: TraceMetadata,
  context: { useOption(key: "from" | "to"): TypedTime | undefined; notice(text: string): void },
): ((release: number) => boolean) | undefined {
  const [from, to] = [context.useOption("from"), context.useOption("to")];
  if ((from ?? to) === undefined || demand.jobs === 0) return undefined;
  const { firstRelease: first, lastRelease: last } = demand;
  const clockUnit = unit ?? epochUnitOf(first);

  function timeOf(typed: TypedTime): number {
    if (clockUnit === undefined && /^\+.*\d ?[a-zµ]+$/i.test(String(typed))) {
      const problem = `${quoted(String(typed))} has a unit, and this trace's times have none.`;
      throw new InputError(problem, "Give a bare number, or state their unit, as in --units s.");
    }
    return readTime(typed, { unit: clockUnit, hasDates: isDate(first, clockUnit), first, clockStart });
  }

  const start = from === undefined ? Number.NEGATIVE_INFINITY : timeOf(from);
  const end = to === undefined ? Number.POSITIVE_INFINITY : timeOf(to);
  const shown = (time: number): string => formatWindowBound(time, clockUnit, clockStart);
  if (start >= end) {
    const problem = `The window is empty: --from is ${shown(start)}, and --to is ${shown(end)}.`;
    throw new InputError(problem, "Give a later --to. An offset counts from the first job, not from --from.");
  }
  const bounds = [from !== undefined && `from ${shown(start)}`, to !== undefined && `before ${shown(end)}`];
  context.notice(
    `Kept the jobs released ${bounds.filter(Boolean).join(" and ")}. The trace runs from ${shown(first)} to ${shown(last)}.`,
  );
  return (release) => release >= start && release < end;
}

/** A time as `--from` and `--to` take it. */
export function formatWindowBound(time: number, unit: TimeUnit | undefined, clockStart = 0): string {
  const moment = time + clockStart;
  if (!isDate(moment, unit)) return String(time);
  const date = formatDate(moment * SECONDS_IN[unit!]).replace(" ", "T");
  // A date has only six decimals. If that rounding would move the bound past a job, the number is given instead.
  return readTime(date, { unit, hasDates: true, first: time }) - clockStart === time ? date : String(time);
}
