import { SECONDS_IN } from "../../../machines/setup.ts";
import { CAUSES, type Cause } from "../../analysis/record/causes.ts";
import { MEASURE_NOUNS } from "../../analysis/wording/site.ts";
import { formatDate } from "../../base/dates.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import { idInWords } from "../../base/ruler.ts";
import { shellWord } from "../../base/shell-word.ts";
import type { CauseShares, RecordedCauses } from "../../studies/diagnose/diagnosis.ts";
import type { Plateau } from "../../studies/diagnose/plateaus.ts";

/** The causes of any of the waiting, with the greatest first. */
export function ranked(shares: CauseShares): Cause[] {
  return CAUSES.filter((cause) => shares[cause] > 0).sort((a, b) => shares[b] - shares[a]);
}

/** The causes rest on inference, so a share's decimals would claim too much. */
export function wholePercent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share >= 0.995 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

/** The processors or the GPUs of the record's cluster. */
export const counted = (diagnosis: RecordedCauses, key: "machines" | "gpus"): string =>
  formatCount(diagnosis[key], key === "gpus" ? "GPU" : "processor") +
  (diagnosis.guessed[key] ? " (a guess)" : "");

export const lengthIn = ({ unit }: RecordedCauses, length: number): string =>
  formatDuration(length, unit ?? undefined);

/** A date if the input has dates, and otherwise the time since the first release. */
export function momentIn(diagnosis: RecordedCauses, time: number, step = 60): string {
  const { unit, clockStart, periods } = diagnosis;
  if (!unit || clockStart === null) return `+${lengthIn(diagnosis, time - periods[0]!.from)}`;
  const date = formatDate((clockStart + time) * SECONDS_IN[unit]);
  return date.slice(0, step >= SECONDS_IN.d ? 10 : step > 60 ? 16 : 19);
}

const secondsInPeriod = ({ period, unit }: RecordedCauses): number =>
  unit ? period * SECONDS_IN[unit] : Number.NaN;

export const periodStart = (diagnosis: RecordedCauses, from: number): string =>
  momentIn(diagnosis, from, secondsInPeriod(diagnosis));

const PERIOD_NOUNS: Readonly<Record<number, string>> = {
  604800: "week",
  86400: "day",
  3600: "hour",
  60: "minute",
  1: "second",
};

export const periodNoun = (diagnosis: RecordedCauses): string =>
  PERIOD_NOUNS[secondsInPeriod(diagnosis)] ?? "period";

/** A plateau as a fact about the record, which an administrator can check against the configuration. */
export function plateauInWords({ of, name, measure, level }: Plateau): string {
  const who =
    name === null ? `No ${of} ever` : `${of === "user" ? "User" : "Queue"} ${idInWords(name)} never`;
  return `${who} ${measure === "jobs" ? "ran" : "held"} more than ${formatCount(level, MEASURE_NOUNS[measure])} at once`;
}

export const limitFlag = ({ limit }: Plateau): string => `--limit ${shellWord(limit)}`;

/** The most rows that a table of users, queues, plateaus or periods has. The JSON has them all. */
export const MOST_ROWS = 8;

export const cutNote = (count: number, noun: string): string =>
  count > MOST_ROWS ? ` Of ${formatCount(count, noun)}, these ${MOST_ROWS} had the most waiting.` : "";

export function extentOf(diagnosis: RecordedCauses): [string, string] {
  const { periods, period } = diagnosis;
  return [periodStart(diagnosis, periods[0]!.from), periodStart(diagnosis, periods.at(-1)!.from + period)];
}
