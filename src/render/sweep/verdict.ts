import type { TimeUnit } from "../../../machines/setup.ts";
import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { describeRow } from "../../studies/sweep/grid.ts";
import type { Point, Results } from "../../studies/sweep/results.ts";
import type { Figure } from "../../studies/sweep/run-result.ts";
import { sharedPresentation } from "../models.ts";

/** The two ends of the leading figure, each with what it rejected. Neither is called best: their jobs may differ. */
export function verdictOn(results: Results): string[] {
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
  ];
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
