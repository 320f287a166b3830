import { formatNumber } from "../../base/format.ts";
import { type Html, html } from "./html.ts";
import { linearScale, logScale, spanningScale } from "./scale.ts";
import { drawn, type Look, type Spot, swatch } from "./series.ts";

export interface Axis {
  readonly label: string;
  /** Points at or below 0 have no place on a logarithmic axis, and are left out. */
  readonly log?: boolean;
  readonly format?: (value: number) => string;
  /** Set for a count, which has no marks between whole numbers. */
  readonly isWhole?: boolean;
  /** These marks replace the automatic ones. */
  readonly ticks?: readonly number[];
  /** On the x axis, these stand at 0, 1, 2 and so on, in place of numbers. */
  readonly names?: readonly string[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The ends of an error bar. */
  readonly low?: number;
  readonly high?: number;
}

export interface Series extends Look {
  readonly points: readonly Point[];
}

export interface Plot {
  /** What it shows, for those who cannot see it. */
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** A series takes its colour, dashes and marker from its place here. */
  readonly series: readonly Series[];
  /** A level to mark across the plot. */
  readonly rule?: { readonly y: number; readonly label: string };
  /** A place to mark down the plot. */
  readonly mark?: { readonly x: number; readonly label: string };
}

/** This is in pixels, and is generous because the reader's font is unknown. */
const CHARACTER_WIDTH = 7.5;
/** The characters that fit along the foot of a plot on a phone. Past that, every second label is hidden. */
const NARROW_CHARACTERS = 38;
/** With more names than this along the foot, they are turned on their side. */
const MOST_LEVEL_NAMES = 5;

/** What a page must hold to show plots. They take their colour from the text around them. */
export const PLOT_STYLE = `
.plot { container-type: inline-size; box-sizing: border-box; width: 100%; margin: .75rem 0; max-width: 46rem; }
.plot .axis-name { font-size: 13px; opacity: .85; }
.plot .area { margin: 14px 20px 24px var(--labels); }
.plot .area > svg { display: block; width: 100%; height: clamp(200px, 48cqw, 300px); font-size: 12px; overflow: visible; }
.plot .area ~ :is(.axis-name, .names) { margin: 0 20px 0 var(--labels); text-align: center; }
.plot .area:has(+ .names) { margin-bottom: 6px; }
.plot .names { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); place-items: start center;
  font-size: 12px; line-height: 1.25; overflow-wrap: anywhere; opacity: .85; }
.plot .names > span { padding: 0 2px 4px; }
.plot .names.many > span { padding: 0 0 4px; writing-mode: vertical-rl; white-space: nowrap;
  font-size: min(12px, 55cqw / var(--count)); }
.plot text { fill: currentColor; opacity: .85; }
.plot .grid { stroke: currentColor; opacity: .13; }
.plot .lines path { vector-effect: non-scaling-stroke; stroke-linejoin: round; }
.plot .legend { display: flex; flex-wrap: wrap; gap: .15rem 1.1rem; margin: .4rem 0 0; padding: 0; font-size: .85em; }
.plot .legend li { display: flex; align-items: center; gap: .35rem; overflow-wrap: anywhere; }
.plot .legend > li > svg { flex: none; }
@container (max-width: 28rem) { .plot .spare { display: none; } }
`;

const fits = ({ log }: Axis, value: number | undefined): value is number =>
  Number.isFinite(value) && (!log || value! > 0);
const spell = ({ names, format = formatNumber }: Axis, value: number): string =>
  names?.[value] ?? format(value);

interface Ruler {
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
  at(value: number): number;
}

/** An axis laid from one edge of the plot to the other, in percentages. */
function layOut(axis: Axis, values: readonly (number | undefined)[], start: number, end: number): Ruler {
  const { names } = axis;
  if (names) return { ticks: [], at: (place) => Number(((100 * (place + 0.5)) / names.length).toFixed(2)) };
  const shown = [...values, ...(axis.ticks ?? [])].filter((value) => fits(axis, value));
  const scale = (axis.log ? logScale : axis.ticks ? spanningScale : linearScale)(shown);
  const at = (value: number): number =>
    Number((fits(axis, value) ? start + scale.at(value) * (end - start) : start).toFixed(2));
  const ticks =
    axis.ticks?.filter((tick) => fits(axis, tick)) ??
    scale.ticks.filter((tick) => !axis.isWhole || Number.isInteger(tick));
  return { at, ticks: ticks.map((tick) => ({ at: at(tick), label: spell(axis, tick) })) };
}

const longestLabel = ({ ticks }: Ruler): number => Math.max(0, ...ticks.map(({ label }) => label.length));

function grid(across: Ruler, up: Ruler): Html {
  const isCrowded = across.ticks.length * (longestLabel(across) + 1) > NARROW_CHARACTERS;
  const columns = across.ticks.map(
    ({ at, label }, i) => html`<line class="grid" x1="${at}%" x2="${at}%" y2="100%"/>
<text class="${isCrowded && i % 2 === 1 && "spare"}" x="${at}%" y="100%" dy="17" text-anchor="middle">${label}</text>`,
  );
  const rows = up.ticks.map(
    ({ at, label }) => html`<line class="grid" y1="${at}%" y2="${at}%" x2="100%"/>
<text x="-7" y="${at}%" dy="4" text-anchor="end">${label}</text>`,
  );
  return html`${columns}${rows}`;
}

/** Each name has an equal share of the width and wraps within it, so none is cut or printed over another. */
function nameRow(names: readonly string[]): Html {
  const spans = names.map(
    (name) => html`<span>${name.split(/(?<=:)/).map((part, i) => [i > 0 && html`<wbr>`, part])}</span>`,
  );
  return html`<div class="names${names.length > MOST_LEVEL_NAMES && " many"}" style="--count: ${names.length}">${spans}</div>\n`;
}

function level(at: number, label: string): Html {
  return html`<line y1="${at}%" y2="${at}%" x2="100%" stroke="currentColor" stroke-dasharray="4 4" opacity=".7"/>
<text x="100%" dx="-4" y="${at}%" dy="-5" text-anchor="end">${label}</text>`;
}

function upright(at: number, label: string): Html {
  const [anchor, gap] = at > 50 ? ["end", -5] : ["start", 5];
  return html`<line x1="${at}%" x2="${at}%" y2="100%" stroke="currentColor" opacity=".7"/>
<text x="${at}%" dx="${gap}" dy="14" text-anchor="${anchor}">${label}</text>`;
}

/** An SVG figure with its legend. */
export function plot({ title, x, y, series, rule, mark }: Plot): Html {
  const visible = series.map(({ points }) => points.filter((point) => fits(x, point.x) && fits(y, point.y)));
  const points = visible.flat();
  const xs = points.map((point) => point.x);
  const ys = [rule?.y, ...points.flatMap((point) => [point.y, point.low, point.high])];
  const across = layOut(x, xs, 0, 100);
  const up = layOut(y, ys, 100, 0);

  const marks = series.map((one, index) => {
    const spots = visible[index]!.map(
      ({ low, high, ...point }): Spot => ({
        x: across.at(point.x),
        y: up.at(point.y),
        bar: low === undefined || high === undefined ? undefined : [up.at(low), up.at(high)],
        tip: `${one.name && `${one.name}: `}${spell(x, point.x)}, ${spell(y, point.y)}`,
      }),
    );
    return drawn(one, index, spots);
  });
  const legend = series.map(
    (one, index) =>
      html`<li><svg width="28" height="12" aria-hidden="true">${swatch(one, index)}</svg>${one.name}</li>`,
  );

  return html`<figure class="plot" style="--labels: ${8 + CHARACTER_WIDTH * Math.max(3, longestLabel(up))}px">
<div class="axis-name">↑ ${y.label}</div>
<div class="area"><svg role="img" aria-label="${title}">
${grid(across, up)}${rule && fits(y, rule.y) && level(up.at(rule.y), rule.label)}${mark && upright(across.at(mark.x), mark.label)}
${marks}</svg></div>
${x.names && nameRow(x.names)}<div class="axis-name">${x.label}${!x.names && " →"}</div>
${series.some(({ name }) => name !== "") && html`<ul class="legend">${legend}</ul>`}</figure>\n`;
}
