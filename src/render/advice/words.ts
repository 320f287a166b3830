import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount, formatNumber, formatShare } from "../../base/format.ts";
import type { Advice } from "../../studies/advise/advice.ts";
import type { Lever, LeverFigure, SiteModel } from "../../studies/advise/lever.ts";
import { isLength } from "../../studies/advise/target.ts";
import { comparableDurations } from "../durations.ts";
import { wordsFor } from "./models.ts";

export const nounOf = ({ unshed }: Advice): string => wordingOf(unshed.policy).machine;

export const machinesIn = (advice: Advice, count: number): string => formatCount(count, nounOf(advice));

export const jobNoun = (advice: Advice): string => wordsFor(advice).job;

/** A request counts once, however often it was tried. */
export const jobsIn = (advice: Advice): string =>
  formatCount(advice.unshed.requests?.count ?? advice.unshed.jobs.arrived, jobNoun(advice));

export const MODEL_NAMES: Readonly<Record<SiteModel, string>> = {
  stated: "the stated model",
  fitted: "the fitted site",
};

/** A model needs a name only where there are two. */
export const modelName = ({ fitted }: Advice, model: SiteModel): string =>
  fitted ? MODEL_NAMES[model] : "the model";

export const FIGURE_NAMES: Readonly<Record<LeverFigure, string>> = {
  "wait.mean": "mean wait",
  failedShare: "failed share",
  "latency.p99": "p99 latency",
};

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const listOf = (items: readonly string[], last = "and"): string =>
  items.length < 2 ? items.join() : `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}`;

/** One format serves a whole piece of advice, so that a length looks the same wherever it appears. */
export function timeFormat({ unshed, fitted, target }: Advice): (length: number) => string {
  const limit = target && isLength(target.figure) ? target.limit : 0;
  return comparableDurations([unshed.wait.mean, fitted?.wait.mean ?? 0, limit].filter(Boolean), unshed.unit);
}

/** Formats a lever's figure, or a group's part of it. */
export const figureFormat = (advice: Advice, { figure }: Lever): ((value: number) => string) =>
  figure === "failedShare" ? formatShare : timeFormat(advice);

/** A relative change in whole percent, without its sign. Only all of something is 100%. */
export function sizeOf(change: number): string {
  const percent = Math.round(100 * Math.abs(change));
  return `${formatCount(change < 0 && change > -1 ? Math.min(percent, 99) : percent)}%`;
}

export function signed(change: number): string {
  const size = sizeOf(change);
  return size === "0%" ? size : `${change < 0 ? "-" : "+"}${size}`;
}

export function changeBetween(before: number, after: number): string {
  return before === 0 && after > 0 ? "from 0" : signed(before === 0 ? 0 : after / before - 1);
}

export function lossOf({
  countShare,
  workShare,
}: {
  readonly countShare: number;
  readonly workShare: number;
}): string {
  return `${formatShare(countShare)} of the jobs (${formatShare(workShare)} of the work)`;
}

/** What shedding sends elsewhere, and what that would cost. */
export function elsewhereInWords(advice: Advice, { failedShare, sentElsewhere }: Lever): string {
  const { work, workShare, cost } = sentElsewhere!;
  const amount = `${formatNumber(work)} ${nounOf(advice)}-${advice.unshed.unit ? "hours" : "time units"}`;
  const costing = cost === undefined ? "" : `, costing ${formatNumber(cost)}`;
  return `${formatShare(failedShare)} of the jobs elsewhere (${formatShare(workShare)} of the work: ${amount}${costing})`;
}

/** Formats the values of a target's figure. One that misses the limit is never rounded to look like it. */
export function targetFormat(advice: Advice): (value: number) => string {
  const { figure, limit } = advice.target!;
  const format = isLength(figure) ? timeFormat(advice) : (value: number): string => formatNumber(value);
  return (value) => `${value > limit && format(value) === format(limit) ? "over " : ""}${format(value)}`;
}

const STATISTIC_IN_WORDS: Readonly<Record<string, string>> = {
  max: "greatest",
  weightedMean: "weighted mean",
  norm: "norm of",
};

/** The target's `wait.p99` as "p99 wait". */
export function targetInWords(advice: Advice): string {
  const [kind, statistic = ""] = advice.target!.figure.split(".");
  const name = kind === "flow" ? wordsFor(advice).flow : kind;
  return `${STATISTIC_IN_WORDS[statistic] ?? statistic} ${name}`;
}
