// How one series of a plot is drawn.
import { type Html, html } from "./html.ts";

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

export interface Look {
  readonly name: string;
  /** By default a series has both a line and points. */
  readonly draw?: "line" | "points" | "both";
}

/** Places are percentages of the plot's width and height, so that it can take any shape while its text keeps its size. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  /** The ends of an error bar. */
  readonly bar?: readonly [number, number];
  readonly tip?: string;
}

export function swatch(look: Look, index: number): Html {
  return drawn(look, index, [{ x: 50, y: 50 }], "0 50L100 50");
}

export function drawn(
  { name, draw = "both" }: Look,
  index: number,
  spots: readonly Spot[],
  path: string = spots.map(({ x, y }) => `${x} ${y}`).join("L"),
): Html {
  const colour = COLOURS[index % COLOURS.length]!;
  const line = html`<path d="M${path}" stroke-width="2" stroke-dasharray="${DASHES[index % DASHES.length]}"><title>${name}</title></path>`;
  const bars = spots.map(({ x, bar }) => bar?.map((y) => `M${x} ${bar[0]}V${y}m-.7 0h1.4`).join("")).join("");
  const markers = spots.map(
    ({ x, y, tip }) =>
      html`<svg x="${x}%" y="${y}%" overflow="visible"><path d="M0 0${MARKERS[index % MARKERS.length]}"><title>${tip}</title></path></svg>`,
  );
  // A line through one point would show nothing.
  const isLine = path.includes("L");
  return html`<g fill="${colour}"><svg class="lines" viewBox="0 0 100 100" preserveAspectRatio="none" overflow="visible" fill="none" stroke="${colour}">${
    draw !== "points" && isLine && line
  }${bars !== "" && html`<path d="${bars}"/>`}</svg>${(draw !== "line" || !isLine) && markers}</g>\n`;
}
