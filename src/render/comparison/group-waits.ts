import type { TimeUnit } from "../../../machines/setup.ts";
import { GROUP_KINDS, type GroupKind } from "../../../machines/site.ts";
import type { GroupWait } from "../../analysis/summary/summary.ts";
import { formatCount } from "../../base/format.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import { columnDurations } from "../durations.ts";
import type { Section } from "../outline.ts";
import { waitsBy } from "../text/group-waits.ts";
import { groupLabel } from "../text/payers.ts";

const MOST_COLUMNS = 4;

/** The mean waits of the chief users under each policy, and likewise of the chief queues. */
export function groupWaitSections(comparison: PolicyComparison): Section[] {
  return GROUP_KINDS.flatMap((kind) => sectionOn(kind, comparison) ?? []);
}

function sectionOn(kind: GroupKind, { results, policies, common }: PolicyComparison): Section | undefined {
  const lists = results.map((summary) => waitsBy(kind, summary));
  // Ranking by the share under any one policy brings out a group that only that policy treats badly.
  const ranked = lists.flat().sort((a, b) => b.share - a.share);
  const names = [...new Set(ranked.map(({ name }) => name))];
  if (names.length < 2 || ranked[0]!.share === 0) return undefined;
  const shown = names.slice(0, MOST_COLUMNS);
  const columns = shown.map((name) =>
    meanCells(
      lists.map((list) => list.find((group) => group.name === name)),
      results[0]!.unit,
    ),
  );
  const text = [
    shown.length < names.length &&
      `These are the ${shown.length} of ${formatCount(names.length, kind)} that do the greatest share of the waiting under any policy.`,
    results.some(({ jobs }) => jobs.completed > common.jobs) &&
      "Each row is over its own policy's completed jobs.",
  ].filter(Boolean);
  return {
    title: `Mean wait by ${kind}`,
    text: text.length > 0 ? [text.join(" ")] : [],
    table: {
      head: ["policy", ...shown.map((name) => groupLabel(kind, name))],
      rows: policies.map(({ label }, row) => [label, ...columns.map((cells) => cells[row]!)]),
      policies: [...policies.keys()],
    },
  };
}

function meanCells(groups: readonly (GroupWait | undefined)[], unit: TimeUnit | undefined): string[] {
  const format = columnDurations(
    groups.map((group) => group?.mean ?? 0),
    unit,
  );
  return groups.map((group) => (group ? format(group.mean) : "-"));
}
