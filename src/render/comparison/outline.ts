import { groupByModel } from "../../../machines/models.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { clientsInWords } from "../../analysis/wording/requests.ts";
import { formatCount, formatDuration, formatNumber, formatShare } from "../../base/format.ts";
import type { Bounds } from "../../studies/bounds/lower-bound.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import { columnDurations } from "../durations.ts";
import type { Heading, Outline, Section, Table } from "../outline.ts";
import { describeCluster } from "../text/summary.ts";
import { topPayers } from "../top-payers.ts";
import { groupWaitSections } from "./group-waits.ts";
import { hasClients, requestSections } from "./requests.ts";
import { describeCommon, isWeighted, verdictOn } from "./verdict.ts";

/** The simplest bound comes first, because the report names the first one that equals the best. */
const BOUND_IN_WORDS: Readonly<Record<keyof Bounds, string>> = {
  sizes: "the jobs' own sizes",
  pooled: "the machines pooled into one",
  groups: "the machines pooled by where jobs may run",
  linearProgram: "the linear program",
};

type Column = readonly [heading: Heading, cell: (summary: Summary, row: number) => string];

function tableOf({ results, policies }: PolicyComparison, optional: readonly (Column | false)[]): Table {
  const columns = optional.filter((column) => column !== false);
  return {
    head: ["policy", ...columns.map(([heading]) => heading)],
    rows: results.map((summary, row) => [
      policies[row]!.label,
      ...columns.map(([, cell]) => cell(summary, row)),
    ]),
    policies: [...policies.keys()],
  };
}

/** The cells of a column of times, one for each row. */
function timeCells(name: string, values: readonly number[]): Column[1] {
  return ({ flow, unit }, row) =>
    `${name.startsWith("p") && flow.percentileError > 0 ? "≈" : ""}${columnDurations(values, unit)(values[row]!)}`;
}

function ratioCell(ratio: number | null): string {
  if (ratio === null) return "-";
  return ratio >= 0.01 && ratio < 10 ? ratio.toFixed(2) : formatNumber(ratio);
}

const lost = (name: string, share: (rejected: Summary["rejected"]) => number): Column => [
  { group: "rejected", name },
  ({ rejected }) => formatShare(share(rejected)),
];

const anyRejects = ({ results }: PolicyComparison): boolean => results.some(({ jobs }) => jobs.rejected > 0);

function subjectOf({ results, isSizeGuessed }: PolicyComparison): string {
  const kinds = groupByModel(results, ({ policy }) => policy).map(
    ({ members }) => members.find(({ policy }) => policy.name !== "recorded") ?? members[0]!,
  );
  // With clients the offered load counts retries, and so differs from one policy to the next.
  const cluster = (summary: Summary): string =>
    `${describeCluster(summary)}${isSizeGuessed ? " (a guess)" : ""}`;
  const described = kinds.map((summary) =>
    summary.requests
      ? `${formatCount(summary.requests.count, "request")} on ${cluster(summary)}`
      : `${formatCount(summary.jobs.arrived, "job")} on ${cluster(summary)}, ${formatShare(summary.offeredLoad)} offered load`,
  );
  const { clients, unit } = results[0]!;
  return `${described.join("; and ")}.${clients ? ` Clients: ${clientsInWords(clients, unit).join(", ")}.` : ""}`;
}

function commonSection(comparison: PolicyComparison): Section {
  const { jobs, results } = comparison.common;
  const column = (group: string, name: string, cell: Column[1]): Column => [
    { group, name },
    (summary, row) => (jobs === 0 ? "-" : cell(summary, row)),
  ];
  const times = (group: "flow" | "wait"): Column[] =>
    (["mean", "p50", "p99"] as const).map((name) =>
      column(
        group,
        name,
        timeCells(
          name,
          results.map((figures) => figures[group][name]),
        ),
      ),
    );
  const rejects = anyRejects(comparison);
  return {
    title: "The same jobs",
    text: [
      `Every row is over ${describeCommon(comparison)}. Flow runs from a job's release to its completion, ` +
        "wait is flow less its own run time, and slowdown is flow over run time.",
    ],
    table: tableOf(comparison, [
      ...times("flow"),
      isWeighted(comparison) &&
        column(
          "flow",
          "weighted",
          timeCells(
            "mean",
            results.map(({ flow }) => flow.weightedMean),
          ),
        ),
      ...times("wait"),
      column("slowdown", "mean", (_, row) => formatNumber(results[row]!.slowdown.mean)),
      rejects && lost("jobs", ({ countShare }) => countShare),
      rejects && lost("work", ({ workShare }) => workShare),
    ]),
  };
}

function describeBound({ lowerBound, bounds, results, policies }: PolicyComparison): string {
  const { norm, unit } = results[0]!;
  const kinds = Object.keys(BOUND_IN_WORDS) as (keyof Bounds)[];
  const source = BOUND_IN_WORDS[kinds.find((kind) => bounds[kind] === lowerBound)!];
  const bound = formatDuration(lowerBound, unit);
  const scope = policies.some(({ ratio }) => ratio === null)
    ? " It does not hold for a row with another cluster or other jobs."
    : "";
  return `The ratio is to ${bound}, a lower bound on the ℓ${norm} norm with nothing rejected, from ${source}.${scope}`;
}

function ownSection(comparison: PolicyComparison): Section {
  const { common, results, policies, lowerBound } = comparison;
  const differ = results.some(({ jobs }) => jobs.completed > common.jobs);
  const rejects = anyRejects(comparison);
  const isWasteful = results.some(({ rejected }) => rejected.wasted.jobs > 0);
  const ifAny =
    (cell: Column[1]): Column[1] =>
    (summary, row) =>
      summary.jobs.completed === 0 ? "-" : cell(summary, row);
  const keys = differ
    ? (["mean", "p50", "p95", "p99", "max", "norm"] as const)
    : (["p95", "max", "norm"] as const);
  const flows = keys.map(
    (key): Column => [
      { group: "flow", name: key === "norm" ? `ℓ${results[0]!.norm} norm` : key },
      ifAny(
        timeCells(
          key,
          results.map(({ flow }) => flow[key]),
        ),
      ),
    ],
  );
  const text = [
    differ &&
      "Here the rows are over different jobs, so rejecting a long job lowers them even if no other job ends sooner.",
    lowerBound > 0 && describeBound(comparison),
    isWasteful && "Wasted work was done on jobs that were then rejected.",
  ];
  return {
    title: differ ? "Each policy's own completed jobs" : "More on flow",
    text: text.some(Boolean) ? [text.filter(Boolean).join(" ")] : [],
    table: tableOf(comparison, [
      ...flows,
      lowerBound > 0 && [
        { group: "flow", name: "ratio" },
        ifAny((_, row) => ratioCell(policies[row]!.ratio)),
      ],
      rejects && lost("weight", ({ weightShare }) => weightShare),
      rejects && lost("work", ({ workShare }) => workShare),
      isWasteful && lost("wasted", ({ wasted }) => wasted.workShare),
    ]),
  };
}

function payersSection({ results, policies }: PolicyComparison): Section[] {
  const tables = results.map((summary) => topPayers(summary, 1));
  const rows = tables.flatMap(([, ...own], i) => own.map((row) => [policies[i]!.label, ...row]));
  const owners = tables.flatMap(([, ...own], i) => own.map(() => i));
  const [, ...head] = tables.find((table) => table.length > 0)?.[0] ?? [];
  const text = ["Those who lose the most work under each policy."];
  return rows.length > 0
    ? [
        {
          title: "Who pays",
          text,
          table: { head: ["policy", "who", ...head], rows, labels: 2, policies: owners },
        },
      ]
    : [];
}

export function comparisonOutline(comparison: PolicyComparison): Outline {
  return {
    subject: subjectOf(comparison),
    verdict: verdictOn(comparison),
    sections: hasClients(comparison)
      ? requestSections(comparison)
      : [
          commonSection(comparison),
          ownSection(comparison),
          ...groupWaitSections(comparison),
          ...payersSection(comparison),
        ],
    caveats: comparison.notes,
  };
}
