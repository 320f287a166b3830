import { isBatch } from "../../../machines/setup.ts";
import { formatCount, formatNumber, formatShare } from "../../base/format.ts";
import { LEAST_GAIN } from "../../studies/advise/options.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import { amongst } from "../durations.ts";

/** Means that differ by less than this share are called alike. */
const ALIKE = 0.01;

/** The figure by which policies are ranked, over the common jobs. */
export interface Yardstick {
  readonly name: string;
  readonly values: readonly number[];
}

export const isWeighted = ({ common }: PolicyComparison): boolean =>
  common.results.some(({ flow }) => Math.abs(flow.weightedMean - flow.mean) > 1e-9 * flow.mean);

/** Policies that go by weight are judged by weight. Batch clusters are judged by wait, as their users do. */
export function yardstickOf(comparison: PolicyComparison): Yardstick {
  const { results } = comparison.common;
  if (comparison.results.every(({ policy }) => isBatch(policy))) {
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
  if (common.jobs === 0) return ["No job was completed by every policy, so their times cannot be compared."];
  const simulated = [...results.keys()].filter((i) => results[i]!.policy.name !== "recorded");
  const kinds = [true, false]
    .map((batch) => simulated.filter((i) => isBatch(results[i]!.policy) === batch))
    .filter((rows) => rows.length > 0);
  if (kinds.length === 2) {
    return [
      "These policies run on two different kinds of cluster, so no one of them is the best.",
      ...kinds.flatMap((rows, kind) =>
        ranking(comparison, rows, kind === 0 ? "In the batch cluster, over" : "With one machine a job, over"),
      ),
    ];
  }
  return ranking(comparison, kinds[0] ?? [0], "Over");
}

function ranking(comparison: PolicyComparison, rows: readonly number[], opening: string): string[] {
  const { results, policies } = comparison;
  const { name, values } = yardstickOf(comparison);
  const label = (i: number): string => policies[i]!.label;
  const time = (i: number): string => amongst(values, results[i]!.unit)(values[i]!);
  const rejects = (i: number): boolean => results[i]!.jobs.rejected > 0;
  const loss = (i: number): string => {
    const { countShare, workShare } = results[i]!.rejected;
    return `${label(i)} rejects ${formatShare(countShare)} of the jobs and ${formatShare(workShare)} of the work.`;
  };
  const ranked = rows.toSorted((a, b) => values[a]! - values[b]!);
  const best = ranked[0]!;
  const isAsFast = (i: number): boolean => values[i]! <= values[best]! * (1 + ALIKE);
  const over = `${opening} ${describeCommon(comparison)},`;
  if (ranked.length === 1)
    return [`${over} ${label(best)} has a ${name} of ${time(best)}.`, ...ranked.filter(rejects).map(loss)];

  const keeper = ranked.find((i) => !rejects(i));
  const rejecter = ranked.find(rejects);
  const against = (i: number): string => {
    const times = values[best]! > 0 ? `, ${formatNumber(values[i]! / values[best]!)} times as long` : "";
    return `${label(i)} has ${time(i)}${times}`;
  };
  if (keeper !== undefined && rejecter !== undefined) {
    if (values[rejecter]! >= values[keeper]! * (1 - LEAST_GAIN)) {
      const bought = values[rejecter]! < values[keeper]! * (1 - ALIKE) ? "little" : "nothing";
      const gap = isAsFast(rejecter) ? `${label(rejecter)} has ${time(rejecter)}` : against(rejecter);
      return [
        `These rejections buy ${bought}. ${over} ${label(keeper)} rejects none and has a ${name} of ${time(keeper)}; ${gap}.`,
        loss(rejecter),
      ];
    }
    return [
      `${over} ${label(best)} has the lowest ${name}: ${time(best)}.`,
      `Of the policies that reject nothing, ${against(keeper)}.`,
      loss(best),
    ];
  }
  const lead = ranked.every(isAsFast)
    ? [`${over} the policies are alike, with a ${name} of ${time(best)}.`]
    : [`${over} ${label(best)} has the lowest ${name}: ${time(best)}.`, `Next, ${against(ranked[1]!)}.`];
  return [
    ...lead,
    ...(rejects(best) ? ranked.slice(0, 2).map(loss) : ["No job is rejected, and no work is lost."]),
  ];
}
