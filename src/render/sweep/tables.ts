import { csvRow } from "../../base/csv.ts";
import { formatNumber } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { label, valuesAt } from "../../studies/sweep/grid.ts";
import type { Results } from "../../studies/sweep/results.ts";
import { FIGURE_NAMES, isSuccess } from "../../studies/sweep/run-result.ts";
import { headlinesOf } from "./headlines.ts";

const cell = (value: unknown): string | number => (typeof value === "number" ? value : label(value));

/** A row for each run. */
export function runsCsv(results: Results): string {
  const { grid } = results.plan;
  const rows = results.outcomes().map((outcome) => {
    const figures = FIGURE_NAMES.map((name) => (isSuccess(outcome) ? outcome.figures[name] : undefined));
    return [...valuesAt(grid, outcome.run).map(cell), ...figures, isSuccess(outcome) ? "" : outcome.error];
  });
  return [[...grid.map(({ key }) => key), ...FIGURE_NAMES, "error"], ...rows].map(csvRow).join("");
}

/** A row for each point of the grid. */
export function meansCsv(results: Results): string {
  const keys = results.plan.grid.slice(0, -1).map(({ key }) => key);
  const rows = results.points().map((point) => {
    const estimates = FIGURE_NAMES.map(point.estimate).flatMap((figure) => [figure?.mean, figure?.margin]);
    return [...point.values.map(cell), point.runs, ...estimates];
  });
  const header = [...keys, "runs", ...FIGURE_NAMES.flatMap((name) => [name, `${name}.ci95`])];
  return [header, ...rows].map(csvRow).join("");
}

/** The headlines at each point, for people to read, under a row of headings. */
export function readableTable(results: Results): string[][] {
  const headlines = headlinesOf(results);
  const rows = results.points().map((point) => {
    const figures = headlines.map((headline) => {
      const { mean, margin } = headline.at(point) ?? {};
      if (mean === undefined) return point.runs === 0 ? "failed" : "-";
      return formatNumber(mean) + (margin === undefined ? "" : ` ± ${formatNumber(margin, 2)}`);
    });
    return [...point.values.map(label), String(point.runs), ...figures];
  });
  const keys = results.plan.grid.slice(0, -1).map(({ key }) => key);
  return [[...keys, "runs", ...headlines.map(({ heading }) => heading)], ...rows].map((row) =>
    row.map(printable),
  );
}
