import type { Summary } from "../../analysis/summary.ts";
import { csvRow } from "../../base/csv.ts";
import { formatColumns, formatCount, formatDuration, formatNumber, formatShare } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import type { Bounds } from "../../studies/bounds/lower-bound.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";

const FLOWS = ["mean", "p50", "p95", "p99", "max", "norm"] as const;
const SHARES = ["countShare", "weightShare", "workShare"] as const;

/** Simplest first, since the first to reach the best is the one named. */
const BOUND_IN_WORDS: Readonly<Record<keyof Bounds, string>> = {
  sizes: "the jobs' own sizes",
  pooled: "the machines pooled into one",
  groups: "the machines pooled by where jobs may run",
  linearProgram: "the linear program",
};

export function describeJobs({ results }: PolicyComparison): string {
  const { jobs, machines, offeredLoad } = results[0]!;
  const cluster = `${formatCount(jobs.arrived, "job")} on ${formatCount(machines, "machine")}`;
  return `${cluster}, ${formatShare(offeredLoad)} offered load.`;
}

export function describeBound({ lowerBound, bounds, results }: PolicyComparison): string {
  const { norm, unit } = results[0]!;
  const kinds = Object.keys(BOUND_IN_WORDS) as (keyof Bounds)[];
  const source = BOUND_IN_WORDS[kinds.find((kind) => bounds[kind] === lowerBound)!];
  const bound = formatDuration(lowerBound, unit);
  return `The ratio is to ${bound}, a lower bound on the ℓ${norm} norm with nothing rejected, from ${source}.`;
}

function flowCell({ flow, jobs, unit }: Summary, key: (typeof FLOWS)[number]): string {
  if (jobs.completed === 0) return "-";
  return `${key.startsWith("p") && flow.percentileError > 0 ? "≈" : ""}${formatDuration(flow[key], unit)}`;
}

function ratioCell(ratio: number | null): string {
  if (ratio === null) return "-";
  return ratio >= 0.01 && ratio < 10 ? ratio.toFixed(2) : formatNumber(ratio);
}

/** The table for people: a heading, then a row for each policy. */
export function comparisonCells({ results, policies }: PolicyComparison): string[][] {
  const flows = FLOWS.map((key) => (key === "norm" ? `ℓ${results[0]!.norm} norm` : key));
  const rows = results.map((summary, i) => {
    const { label, ratio } = policies[i]!;
    return [
      printable(label),
      ...FLOWS.map((key) => flowCell(summary, key)),
      summary.jobs.completed === 0 ? "-" : ratioCell(ratio),
      ...SHARES.map((key) => formatShare(summary.rejected[key])),
    ];
  });
  return [["policy", ...flows, "ratio", "rejected jobs", "weight", "work"], ...rows];
}

export function comparisonText(comparison: PolicyComparison): string {
  const cells = comparisonCells(comparison);
  const table = formatColumns(cells, [...cells[0]!.keys()].slice(1));
  const notes = comparison.notes.map(printable);
  return [describeJobs(comparison), "", ...table, "", describeBound(comparison), ...notes].join("\n");
}

/** The table for programs, in the input's unit. Columns are named by their place in the JSON. */
export function comparisonCsv({ results, policies, lowerBound }: PolicyComparison): string {
  const head = [...FLOWS.map((key) => `flow.${key}`), ...SHARES.map((key) => `rejected.${key}`)];
  const rows = results.map(({ flow, rejected }, i) => {
    const figures = [...FLOWS.map((key) => flow[key]), ...SHARES.map((key) => rejected[key])];
    return [policies[i]!.label, ...figures, lowerBound, policies[i]!.ratio];
  });
  return [["policy", ...head, "lowerBound", "ratio"], ...rows].map(csvRow).join("");
}
