import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount, formatNumber, formatShare } from "../../base/format.ts";
import type { Advice } from "../../studies/advise/advice.ts";
import { isLength } from "../../studies/advise/target.ts";
import { comparableDurations } from "../durations.ts";

export const nounOf = ({ unshed }: Advice): string => wordingOf(unshed.policy).machine;

export const machinesIn = (advice: Advice, count: number): string => formatCount(count, nounOf(advice));

export function lossOf({
  countShare,
  workShare,
}: {
  readonly countShare: number;
  readonly workShare: number;
}): string {
  return `${formatShare(countShare)} of the jobs (${formatShare(workShare)} of the work)`;
}

export function fromTo({ unshed }: Advice, from: number, to: number): string {
  return `from ${[from, to].map(comparableDurations([from, to], unshed.unit)).join(" to ")}`;
}

/** Formats the values of a target's figure. One that misses the limit is never rounded to look like it. */
export function targetFormat({ unshed: { unit }, target }: Advice): (value: number) => string {
  const { figure, limit } = target!;
  const format = isLength(figure)
    ? comparableDurations([limit], unit)
    : (value: number): string => formatNumber(value);
  return (value) => `${value > limit && format(value) === format(limit) ? "over " : ""}${format(value)}`;
}

const STATISTIC_IN_WORDS: Readonly<Record<string, string>> = {
  max: "greatest",
  weightedMean: "weighted mean",
  norm: "norm of",
};

/** `wait.p99` as "p99 wait". */
export function inWords(figure: string): string {
  const [kind, statistic = ""] = figure.split(".");
  return `${STATISTIC_IN_WORDS[statistic] ?? statistic} ${kind}`;
}
