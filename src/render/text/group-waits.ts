import { GROUP_KINDS, type GroupKind } from "../../../machines/site.ts";
import type { GroupWait, Summary } from "../../analysis/summary/summary.ts";
import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { sumOf } from "../../base/numbers.ts";
import { groupLabel } from "./payers.ts";

export const waitsBy = (kind: GroupKind, { waitByUser, waitByQueue }: Summary): readonly GroupWait[] =>
  ({ user: waitByUser, queue: waitByQueue })[kind] ?? [];

/**
 * The `most` users and queues that waited longest in all, as a table under a row of headings. It is empty if no job
 * waited, or if there are not two users or two queues to compare.
 */
export function groupWaitsTable(summary: Summary, most = 3): string[][] {
  const time = (length: number | null): string =>
    length === null ? "-" : formatDuration(length, summary.unit);
  const rows = GROUP_KINDS.flatMap((kind) => {
    const groups = waitsBy(kind, summary);
    if (groups.length < 2 || summary.wait.max === 0) return [];
    const shown = groups.length > most + 1 ? most : groups.length;
    const named = groups
      .slice(0, shown)
      .map(({ name, jobs, mean, p95, share }) => [
        groupLabel(kind, name),
        formatCount(jobs),
        time(mean),
        time(p95),
        formatShare(share),
      ]);
    if (shown === groups.length) return named;
    const rest = groups.slice(shown);
    const jobs = sumOf(rest, ({ jobs }) => jobs);
    const others = [
      `and ${formatCount(rest.length, `more ${kind}`)}`,
      formatCount(jobs),
      time(sumOf(rest, ({ jobs, mean }) => jobs * mean) / jobs),
      "",
      formatShare(sumOf(rest, ({ share }) => share)),
    ];
    return [...named, others];
  });
  return rows.length > 0 ? [["", "jobs", "mean", "p95", "of all waiting"], ...rows] : [];
}
