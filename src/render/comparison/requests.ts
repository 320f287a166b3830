import type { Recovery, RequestFigures } from "../../analysis/summary/summary.ts";
import { formatCount, formatDuration, formatNumber, formatShare } from "../../base/format.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import { columnDurations } from "../durations.ts";
import { type Section, under } from "../outline.ts";

// With clients, policies are ranked by the requests that succeed and only then by latency, since a policy can lower
// its latency by failing the slow requests.

interface Row {
  /** The policy's place in the comparison. */
  readonly index: number;
  readonly label: string;
  readonly requests: RequestFigures;
  /** The mean latency that breaks a tie. It is over the same requests for all the rows that tie, where there are any. */
  readonly latency: number;
}

export const hasClients = ({ results }: PolicyComparison): boolean =>
  results.every(({ requests }) => requests !== undefined);

/** Best first. */
function ranked({ results, policies, common }: PolicyComparison): Row[] {
  return results
    .map((summary, index): Row => {
      const requests = summary.requests!;
      const usesOwn = requests.successShare === 1 || common.jobs === 0;
      const { mean } = usesOwn ? requests.latency : common.results[index]!.flow;
      return { index, label: policies[index]!.label, requests, latency: mean };
    })
    .sort((a, b) => b.requests.successShare - a.requests.successShare || a.latency - b.latency);
}

const successes = ({ requests: { successShare, succeeded, count } }: Row): string =>
  `${formatShare(successShare)} (${formatCount(succeeded)} of ${formatCount(count)})`;

const labelsOf = (rows: readonly Row[]): string =>
  rows.map(({ label }) => label).join(rows.length === 2 ? " and " : ", ");

/** Which policy serves the most requests, which of any that tie is the fastest, and which end collapsed. */
export function requestVerdict(comparison: PolicyComparison, among: readonly number[]): string[] {
  const rows = ranked(comparison).filter(({ index }) => among.includes(index));
  const best = rows[0]!;
  if (best.requests.succeeded === 0) return [`No request succeeded under ${labelsOf(rows)}.`];
  const level = rows.filter(({ requests }) => requests.successShare === best.requests.successShare);
  const next = rows[level.length];
  const collapsed = rows.filter(({ requests }) => requests.recovery.state === "collapsed");
  return [
    next
      ? `The most requests succeed under ${labelsOf(level)}: ${successes(best)}.`
      : `Under ${labelsOf(level)}, ${successes(best)} of the requests succeed.`,
    level.length > 1 && comparison.common.jobs > 0 && fastestOf(level, comparison),
    next !== undefined && `Next, ${next.label} has ${successes(next)}.`,
    collapsed.length > 0 && `Under ${labelsOf(collapsed)}, the service collapses and does not recover.`,
  ].filter((sentence) => sentence !== false);
}

function fastestOf(level: readonly Row[], { results }: PolicyComparison): string {
  const least = level[0]!.latency;
  const fastest = level.filter(({ latency }) => latency === least);
  const time = formatDuration(least, results[0]!.unit);
  return fastest.length === level.length
    ? `On the same requests, their mean latency is ${time}.`
    : `On the same requests, the lowest mean latency among them is ${time}, under ${labelsOf(fastest)}.`;
}

/** A table of what the clients saw under each policy, and one of latency over the same requests. */
export function requestSections(comparison: PolicyComparison): Section[] {
  const { results, common } = comparison;
  const { unit, flow } = results[0]!;
  const rows = ranked(comparison);
  const policies = rows.map(({ index }) => index);
  const times = (
    names: readonly ("mean" | "p50" | "p95" | "p99" | "max")[],
    of: RequestFigures["latency"][],
  ) =>
    names.map((name) => {
      const values = of.map((latency) => latency[name]);
      const about = name.startsWith("p") && flow.percentileError > 0 ? "≈" : "";
      return values.map((value) => (value > 0 ? about + columnDurations(values, unit)(value) : "-"));
    });
  const recoveryCell = ({ state, recoveredAfter }: Recovery): string =>
    ({ steady: "no collapse", collapsed: "never", recovered: formatDuration(recoveredAfter ?? 0, unit) })[
      state
    ];

  const own = times(
    ["mean", "p99"],
    rows.map(({ requests }) => requests.latency),
  );
  const outcomes: Section = {
    title: "Requests",
    text: [
      "Best first: by the share that succeeded, and then by latency. Latency runs from a request's release to its " +
        "success, so failing slow requests lowers it. Wasted is the share of the work done that served no request.",
    ],
    table: {
      head: [
        "policy",
        "succeeded",
        ...under("latency", ["mean", "p99"]),
        ...under("attempts", ["each", "wasted"]),
        "recovered after",
      ],
      rows: rows.map(({ label, requests }, row) => [
        label,
        formatShare(requests.successShare),
        ...own.map((column) => column[row]!),
        formatNumber(requests.attemptsEach),
        formatShare(requests.wastedShare),
        recoveryCell(requests.recovery),
      ]),
      policies,
    },
  };
  if (common.jobs === 0) return [outcomes];

  const names = ["mean", "p50", "p95", "p99", "max"] as const;
  const same = times(
    names,
    policies.map((index) => common.results[index]!.flow),
  );
  const sameRequests: Section = {
    title: "The same requests",
    text: [`Every row is over the ${formatCount(common.jobs, "request")} that succeeded under every policy.`],
    table: {
      head: ["policy", ...under("latency", names)],
      rows: rows.map(({ label }, row) => [label, ...same.map((column) => column[row]!)]),
      policies,
    },
  };
  return [outcomes, sameRequests];
}
