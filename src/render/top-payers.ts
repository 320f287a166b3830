import type { Summary } from "../analysis/summary/summary.ts";
import { payersTable } from "./text/payers.ts";

/** The table of who pays, cut to the `most` users, groups and sizes that lose the most work. */
export function topPayers(summary: Summary, most: number): string[][] {
  const { byUser, byGroup, bySize } = summary.rejected;
  const sizes = bySize.toSorted((a, b) => b.rejected.work - a.rejected.work).slice(0, most);
  const chief = { byUser: byUser.slice(0, most), byGroup: byGroup.slice(0, most), bySize: sizes };
  return payersTable({ ...summary, rejected: { ...summary.rejected, ...chief } }, most);
}
