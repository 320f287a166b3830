import type { RejectionReason } from "../../../machines/events.ts";
import { hasPhases } from "../../../machines/setup.ts";
import type { Statistics, Summary } from "../../analysis/summary/summary.ts";
import { survivorCaveat } from "../../analysis/wording/caveats.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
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
import { type Paragraph, type Section, textOf } from "../outline.ts";
import { groupWaitsTable } from "./group-waits.ts";
import { payersTable } from "./payers.ts";
import { requestSections } from "./requests.ts";
import { formatSections } from "./sections.ts";
import { spreadOf } from "./spread.ts";

const TITLE_WIDTH = 10;
const PROSE_WIDTH = 80 - TITLE_WIDTH;

/** A summary for a person to take in at a glance. */
export function formatSummary(summary: Summary): string {
  const caveat = summary.jobs.completed > 0 && survivorCaveat(summary);
  const remedy = summary.requests ? "" : " To see what the other jobs gained, use flowshed compare.";
  const sections = [
    ...openingSections(summary),
    { title: "", text: caveat ? wrapped(caveat + remedy, PROSE_WIDTH) : [] },
    { title: "Who waits", text: formatColumns(groupWaitsTable(summary), [1, 2, 3, 4]) },
    rejectionSection(summary, reasonLines(summary)),
    { title: "Who pays", text: formatColumns(payersTable(summary), [1, 2, 3]) },
    phaseSection(summary),
    { title: "Note", text: summary.notes },
  ];
  return `${formatSections(sections, TITLE_WIDTH).join("\n")}\n`;
}

/** The summary without its caveats and tables, which the page shows in places of their own. */
export function figureSections(summary: Summary): Section[] {
  const sections = [...openingSections(summary), rejectionSection(summary, []), phaseSection(summary)];
  return sections.filter(({ text }) => text.length > 0);
}

function openingSections(summary: Summary): Section[] {
  return [
    { title: "Policy", text: [`${describePolicy(summary)} on ${describeCluster(summary)}`] },
    ...requestSections(summary),
    { title: "Jobs", text: jobLines(summary) },
    { title: "Load", text: loadLines(summary) },
    ...timeSections(summary),
  ];
}

/** Gives text such as `8 machines`, `240 processors` or `6 servers of 8 slots`. */
export function describeCluster({ policy, machines, slots, addedMachines: added = 0 }: Summary): string {
  const stated = formatCount(machines - added, wordingOf(policy).machine);
  if (slots) return `${stated} of ${formatCount(slots, "slot")}`;
  const when = policy.name === "recorded" ? "where the record overlaps" : "at times";
  return added > 0 ? `${stated}, and ${formatCount(added)} more ${when}` : stated;
}

function counted(counts: Readonly<Record<string, number>>): string[] {
  return Object.entries(counts).map(([name, count]) => `${formatCount(count)} ${printable(name)}`);
}

function jobLines({ jobs, skipped }: Summary): Paragraph[] {
  const { arrived, completed, rejected } = jobs;
  const unfinished = arrived - completed - rejected;
  const lines: Paragraph[] = [
    counted({ arrived, completed, rejected, ...(unfinished > 0 && { unfinished }) }),
  ];
  if (jobs.skipped > 0)
    lines.push(`${formatCount(jobs.skipped, "record")} skipped: ${textOf(counted(skipped.byCause))}`);
  return lines;
}

function loadLines({ policy, offeredLoad, utilisation, duration, unit }: Summary): Paragraph[] {
  if (duration === 0) return [];
  const span = unit ? formatDuration(duration, unit) : `${formatNumber(duration)} time units`;
  const busy = `${formatShare(utilisation)} ${wordingOf(policy).busy}`;
  return [[`${formatShare(offeredLoad)} offered`, busy, `over ${span}`]];
}

function timeSections(summary: Summary): Section[] {
  const { policy, flow, wait, slowdown, jobs, norm, unit } = summary;
  const isWaitFirst = presentationOf(policy).lead === "wait";
  if (jobs.completed === 0) return [{ title: isWaitFirst ? "Wait" : "Flow", text: ["no job completed"] }];
  const time = (length: number): string => formatDuration(length, unit);
  const spread = (of: Statistics, show = time): string[] => spreadOf(of, show, flow);
  const weighted = flow.weightedMean === flow.mean ? [] : [`weighted mean ${time(flow.weightedMean)}`];
  const flows = { title: "Flow", text: [spread(flow), [`ℓ${norm} norm ${time(flow.norm)}`, ...weighted]] };
  const waits = [
    { title: "Wait", text: [spread(wait)] },
    { title: "Slowdown", text: [spread(slowdown, formatNumber)] },
  ];
  return isWaitFirst ? [...waits, flows] : [flows, ...waits];
}

function reasonLines({ rejected }: Summary): string[] {
  const reasons = (Object.keys(rejected.byReason) as RejectionReason[]).map((reason) => [
    formatShare(rejected.weightShareByReason[reason]!),
    `${formatShare(rejected.workShareByReason[reason]!)} of work`,
    formatCount(rejected.byReason[reason]!),
    reason,
    REASON_IN_WORDS[reason],
  ]);
  return formatColumns(reasons, [0, 1, 2]);
}

function rejectionSection({ rejected, jobs }: Summary, reasons: readonly string[]): Section {
  if (jobs.rejected === 0) return { title: "Rejected", text: ["nothing"] };
  const { weightShare, countShare, workShare, peakWeightShare, wasted } = rejected;
  const shares = [
    `${formatShare(weightShare)} of weight (peak ${formatShare(peakWeightShare)})`,
    ...(countShare === weightShare ? [] : [`${formatShare(countShare)} of jobs`]),
    `${formatShare(workShare)} of work`,
  ];
  const waste = [
    `${formatCount(wasted.jobs)} of them had run`,
    `which wasted ${formatShare(wasted.workShare)} of all work`,
  ];
  return { title: "Rejected", text: [shares, ...reasons, ...(wasted.jobs > 0 ? [waste] : [])] };
}

function phaseSection({ policy, phases, rejected }: Summary): Section {
  if (!hasPhases(policy)) return { title: "Phases", text: [] };
  const { "estimate-lowered": _, ...goodEndings } = phases.byEnding;
  const how = phases.good > 0 ? ` (${textOf(counted(goodEndings))})` : "";
  const lines = [[`${formatCount(phases.good)} good${how}`, `${formatCount(phases.bad)} bad`]];
  const work = formatShare(rejected.workShareByReason.expired ?? 0);
  if (policy.name === "b")
    lines.push([`${formatShare(rejected.expiredWeightShare)} of weight expired`, `${work} of work`]);
  return { title: "Phases", text: lines };
}
