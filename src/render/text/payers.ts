import type { TimeUnit } from "../../../machines/setup.ts";
import type { GroupKind } from "../../../machines/site.ts";
import type { Payer, Summary, WhoPays } from "../../analysis/summary/summary.ts";
import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { shortName } from "../../base/shorten.ts";

const LONGEST_NAME = 40;

/**
 * Who lost what, as a table under a row of headings: the `most` users and groups that lost the most work, then every
 * class of size. Each share is of what that row submitted. It is empty if nothing was rejected.
 */
export function payersTable({ rejected, unit }: Summary, most = 3): string[][] {
  const { byUser, byGroup, bySize } = rejected;
  const users = byUser.map((payer) => rowOf(groupLabel("user", payer.user), payer));
  const groups = byGroup.map((payer) =>
    rowOf(payer.group === null ? "no one group" : `group ${short(payer.group)}`, payer),
  );
  const top = (rows: string[][], noun: string): string[][] =>
    rows.length > most + 1
      ? [...rows.slice(0, most), [`and ${formatCount(rows.length - most, `more ${noun}`)}`, "", "", ""]]
      : rows;
  const sizes = bySize.map((payer) => rowOf(sizeName(payer, unit), payer));
  const rows = [...top(users, "user"), ...top(groups, "group"), ...sizes];
  return rows.length > 0 ? [["", "rejected", "of its jobs", "of its work"], ...rows] : [];
}

function rowOf(name: string, { submitted, rejected, countShare, workShare }: Payer): string[] {
  const count = `${formatCount(rejected.jobs)} of ${formatCount(submitted.jobs)}`;
  return [name, count, formatShare(countShare), formatShare(workShare)];
}

/** Names a user or a queue in a table. */
export const groupLabel = (kind: GroupKind, name: string | null): string =>
  name === null ? `no ${kind}` : `${kind} ${short(name)}`;

const short = (name: string): string => printable(shortName(name, LONGEST_NAME));

function sizeName({ from, below }: WhoPays["bySize"][number], unit: TimeUnit | undefined): string {
  // Taking the unit that suits twice the bound shows it as 1 h and not as 60 min.
  const time = (bound: number): string => formatDuration(bound, unit, 2 * bound);
  if (below === null) return `size ${time(from)} or more`;
  return `size ${from === 0 ? "under" : `${time(from)} to`} ${time(below)}`;
}
