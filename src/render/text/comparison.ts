import type { RequestFigures } from "../../analysis/summary/summary.ts";
import { csvRow } from "../../base/csv.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import { comparisonOutline } from "../comparison/outline.ts";
import { outlineText } from "./outline.ts";

const STATISTICS = ["mean", "p50", "p95", "p99", "max"] as const;
const SHARES = ["countShare", "weightShare", "workShare"] as const;

export function comparisonText(comparison: PolicyComparison): string {
  return outlineText(comparisonOutline(comparison));
}

/** The tables for programs, in the input's unit. Columns are named by their place in the JSON. */
export function comparisonCsv({ common, results, policies, lowerBound }: PolicyComparison): string {
  const rows = results.map(({ flow, wait, slowdown, rejected, requests }, i) => {
    const { label, ratio } = policies[i]!;
    const same = common.results[i]!;
    return {
      policy: label,
      ...(requests && requestColumns(requests)),
      ...columns("flow", flow, [...STATISTICS, "norm"]),
      ...columns("rejected", rejected, SHARES),
      lowerBound: ratio === null && lowerBound > 0 ? null : lowerBound,
      ratio,
      ...columns("wait", wait, STATISTICS),
      "slowdown.mean": slowdown.mean,
      "rejected.wasted.workShare": rejected.wasted.workShare,
      "common.jobs": common.jobs,
      ...columns("common.flow", same.flow, [...STATISTICS, "weightedMean"]),
      ...columns("common.wait", same.wait, STATISTICS),
      "common.slowdown.mean": same.slowdown.mean,
    };
  });
  return [Object.keys(rows[0]!), ...rows.map(Object.values)].map(csvRow).join("");
}

function requestColumns({
  latency,
  recovery,
  ...counts
}: RequestFigures): Record<string, string | number | null> {
  return {
    ...columns("requests", counts, ["successShare", "count", "succeeded", "attempts", "wastedShare"]),
    // A latency over no requests is left empty, since a 0 would sort first.
    ...Object.fromEntries(STATISTICS.map((key) => [`requests.latency.${key}`, latency[key] || null])),
    "requests.recovery.state": recovery.state,
    "requests.recovery.recoveredAfter": recovery.recoveredAfter,
  };
}

function columns<Key extends string>(
  path: string,
  figures: Readonly<Record<NoInfer<Key>, number>>,
  keys: readonly Key[],
): Record<string, number> {
  return Object.fromEntries(keys.map((key) => [`${path}.${key}`, figures[key]]));
}
