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
  /** Default both. */
  readonly draw?: "line" | "points" | "both";
}

interface Spot {
  /** Its coordinates, as a path has them. */
  readonly at: string;
  readonly bar?: string;
  readonly tip?: string;
}

export function errorBar(x: number, low: number, high: number): string {
  return `M${x} ${low}V${high}m-3 0h6M${x} ${low}m-3 0h6`;
}

export function swatch(look: Look, index: number): Html {
  return drawn(look, index, [{ at: "14 6" }], "0 6L28 6");
}

export function drawn(
  { name, draw = "both" }: Look,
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
