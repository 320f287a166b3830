import type { TimeUnit } from "../../../machines/setup.ts";
import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { describeRow } from "../../studies/sweep/grid.ts";
import type { Point, Results } from "../../studies/sweep/results.ts";
import type { Figure } from "../../studies/sweep/run-result.ts";
import { sharedPresentation } from "../models.ts";

/** The two ends of the leading figure, each with what it rejected. Neither is called best: their jobs may differ. */
export function verdictOn(results: Results): string[] {
  if (results.hasClients) return verdictOnRequests(results);
  const { grid, unit } = results.plan;
  const name = sharedPresentation(results.models()).lead;
  const figure = `${name}.mean` as const;
  const mean = (point: Point): number => point.estimate(figure)!.mean;
  const points = results.points().filter((point) => point.estimate(figure));
  const [least, ...others] = points.sort((a, b) => mean(a) - mean(b));
  if (!least) return [results.successes().length > 0 ? "No run completed a job." : "Every run failed."];

  const most = others.at(-1);
  if (!most) return [`The mean ${name} is ${timeAt(least, figure, unit)}.`, `It ${losses(least)}.`];
  if (mean(most) === mean(least))
    return [`The mean ${name} is ${timeAt(least, figure, unit)} in every row that has one.`];
  const fewestSkipped = points.reduce((fewest, point) => Math.min(fewest, skippedAt(point)), Infinity);
  function end(word: string, point: Point): string {
    const extra = Math.round(skippedAt(point) - fewestSkipped);
    const skips =
      extra > 0 ? `skips ${formatCount(extra, "more record")} of its input than another row, and ` : "";
    return `It is ${word} with ${describeRow(grid, point.values)}, which ${skips}${losses(point)}.`;
  }
  return [
    `The mean ${name} runs from ${timeAt(least, figure, unit)} to ${timeAt(most, figure, unit)}.`,
    end("least", least),
    end("greatest", most),
    ...overlaps(results, points, () => figure, ["least", "greatest"]),
  ];
}

/** The best and the worst row, by the share of requests that succeed and then by latency. */
function verdictOnRequests(results: Results): string[] {
  const { grid, unit } = results.plan;
  const mean = (point: Point, figure: Figure): number => point.estimate(figure)?.mean ?? 0;
  const success = (point: Point): number => mean(point, "requests.successShare");
  const latency = (point: Point): number => mean(point, "requests.latency.mean");
  const rows = results
    .points()
    .filter((point) => point.estimate("requests.successShare"))
    .sort((a, b) => success(b) - success(a) || latency(a) - latency(b));
  const outcome = (point: Point): string =>
    `${formatShare(success(point))} of the requests succeed` +
    (latency(point) > 0 ? `, with a mean latency of ${timeAt(point, "requests.latency.mean", unit)}` : "");
  const end = (word: string, point: Point): string =>
    `The ${word} row is ${describeRow(grid, point.values)}, where ${outcome(point)}.`;
  const [best, worst] = [rows[0]!, rows.at(-1)!];
  const isLevel = success(best) === success(worst) && latency(best) === latency(worst);
  const decisive = (a: Point, b: Point): Figure =>
    success(a) === success(b) ? "requests.latency.mean" : "requests.successShare";
  const collapsed = rows.filter((point) => mean(point, "requests.endsCollapsed") > 0).length;
  return [
    ...(isLevel
      ? [`${outcome(best)}.`]
      : [end("best", best), end("worst", worst), ...overlaps(results, rows, decisive, ["best", "worst"])]),
    ...(collapsed > 0 ? [`In ${formatCount(collapsed, "row")}, a run collapses and does not recover.`] : []),
  ];
}

/** Says of each end of a ranking whether other rows equal it, or have confidence intervals that reach its own. */
function overlaps(
  { plan }: Results,
  ranked: readonly Point[],
  rankedBy: (a: Point, b: Point) => Figure,
  words: readonly [first: string, last: string],
): string[] {
  function relation(a: Point, b: Point): "overlap" | "tie" | undefined {
    const [one, other] = [a.estimate(rankedBy(a, b)), b.estimate(rankedBy(a, b))];
    if (a === b || !one || !other) return undefined;
    const reach = (one.margin ?? 0) + (other.margin ?? 0);
    if (Math.abs(one.mean - other.mean) > reach) return undefined;
    return reach > 0 ? "overlap" : "tie";
  }
  const named = (rows: readonly Point[]): string =>
    rows.length === 1 ? describeRow(plan.grid, rows[0]!.values) : formatCount(rows.length, "other row");
  const ends = [ranked[0]!, ranked.at(-1)!] as const;
  if (relation(...ends) === "overlap")
    return [
      "The 95% intervals of those two overlap, so their order may be chance. More seeds would narrow them.",
    ];
  return ends.flatMap((end, i) => {
    const ties = ranked.filter((row) => relation(end, row) === "tie");
    const rivals = ranked.filter((row) => relation(end, row) === "overlap");
    return [
      ties.length > 0 && `The ${words[i]} is tied with ${named(ties)}.`,
      rivals.length > 0 &&
        `The 95% interval of the ${words[i]} overlaps ${rivals.length === 1 ? "that" : "those"} of ${named(rivals)}, so which is ${words[i]} may be chance.`,
    ].filter((sentence) => sentence !== false);
  });
}

const skippedAt = (point: Point): number => point.estimate("jobs.skipped")?.mean ?? 0;

function timeAt(point: Point, figure: Figure, unit: TimeUnit | undefined): string {
  const { mean, margin } = point.estimate(figure)!;
  return (
    formatDuration(mean, unit) +
    (margin ? ` (± ${formatDuration(Number(margin.toPrecision(2)), unit, mean)})` : "")
  );
}

function losses(point: Point): string {
  const [jobs, work] = [point.estimate("rejected.countShare"), point.estimate("rejected.workShare")];
  if (!jobs?.mean || !work) return "rejects nothing";
  return `rejects ${formatShare(jobs.mean)} of the jobs and ${formatShare(work.mean)} of the work`;
}
