import { groupByModel } from "../../../machines/models.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { WORDINGS } from "../../analysis/wording/models.ts";
import { formatCount } from "../../base/format.ts";
import { type CandidateTrial, type RejectionTarget, shortfall } from "./equal-share.ts";

/** Lists each remark once. A remark that holds for only some of the policies names them. */
export function attributed(
  remarks: readonly (readonly [label: string, remarks: readonly string[]])[],
): string[] {
  return [...new Set(remarks.flatMap(([, own]) => own))].map((remark) => {
    const labels = remarks.filter(([, own]) => own.includes(remark)).map(([label]) => label);
    return labels.length === remarks.length ? remark : `${labels.join(", ")}: ${remark}`;
  });
}

export function skippedNotes({ jobs, skipped }: Summary): string[] {
  if (jobs.skipped === 0) return [];
  const causes = Object.entries(skipped.byCause).map(([cause, count]) => `${formatCount(count)} ${cause}`);
  return [`No figure counts ${formatCount(jobs.skipped, "skipped record")}: ${causes.join(", ")}.`];
}

export function notesOn(
  runs: readonly CandidateTrial[],
  ratios: readonly (number | null)[],
  aim: RejectionTarget | undefined,
): string[] {
  const contrasts = groupByModel(runs, ({ summary }) => summary.policy).map(
    ({ model, members }) =>
      `Under ${members.map(({ candidate }) => candidate.label).join(", ")}, ${WORDINGS[model].contrast}.`,
  );
  const notes = [
    contrasts.length > 1 &&
      `These are different clusters. ${contrasts.join(" ")} Compare policies only within each kind.`,
    runs.length > 1 &&
      runs.some(({ summary }) => summary.policy.name === "recorded") &&
      "recorded is what really happened, with priorities, limits and downtime that no simulated policy has. " +
        "Its gap to the others shows how far the model is from the cluster, and is no forecast of a gain or a loss.",
    runs.some(({ summary }, i) => summary.jobs.rejected > 0 && (ratios[i] ?? 1) < 1) &&
      "A ratio below 1 comes of rejecting: flows count completed jobs, and the bound counts them all.",
  ];
  return [
    ...notes.filter((note) => note !== false),
    ...(aim ? runs.flatMap((run) => shortfall(run, aim)) : []),
    ...attributed(
      runs.map(({ candidate, summary }) => [candidate.label, [...skippedNotes(summary), ...summary.notes]]),
    ),
  ];
}
