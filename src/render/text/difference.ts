import { groupByModel } from "../../../machines/models.ts";
import type { RequestFigures, Summary } from "../../analysis/summary/summary.ts";
import { WORDINGS } from "../../analysis/wording/models.ts";
import { formatColumns, formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { idInWords, type Ruler } from "../../base/ruler.ts";
import type { Difference, Parting } from "../../replay/diff/diff.ts";
import type { AffectedJob, Common, Effects, Fate } from "../../replay/diff/effects.ts";
import { whoDecides } from "../../replay/diff/who-decides.ts";
import { describeEvent } from "../../replay/event-words.ts";
import { formatMoment, narrowed } from "./moment.ts";
import { WIDTH, wrap } from "./wrap.ts";

type Names = readonly [string, string];

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function formatDifference(
  { same, settings, parting, jobs, common, summaries }: Difference,
  names: Names,
  rulers: readonly Ruler[],
): string {
  if (same)
    return printable(
      `${names.join(" and ")} are the same run: ${formatCount(summaries[0].events, "event")}.`,
    );
  const settingRows = settings.map(({ key, values }) => [
    key,
    ...values.map((value) => String(value ?? "none")),
  ]);
  const sections = [
    settings.length > 0
      ? formatColumns([["Settings", ...names], ...settingRows])
      : ["The settings are the same."],
    parting ? partingLines(parting, names, rulers) : ["The runs decide alike throughout."],
    formatColumns([["Results", ...names], ...resultRows(summaries, common)]),
    resultCaveats(summaries, common).flatMap((caveat) => wrap(caveat)),
    countLines(jobs.counts, names),
    jobTable("Flow changed most", jobs.flowChanged, names, rulers),
    jobTable("Outcome changed", jobs.outcomeChanged, names, rulers),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}

function partingLines(parting: readonly Parting[], names: Names, rulers: readonly Ruler[]): string[] {
  const machines = parting.map(({ event }) => (event && "machine" in event ? event.machine : undefined));
  const decides = whoDecides(parting);
  const sides = parting.flatMap(({ event, why, state }, side) => [
    ...(event && !decides[side] && decides.includes(true)
      ? wrap(`${names[side]} makes no such decision at that moment. Its next event follows.`, WIDTH - 2)
      : []),
    ...wrap(
      event
        ? `${names[side]}, event ${event.seq} at ${rulers[side]!.reading(event.time)}: ${event.type} ${describeEvent(event, rulers[side]!)}`.trimEnd()
        : `${names[side]} breaks off after event ${state.seq}`,
      WIDTH - 2,
    ),
    ...indented([
      ...wrap(why ?? "", WIDTH - 4),
      ...formatMoment(narrowed(state, machines), rulers[side]!, WIDTH - 4),
    ]),
  ]);
  const next = decides.every(Boolean) ? "decision" : "event";
  return [`Where they part: each run's next ${next}, and its state`, ...indented(sides)];
}

/** What each run lost, and then its times over the jobs that both completed. */
export function resultRows(summaries: readonly Summary[], common: Common): string[][] {
  const row = (label: string, figure: (summary: Summary, side: number) => string): string[] => [
    label,
    ...summaries.map(figure),
  ];
  const time = (measure: "flow" | "wait", statistic: "mean" | "p99" | "max"): string[] =>
    row(`${statistic} ${measure}`, ({ unit }, side) =>
      formatDuration(common.results[side]![measure][statistic], unit),
    );
  const times = (["flow", "wait"] as const).flatMap((measure) =>
    (["mean", "p99", "max"] as const).map((statistic) => time(measure, statistic)),
  );
  const ofRequests = (label: string, figure: (requests: RequestFigures) => string): string[] =>
    row(label, ({ requests }) => (requests ? figure(requests) : "-"));
  const requestRows = [
    ofRequests("requests", ({ count }) => formatCount(count)),
    ofRequests("  succeeded", ({ successShare }) => formatShare(successShare)),
    ofRequests("  wasted work", ({ wastedShare }) => formatShare(wastedShare)),
    ofRequests("  service", ({ recovery }) => recovery.state),
  ];
  return [
    ...(summaries.some(({ requests }) => requests) ? requestRows : []),
    row("arrived", ({ jobs }) => formatCount(jobs.arrived)),
    row("rejected", ({ jobs }) => formatCount(jobs.rejected)),
    row("  of weight", ({ rejected }) => formatShare(rejected.weightShare)),
    row("  of work", ({ rejected }) => formatShare(rejected.workShare)),
    ...(common.jobs > 0 ? times : []),
  ];
}

export function resultCaveats(summaries: readonly Summary[], common: Common): string[] {
  const [first, second] = groupByModel(summaries, ({ policy }) => policy).map(({ model }) => WORDINGS[model]);
  const isPartial = summaries.some(({ jobs, requests }) => (requests?.count ?? jobs.arrived) > common.jobs);
  return [
    summaries.some(({ requests }) => requests) &&
      "Arrived and rejected count attempts. In all else a job is a request: its flow is its latency, and it counts as rejected if it failed.",
    isPartial &&
      common.jobs > 0 &&
      `Flow and wait are over the ${formatCount(common.jobs, "job")} that both runs completed.`,
    isPartial && common.jobs === 0 && "No job was completed in both runs, so their times are not compared.",
    second !== undefined &&
      `These are different clusters: a job holds ${first!.jobHolds} under ${first!.anyPolicy}, and ${second.jobHolds} under the other.`,
  ].filter((caveat) => caveat !== false);
}

/** A count of jobs, and what became of them. */
export function countRows(counts: Effects["counts"], [first, second]: Names): string[][] {
  const rows = [
    [counts.unchanged, "unchanged"],
    [counts.faster, `faster in ${second}`],
    [counts.slower, `slower in ${second}`],
    [counts.rejectedOnlyInFirst, `rejected only in ${first}`],
    [counts.rejectedOnlyInSecond, `rejected only in ${second}`],
    [counts.onlyInFirst, `in ${first} with none to compare`],
    [counts.onlyInSecond, `in ${second} with none to compare`],
  ] as const;
  return rows.filter(([count]) => count > 0).map(([count, label]) => [formatCount(count), label]);
}

function countLines(counts: Effects["counts"], names: Names): string[] {
  const rows = countRows(counts, names);
  return rows.length > 0 ? ["Jobs", ...indented(formatColumns(rows, [0]))] : [];
}

export function fateInWords({ flow, reason }: Fate, ruler: Ruler): string {
  return reason ? `rejected (${reason})` : `flow ${ruler.amount(flow!)}`;
}

function jobTable(
  title: string,
  jobs: readonly AffectedJob[],
  names: Names,
  rulers: readonly Ruler[],
): string[] {
  if (jobs.length === 0) return [];
  const rows = jobs.map(({ id, release, fates }) => [
    `job ${idInWords(id)}`,
    rulers[0]!.reading(release),
    ...fates.map((fate, side) => fateInWords(fate, rulers[side]!)),
  ]);
  return formatColumns([[title, "release", ...names], ...rows]);
}
