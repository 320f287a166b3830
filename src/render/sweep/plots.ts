import { formatCount } from "../../base/format.ts";
import { groupBy } from "../../base/group-by.ts";
import { type Axis, label } from "../../studies/sweep/grid.ts";
import type { Point, Results } from "../../studies/sweep/results.ts";
import { type Html, html } from "../html/html.ts";
import { type Plot, type Axis as PlotAxis, type Point as PlotPoint, plot } from "../html/plot.ts";
import { type Headline, headlinesOf } from "./headlines.ts";

const MOST_PANELS = 12;
const MOST_LINES = 12;

/** An axis of the grid, and its place there. */
interface Dimension extends Axis {
  readonly place: number;
}

/** What each varied key becomes: the x axis, the lines in a plot, or a reason for another panel of plots. */
interface KeyRoles {
  readonly across: Dimension;
  readonly lines: Dimension | undefined;
  readonly panels: readonly Dimension[];
}

const isNumeric = ({ values }: Axis): boolean => values.every((value) => typeof value === "number");

function assignRoles({ plan }: Results): KeyRoles | undefined {
  const axes = plan.grid.slice(0, -1).map((axis, place) => ({ ...axis, place }));
  const varied = axes.filter(({ values }) => values.length > 1);
  const byLength = varied.toSorted((a, b) => a.values.length - b.values.length);
  const across = byLength.findLast(isNumeric) ?? varied.at(-1);
  const lines = varied.find((axis) => axis !== across && axis.values.length <= MOST_LINES);
  return across && { across, lines, panels: varied.filter((axis) => axis !== across && axis !== lines) };
}

/** The headline figures against the grid, with their intervals as error bars. One that is always 0 gets no plot. */
export function plots(results: Results): Html | undefined {
  const roles = assignRoles(results);
  if (!roles) return undefined;
  const all = results.points();
  const [lead, ...rest] = headlinesOf(results);
  // Rejecting work can improve the leading figure, so the two are plotted side by side.
  const isWork = ({ figure }: Headline): boolean => figure === "rejected.workShare";
  const ordered = [lead!, ...rest.filter(isWork), ...rest.filter((headline) => !isWork(headline))];
  const headlines = ordered.filter(({ at }) => all.some((point) => at(point)?.mean));
  const panels = [...grouped(all, roles.panels)];
  const sections = panels.slice(0, MOST_PANELS).map(([settings, points]) => {
    const figures = headlines.map((headline) => {
      const drawing = plotOf(points, roles, headline);
      return html`<section><h2>${headline.title}${settings && `, ${settings}`}</h2>${plot(drawing)}</section>\n`;
    });
    return html`<div class="plots">${figures}</div>\n`;
  });
  const left = panels.length - MOST_PANELS;
  return html`${sections}${left > 0 && html`<p>Not plotted: ${formatCount(left, "more combination")}.</p>`}`;
}

/** The points by their values of some keys, named as in `a, load 0.9`. */
function grouped(points: readonly Point[], by: readonly Dimension[]): Map<string, Point[]> {
  return groupBy(points, ({ values }) =>
    by.map(({ key, place }) => `${key === "policy" ? "" : `${key} `}${label(values[place])}`).join(", "),
  );
}

function plotOf(points: Point[], { across, lines }: KeyRoles, { title, heading, at }: Headline): Plot {
  const numeric = isNumeric(across);
  function mark(point: Point): PlotPoint[] {
    const { mean, margin } = at(point) ?? {};
    if (mean === undefined) return [];
    const value = point.values[across.place];
    const x = numeric ? (value as number) : across.values.indexOf(value);
    // No figure is negative, whatever a wide interval says.
    return [{ x, y: mean, ...(margin && { low: Math.max(mean - margin, 0), high: mean + margin }) }];
  }

  const series = [...grouped(points, lines ? [lines] : [])].map(([name, members]) => ({
    name,
    points: members.flatMap(mark).sort((a, b) => a.x - b.x),
    draw: numeric ? ("both" as const) : ("points" as const),
  }));
  const means = series.flatMap((one) => one.points.map(({ y }) => y));
  const y = { label: heading, log: spansDecades(means) };
  const x = numeric
    ? numberAxis(across.key, across.values as number[])
    : { label: across.key, names: across.values.map(label) };
  return { title: `${title} against ${across.key}`, x, y, series };
}

function spansDecades(values: readonly number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[0]! > 0 && sorted.at(-1)! > 30 * sorted[0]!;
}

function numberAxis(key: string, values: readonly number[]): PlotAxis {
  const sorted = values.toSorted((a, b) => a - b);
  // 1, 2, 4, 8 asks for a logarithmic axis, and 1, 2, 3, 4 does not.
  const multiplies = sorted.length > 2 && sorted.every((value, i) => value > 1.6 * (sorted[i - 1] ?? 0));
  return { label: key, log: multiplies, ticks: multiplies && sorted.length <= 10 ? sorted : undefined };
}
