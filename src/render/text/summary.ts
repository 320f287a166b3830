import type { RejectionReason } from "../../../machines/events.ts";
import { hasPhases } from "../../../machines/setup.ts";
import type { Statistics, Summary } from "../../analysis/summary/summary.ts";
import { survivorCaveat } from "../../analysis/wording/caveats.ts";
import { describePolicy, REASON_IN_WORDS } from "../../analysis/wording/vocabulary.ts";
import {
  formatColumns,
  formatCount,
  formatDuration,
  formatNumber,
  formatShare,
  wrapped,
} from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { presentationOf } from "../models.ts";
import { payersTable } from "./payers.ts";

const LABEL_WIDTH = 10;
const PROSE_WIDTH = 80 - LABEL_WIDTH;

export type Section = [label: string, lines: string[]];

/** A summary for a person to take in at a glance. */
export function formatSummary(summary: Summary): string {
  return summarySections(summary)
    .flatMap(([label, lines]) =>
      lines.map((line, i) => `${(i === 0 ? label : "").padEnd(LABEL_WIDTH)}${line}\n`),
    )
    .join("");
}

/** A section with nothing to say has no lines. The caveat on survivors has no label. */
export function summarySections(summary: Summary): Section[] {
  return [
    ["Policy", [`${describePolicy(summary.policy)} on ${describeCluster(summary)}`]],
    ["Jobs", jobLines(summary)],
    ["Load", loadLines(summary)],
    ...timeSections(summary),
    ["Rejected", rejectionLines(summary)],
    ["Who pays", formatColumns(payersTable(summary), [1, 2, 3])],
    ["Phases", phaseLines(summary)],
    ["Note", [...summary.notes]],
  ];
}

/** `8 machines`, or under a batch policy, `240 processors`. */
export function describeCluster({ policy, machines, addedMachines: added = 0 }: Summary): string {
  const stated = formatCount(machines - added, presentationOf(policy).machine);
  return added > 0 ? `${stated}, and ${formatCount(added)} more where the record overlaps` : stated;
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

function loadLines({ policy, offeredLoad, utilisation, duration, unit }: Summary): string[] {
  if (duration === 0) return [];
  const span = unit ? formatDuration(duration, unit) : `${formatNumber(duration)} time units`;
  const busy = `${formatShare(utilisation)} ${presentationOf(policy).busy}`;
  return [`${formatShare(offeredLoad)} offered, ${busy}, over ${span}`];
}

function timeSections(summary: Summary): Section[] {
  const { policy, flow, wait, slowdown, jobs, norm, unit } = summary;
  const isWaitFirst = presentationOf(policy).lead === "wait";
  if (jobs.completed === 0) return [[isWaitFirst ? "Wait" : "Flow", ["no job completed"]]];
  const time = (length: number): string => formatDuration(length, unit);
  const about = flow.percentileError > 0 ? "≈" : "";
  const spread = (of: Statistics, show = time): string => {
    const percentiles = (["p50", "p95", "p99"] as const).map((name) => `${name} ${about}${show(of[name])}`);
    return [`mean ${show(of.mean)}`, ...percentiles, `max ${show(of.max)}`].join(", ");
  };
  const weighted = flow.weightedMean === flow.mean ? "" : `, weighted mean ${time(flow.weightedMean)}`;
  const flows: Section = ["Flow", [spread(flow), `ℓ${norm} norm ${time(flow.norm)}${weighted}`]];
  const waits: Section[] = [
    ["Wait", [spread(wait)]],
    ["Slowdown", [spread(slowdown, formatNumber)]],
  ];
  const caveat = survivorCaveat(summary);
  const remedy = "To see what the other jobs gained, use flowshed compare.";
  return [
    ...(isWaitFirst ? [...waits, flows] : [flows, ...waits]),
    ["", caveat ? wrapped(`${caveat} ${remedy}`, PROSE_WIDTH) : []],
  ];
}

function rejectionLines({ rejected, jobs }: Summary): string[] {
  if (jobs.rejected === 0) return ["nothing"];
  const { weightShare, countShare, workShare, peakWeightShare, wasted } = rejected;
  const byCount = countShare === weightShare ? "" : `${formatShare(countShare)} of jobs, `;
  const reasons = (Object.keys(rejected.byReason) as RejectionReason[]).map((reason) => [
    formatShare(rejected.weightShareByReason[reason]!),
    `${formatShare(rejected.workShareByReason[reason]!)} of work`,
    formatCount(rejected.byReason[reason]!),
    reason,
    REASON_IN_WORDS[reason],
  ]);
  const waste = `${formatCount(wasted.jobs)} of them had run, which wasted ${formatShare(wasted.workShare)} of all work`;
  return [
    `${formatShare(weightShare)} of weight (peak ${formatShare(peakWeightShare)}), ${byCount}` +
      `${formatShare(workShare)} of work`,
    ...formatColumns(reasons, [0, 1, 2]),
    ...(wasted.jobs > 0 ? [waste] : []),
  ];
}

function phaseLines({ policy, phases, rejected }: Summary): string[] {
  if (!hasPhases(policy)) return [];
  const { "estimate-lowered": _, ...goodEndings } = phases.byEnding;
  const how = phases.good > 0 ? ` (${counted(goodEndings)})` : "";
  const lines = [`${formatCount(phases.good)} good${how}, ${formatCount(phases.bad)} bad`];
  const work = formatShare(rejected.workShareByReason.expired ?? 0);
  if (policy.name === "b")
    lines.push(`${formatShare(rejected.expiredWeightShare)} of weight expired, ${work} of work`);
  return lines;
}
