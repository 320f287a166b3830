import { formatNumber } from "../text/format.ts";
import { type Html, html } from "./html.ts";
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

export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
  /** Default both. */
  readonly draw?: "line" | "points" | "both";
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

/** Okabe and Ito's palette, with the text's colour for black. Dashes and markers tell series apart without it. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "currentColor"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3"];
const MARKERS = [
  "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
  "m-4-4h8v8h-8z",
  "m0-5.5l5.5 9.5h-11z",
  "m0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z",
  "m0 5.5l5.5-9.5h-11z",
  "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
];

const [WIDTH, HEIGHT] = [580, 340];
const [LEFT, RIGHT, TOP, BOTTOM] = [76, WIDTH - 24, 12, HEIGHT - 46];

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
  const across = layOut(x, xs, LEFT, RIGHT);
  const up = layOut(y, ys, BOTTOM, TOP);

  const grid = [
    across.ticks.map(
      (tick) => html`<path class="grid" d="M${across.at(tick)} ${TOP}V${BOTTOM}"/>
<text x="${across.at(tick)}" y="${BOTTOM + 17}" text-anchor="middle">${spell(x, tick)}</text>`,
    ),
    up.ticks.map(
      (tick) => html`<path class="grid" d="M${LEFT} ${up.at(tick)}H${RIGHT}"/>
<text x="${LEFT - 7}" y="${up.at(tick)}" dy="4" text-anchor="end">${spell(y, tick)}</text>`,
    ),
  ];
  const level =
    rule &&
    fits(y, rule.y) &&
    html`<path d="M${LEFT} ${up.at(rule.y)}H${RIGHT}" stroke="currentColor" stroke-dasharray="4 4" opacity=".7"/>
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
<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${x.label}</text>
<text transform="translate(12 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${y.label}</text>
${marks}</svg>
${series.some(({ name }) => name !== "") && html`<ul class="legend">${legend}</ul>`}</figure>\n`;
}

interface Spot {
  /** Its coordinates, as a path has them. */
  readonly at: string;
  readonly bar?: string;
  readonly tip?: string;
}

function errorBar(x: number, low: number, high: number): string {
  return `M${x} ${low}V${high}m-3 0h6M${x} ${low}m-3 0h6`;
}

function swatch(series: Series, index: number): Html {
  return drawn(series, index, [{ at: "14 6" }], "0 6L28 6");
}

function drawn(
  { name, draw = "both" }: Series,
  index: number,
  spots: readonly Spot[],
  path: string = spots.map(({ at }) => at).join("L"),
): Html {
  const colour = COLOURS[index % COLOURS.length]!;
  const line = html`<path d="M${path}" fill="none" stroke-width="2" stroke-linejoin="round" stroke-dasharray="${DASHES[index % DASHES.length]}"><title>${name}</title></path>`;
  const bars = spots.map(({ bar }) => bar).join("");
  const markers = spots.map(
    ({ at, tip }) =>
      html`<path d="M${at}${MARKERS[index % MARKERS.length]}" stroke="none"><title>${tip}</title></path>`,
  );
  // A line through one point would show nothing.
  const isLine = path.includes("L");
  return html`<g fill="${colour}" stroke="${colour}">${draw !== "points" && isLine && line}${
    bars !== "" && html`<path d="${bars}" fill="none"/>`
  }${(draw !== "line" || !isLine) && markers}</g>\n`;
}
