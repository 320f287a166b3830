import { formatNumber } from "../../base/format.ts";
import { type Html, html } from "./html.ts";
import { drawn, errorBar, type Look, swatch } from "./marks.ts";
import { linearScale, logScale } from "./scale.ts";

export interface Axis {
  readonly label: string;
  /** Points at or below 0 have no place on a logarithmic axis, and are left out. */
  readonly log?: boolean;
  readonly format?: (value: number) => string;
  /** In place of round numbers. */
  readonly ticks?: readonly number[];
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
}

const [WIDTH, HEIGHT] = [580, 340];
const [RIGHT, TOP, BOTTOM] = [WIDTH - 24, 12, HEIGHT - 46];
/** Generous, since the font is the reader's. */
const CHARACTER_WIDTH = 7.5;

/** What a page must hold to show plots. They take their ink from the text around them. */
export const PLOT_STYLE = `
.plot { margin: .75rem 0; max-width: 46rem; }
.plot > svg { width: 100%; height: auto; font-size: 12px; overflow: visible; }
.plot text { fill: currentColor; opacity: .8; }
.plot .grid { stroke: currentColor; opacity: .13; }
.plot .legend { display: flex; flex-wrap: wrap; gap: .15rem 1.1rem; margin: .4rem 0 0; padding: 0; font-size: .85em; }
.plot .legend li { display: flex; align-items: center; gap: .35rem; overflow-wrap: anywhere; }
.plot .legend svg { flex: none; }
`;

const pixel = (value: number): number => Math.round(value * 10) / 10;
const fits = ({ log }: Axis, value: number | undefined): value is number =>
  Number.isFinite(value) && (!log || value! > 0);
const spell = ({ format = formatNumber }: Axis, value: number): string => format(value);

/** An axis laid along the pixels from `start` to `end`. */
function layOut(axis: Axis, values: readonly (number | undefined)[], start: number, end: number): Ruler {
  const shown = [...values, ...(axis.ticks ?? [])].filter((value) => fits(axis, value));
  const scale = (axis.log ? logScale : linearScale)(shown);
  return {
    ticks: axis.ticks?.filter((tick) => fits(axis, tick)) ?? scale.ticks,
    at: (value) => pixel(fits(axis, value) ? start + scale.at(value) * (end - start) : start),
  };
}

interface Ruler {
  readonly ticks: readonly number[];
  at(value: number): number;
}

/** An SVG figure with its legend. */
export function plot({ title, x, y, series, rule }: Plot): Html {
  const visible = series.map(({ points }) => points.filter((point) => fits(x, point.x) && fits(y, point.y)));
  const points = visible.flat();
  const xs = points.map((point) => point.x);
  const ys = [rule?.y, ...points.flatMap((point) => [point.y, point.low, point.high])];
  const up = layOut(y, ys, BOTTOM, TOP);
  const left = 30 + CHARACTER_WIDTH * Math.max(4, ...up.ticks.map((tick) => spell(y, tick).length));
  const across = layOut(x, xs, left, RIGHT);

  const grid = [
    across.ticks.map(
      (tick) => html`<path class="grid" d="M${across.at(tick)} ${TOP}V${BOTTOM}"/>
<text x="${across.at(tick)}" y="${BOTTOM + 17}" text-anchor="middle">${spell(x, tick)}</text>`,
    ),
    up.ticks.map(
      (tick) => html`<path class="grid" d="M${left} ${up.at(tick)}H${RIGHT}"/>
<text x="${left - 7}" y="${up.at(tick)}" dy="4" text-anchor="end">${spell(y, tick)}</text>`,
    ),
  ];
  const level =
    rule &&
    fits(y, rule.y) &&
    html`<path d="M${left} ${up.at(rule.y)}H${RIGHT}" stroke="currentColor" stroke-dasharray="4 4" opacity=".7"/>
<text x="${RIGHT - 4}" y="${up.at(rule.y)}" dy="-5" text-anchor="end">${rule.label}</text>`;

  const marks = series.map((one, index) => {
    const spots = visible[index]!.map(({ low, high, ...point }) => ({
      at: `${across.at(point.x)} ${up.at(point.y)}`,
      bar:
        low === undefined || high === undefined ? "" : errorBar(across.at(point.x), up.at(low), up.at(high)),
      tip: `${one.name}: ${spell(x, point.x)}, ${spell(y, point.y)}`,
    }));
    return drawn(one, index, spots);
  });
  const legend = series.map(
    (one, index) =>
      html`<li><svg width="28" height="12" aria-hidden="true">${swatch(one, index)}</svg>${one.name}</li>`,
  );

  return html`<figure class="plot"><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">
${grid}${level}
<text x="${(left + RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${x.label}</text>
<text transform="translate(12 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${y.label}</text>
${marks}</svg>
${series.some(({ name }) => name !== "") && html`<ul class="legend">${legend}</ul>`}</figure>\n`;
}
