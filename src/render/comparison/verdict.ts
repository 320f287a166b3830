import { groupByModel, modelOf } from "../../../machines/models.ts";
import { WORDINGS } from "../../analysis/wording/models.ts";
import { formatCount, formatNumber, formatShare } from "../../base/format.ts";
import { LEAST_GAIN } from "../../studies/advise/options.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import { comparableDurations } from "../durations.ts";
import { sharedPresentation } from "../models.ts";
import { hasClients, requestVerdict } from "./requests.ts";

/** Means that differ by less than this share are called alike. */
const ALIKE = 0.01;

/** The figure by which policies are ranked, over the common jobs. */
export interface RankingMetric {
  readonly name: string;
  readonly values: readonly number[];
}

export const isWeighted = ({ common }: PolicyComparison): boolean =>
  common.results.some(({ flow }) => Math.abs(flow.weightedMean - flow.mean) > 1e-9 * flow.mean);

export const leadOf = ({ results }: PolicyComparison): "flow" | "wait" =>
  sharedPresentation(results.map(({ policy }) => modelOf(policy))).lead;

/** Policies are ranked by their model's leading figure. Flow is weighted if the jobs' weights differ. */
export function metricOf(comparison: PolicyComparison): RankingMetric {
  const { results } = comparison.common;
  if (leadOf(comparison) === "wait") {
    return { name: "mean wait", values: results.map(({ wait }) => wait.mean) };
  }
  return isWeighted(comparison)
    ? { name: "weighted mean flow", values: results.map(({ flow }) => flow.weightedMean) }
    : { name: "mean flow", values: results.map(({ flow }) => flow.mean) };
}

export function describeCommon({ common, results }: PolicyComparison): string {
  const isAll = results.every(({ jobs }) => jobs.arrived === common.jobs);
  return isAll
    ? `all ${formatCount(common.jobs, "job")}`
    : `the ${formatCount(common.jobs, "job")} that every policy completed`;
}

/** Which policy is fastest on the same jobs, by how much, and what it loses for that. */
export function verdictOn(comparison: PolicyComparison): string[] {
  const { common, results } = comparison;
  const isByRequests = hasClients(comparison);
  if (common.jobs === 0 && !isByRequests)
    return ["No job was completed by every policy, so their times cannot be compared."];
  const rank = (rows: readonly number[], opening: string): string[] =>
    isByRequests ? requestVerdict(comparison, rows) : new Ranking(comparison, rows, opening).sentences();
  const simulated = [...results.keys()].filter((i) => results[i]!.policy.name !== "recorded");
  const groups = groupByModel(simulated, (row) => results[row]!.policy);
  if (groups.length < 2) return rank(groups[0]?.members ?? [0], "Over");
  return [
    `These policies run on ${groups.length === 2 ? "two" : groups.length} different kinds of cluster, so no one of them is the best.`,
    ...groups.flatMap(({ model, members }) => rank(members, `${WORDINGS[model].scope}, over`)),
  ];
}

/** Some rows of a comparison, fastest first, and the words for each. */
class Ranking {
  private readonly rows: readonly number[];
  private readonly metric: RankingMetric;

  constructor(
    private readonly comparison: PolicyComparison,
    rows: readonly number[],
    private readonly opening: string,
  ) {
    this.metric = metricOf(comparison);
    this.rows = rows.toSorted((a, b) => this.value(a) - this.value(b));
  }

  sentences(): string[] {
    const lossless = this.rows.find((row) => !this.rejects(row));
    const rejecting = this.rows.find((row) => this.rejects(row));
    return lossless === undefined || rejecting === undefined
      ? this.amongEquals()
      : this.onRejecting(lossless, rejecting);
  }

  /** Compares the best policy that rejects nothing with the best that rejects. */
  private onRejecting(lossless: number, rejecting: number): string[] {
    const { name } = this.metric;
    const share = this.value(rejecting) / this.value(lossless);
    if (share < 1 - LEAST_GAIN) {
      return [
        `${this.over} ${this.label(rejecting)} has the lowest ${name}: ${this.time(rejecting)}.`,
        `Of the policies that reject nothing, ${this.against(lossless, rejecting)}.`,
        this.loss(rejecting),
      ];
    }
    return [
      `These rejections buy ${share < 1 - ALIKE ? "little" : "nothing"}.`,
      `${this.over} ${this.label(lossless)} rejects none ` +
        `and has a ${name} of ${this.time(lossless)}; ${this.against(rejecting, lossless)}.`,
      this.loss(rejecting),
    ];
  }

  /** Ranks policies of which either all reject jobs or none does. */
  private amongEquals(): string[] {
    const { name } = this.metric;
    const best = this.rows[0]!;
    const level = this.rows.filter((row) => !this.isSlower(row, best));
    const next = this.rows[level.length];
    const leaders = `${level.map((row) => this.label(row)).join(level.length === 2 ? " and " : ", ")} ${level.length === 1 ? "has" : "have"}`;
    const time = `${level.length === 1 ? "" : "about "}${this.time(best)}`;
    const lead =
      next === undefined
        ? [`${this.over} ${leaders} a ${name} of ${time}.`]
        : [`${this.over} ${leaders} the lowest ${name}: ${time}.`, `Next, ${this.against(next, best)}.`];
    const losses = this.rows.slice(0, level.length + 1).map((row) => this.loss(row));
    return [...lead, ...(this.rejects(best) ? losses : ["That is with no job rejected, and no work lost."])];
  }

  private get over(): string {
    return `${this.opening} ${describeCommon(this.comparison)},`;
  }

  private value(row: number): number {
    return this.metric.values[row]!;
  }

  private isSlower(row: number, than: number): boolean {
    return this.value(row) > (1 + ALIKE) * this.value(than);
  }

  private rejects(row: number): boolean {
    return this.comparison.results[row]!.jobs.rejected > 0;
  }

  private label(row: number): string {
    return this.comparison.policies[row]!.label;
  }

  private time(row: number): string {
    return comparableDurations(this.metric.values, this.comparison.results[row]!.unit)(this.value(row));
  }

  private against(row: number, other: number): string {
    const times = this.value(row) / this.value(other);
    const gap =
      this.isSlower(row, other) && Number.isFinite(times) ? `, ${formatNumber(times)} times as long` : "";
    return `${this.label(row)} has ${this.time(row)}${gap}`;
  }

  private loss(row: number): string {
    const { countShare, workShare } = this.comparison.results[row]!.rejected;
    return `${this.label(row)} rejects ${formatShare(countShare)} of the jobs and ${formatShare(workShare)} of the work.`;
  }
}
