import { csvRow } from "../../base/csv.ts";
import { formatCount, formatNumber } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { describeRow, label, seedCount, valuesAt } from "../../studies/sweep/grid.ts";
import type { Point, Results } from "../../studies/sweep/results.ts";
import { figureNames, isSuccess } from "../../studies/sweep/run-result.ts";
import type { Table } from "../outline.ts";
import { type Headline, headlinesOf } from "./headlines.ts";

const cell = (value: unknown): string | number => (typeof value === "number" ? value : label(value));

/** A row for each run. */
export function runsCsv(results: Results): string {
  const { grid } = results.plan;
  const names = figureNames(results.hasClients);
  const rows = results.outcomes().map((outcome) => {
    const figures = names.map((name) => (isSuccess(outcome) ? outcome.figures[name] : undefined));
    return [...valuesAt(grid, outcome.run).map(cell), ...figures, isSuccess(outcome) ? "" : outcome.error];
  });
  return [[...grid.map(({ key }) => key), ...names, "error"], ...rows].map(csvRow).join("");
}

/** A row for each point of the grid. */
export function meansCsv(results: Results): string {
  const keys = results.plan.grid.slice(0, -1).map(({ key }) => key);
  const names = figureNames(results.hasClients);
  const rows = results.points().map((point) => {
    const estimates = names.map(point.estimate).flatMap((figure) => [figure?.mean, figure?.margin]);
    return [...point.values.map(cell), point.runs, ...estimates];
  });
  const header = [...keys, "runs", ...names.flatMap((name) => [name, `${name}.ci95`])];
  return [header, ...rows].map(csvRow).join("");
}

/** The headlines at each point, for the terminal, under a row of headings. */
export function readableTable(results: Results): string[][] {
  const headlines = headlinesOf(results);
  const rows = results
    .points()
    .map((point) => [...point.values.map(label), String(point.runs), ...cellsAt(point, headlines)]);
  const keys = results.plan.grid.slice(0, -1).map(({ key }) => key);
  return [[...keys, "runs", ...headlines.map(({ heading }) => heading)], ...rows].map((row) =>
    row.map(printable),
  );
}

/** The same with the settings in one column, so that a page has room for the rejected shares. */
export function compactTable(results: Results): Table {
  const { grid } = results.plan;
  const headlines = headlinesOf(results);
  const rows = results.points().map((point) => {
    const isShort = point.runs > 0 && point.runs < seedCount(grid);
    const name = describeRow(grid, point.values).replace(/^policy=/, "") || "all";
    return [isShort ? `${name} (${formatCount(point.runs, "run")})` : name, ...cellsAt(point, headlines)];
  });
  return { head: ["Settings", ...headlines.map(({ stacked }) => stacked)], rows };
}

function cellsAt(point: Point, headlines: readonly Headline[]): string[] {
  return headlines.map((headline) => {
    const { mean, margin } = headline.at(point) ?? {};
    if (mean === undefined) return point.runs === 0 ? "failed" : "-";
    return formatNumber(mean) + (margin === undefined ? "" : ` ± ${formatNumber(margin, 2)}`);
  });
}
