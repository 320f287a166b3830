import type { RejectionReason } from "../../../machines/events.ts";
import { hasPhases } from "../../../machines/setup.ts";
import type { Summary } from "../../analysis/summary.ts";
import { describePolicy, REASON_IN_WORDS } from "../../analysis/vocabulary.ts";
import { formatColumns, formatCount, formatDuration, formatNumber, formatShare } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";

const LABEL_WIDTH = 10;

/** A summary for a person to take in at a glance. */
export function formatSummary(summary: Summary): string {
  const sections: [string, string[]][] = [
    ["Policy", [`${describePolicy(summary.policy)} on ${formatCount(summary.machines, "machine")}`]],
    ["Jobs", jobLines(summary)],
    ["Load", loadLines(summary)],
    ["Flow", flowLines(summary)],
    ["Rejected", rejectionLines(summary)],
    ["Phases", phaseLines(summary)],
    ["Note", [...summary.notes]],
  ];
  return sections
    .flatMap(([label, lines]) =>
      lines.map((line, i) => `${(i === 0 ? label : "").padEnd(LABEL_WIDTH)}${line}\n`),
    )
    .join("");
}

function counted(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .map(([name, count]) => `${formatCount(count)} ${printable(name)}`)
    .join(", ");
}

function jobLines({ jobs, skipped }: Summary): string[] {
  const { arrived, completed, rejected } = jobs;
  const unfinished = arrived - completed - rejected;
  const lines = [counted({ arrived, completed, rejected, ...(unfinished > 0 && { unfinished }) })];
  if (jobs.skipped > 0)
    lines.push(`${formatCount(jobs.skipped, "record")} skipped: ${counted(skipped.byCause)}`);
  return lines;
}

function loadLines({ offeredLoad, utilisation, duration, unit }: Summary): string[] {
  if (duration === 0) return [];
  const span = unit ? formatDuration(duration, unit) : `${formatNumber(duration)} time units`;
  return [`${formatShare(offeredLoad)} offered, ${formatShare(utilisation)} busy, over ${span}`];
}

function flowLines({ flow, jobs, norm, unit }: Summary): string[] {
  if (jobs.completed === 0) return ["no job completed"];
  const time = (length: number): string => formatDuration(length, unit);
  const about = flow.percentileError > 0 ? "≈" : "";
  const percentiles = (["p50", "p95", "p99"] as const).map((name) => `${name} ${about}${time(flow[name])}`);
  const weighted = flow.weightedMean === flow.mean ? "" : `, weighted mean ${time(flow.weightedMean)}`;
  return [
    [`mean ${time(flow.mean)}`, ...percentiles, `max ${time(flow.max)}`].join(", "),
    `ℓ${norm} norm ${time(flow.norm)}${weighted}`,
  ];
}

function rejectionLines({ rejected, jobs }: Summary): string[] {
  if (jobs.rejected === 0) return ["nothing"];
  const { weightShare, countShare, workShare, peakWeightShare } = rejected;
  const byCount = countShare === weightShare ? "" : `${formatShare(countShare)} of jobs, `;
  const reasons = (Object.keys(rejected.byReason) as RejectionReason[]).map((reason) => [
    formatShare(rejected.weightShareByReason[reason]!),
    formatCount(rejected.byReason[reason]!),
    reason,
    REASON_IN_WORDS[reason],
  ]);
  return [
    `${formatShare(weightShare)} of weight (peak ${formatShare(peakWeightShare)}), ${byCount}` +
      `${formatShare(workShare)} of work`,
    ...formatColumns(reasons, [0, 1]),
  ];
}

function phaseLines({ policy, phases, rejected }: Summary): string[] {
  if (!hasPhases(policy)) return [];
  const { "estimate-lowered": _, ...goodEndings } = phases.byEnding;
  const how = phases.good > 0 ? ` (${counted(goodEndings)})` : "";
  const lines = [`${formatCount(phases.good)} good${how}, ${formatCount(phases.bad)} bad`];
  if (policy.name === "b") lines.push(`${formatShare(rejected.expiredWeightShare)} of weight expired`);
  return lines;
}
