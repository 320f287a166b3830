import { formatCount } from "../../base/format.ts";
import { type ChartNode, edgeKey } from "./graph.ts";
import type { Box, ChartLayout, PlacedEdge } from "./layout.ts";

/** A moment of a run, as the chart shows it. Edges go by their `edgeKey`. */
export interface ChartMarks {
  readonly state: string;
  /** The edges of the latest chain of transitions, in the order in which they were taken. */
  readonly trail: readonly string[];
  readonly fired: ReadonlyMap<string, number>;
}

const PAD = 16;
const TITLE_HEIGHT = 32;
const LINE_HEIGHT = 15;
/** Text cannot be measured outside a browser. This allows for a broad sans-serif face. */
const CHARACTER_WIDTH = 6.5;

/** Colours come from the variables in PALETTE, or from the page's of the same names. */
export const CHART_STYLE = `
.chart { font: 12px Inter, system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; fill: var(--ink); }
.chart .state rect { fill: var(--inset); stroke: var(--edge); }
.chart .state text { font-weight: 500; text-anchor: middle; }
.chart .endedGood rect { fill: var(--good-wash); stroke: var(--good); }
.chart .endedBad rect { fill: var(--bad-wash); stroke: var(--bad); }
.chart .edge { color: var(--muted); fill: currentColor; font-size: 11.5px; }
.chart .edge line { stroke: currentColor; stroke-width: 1.2; }`;

const PALETTE = `
svg { --card: #fff; --inset: #f3f5f8; --ink: #1a2230; --muted: #566173; --edge: #b4bdca;
  --good: #2f7fc1; --good-wash: #dfedf9; --bad: #c97a0b; --bad-wash: #fcefd6; }
@media (prefers-color-scheme: dark) {
  svg { --card: #161b24; --inset: #1f2632; --ink: #e6eaf1; --muted: #9ca8ba; --edge: #4a5568;
    --good: #5aa9e6; --good-wash: #1a3049; --bad: #e6a23c; --bad-wash: #3a2f1c; }
}`;

function stateSvg(state: ChartNode & Box, marks: ChartMarks | undefined): string {
  const { id, description, x, y, width, height } = state;
  const columns = Math.floor((width - 4) / CHARACTER_WIDTH);
  const lines = description.match(new RegExp(`\\S.{0,${columns - 1}}(?=\\s|$)`, "g"))!;
  const centre = x + width / 2;
  const top = y + height / 2 + 4 - ((lines.length - 1) * LINE_HEIGHT) / 2;
  const rect = (inset: number): string =>
    `<rect x="${x + inset}" y="${y + inset}" width="${width - 2 * inset}" height="${height - 2 * inset}" rx="${9 - inset}"/>`;
  return [
    state.initial
      ? `<g class="edge"><circle cx="${centre}" cy="${y - 17}" r="3.5"/>${arrow(centre, y - 17, centre, y)}</g>`
      : "",
    `<g class="state ${id}${marks?.state === id ? " lit" : ""}" data-state="${id}">`,
    rect(0),
    state.final ? rect(3) : "",
    ...lines.map((line, i) => `<text x="${centre}" y="${top + i * LINE_HEIGHT}">${line}</text>`),
    "</g>",
  ].join("");
}

/** The line must be horizontal or vertical. */
function arrow(x1: number, y1: number, x2: number, y2: number): string {
  const [dx, dy] = [Math.sign(x2 - x1), Math.sign(y2 - y1)];
  const [x, y] = [x2 - 8 * dx, y2 - 8 * dy];
  const head = `M${x2} ${y2}L${x + 4 * dy} ${y + 4 * dx}L${x - 4 * dy} ${y - 4 * dx}Z`;
  return `<line x1="${x1}" y1="${y1}" x2="${x}" y2="${y}"/><path d="${head}"/>`;
}

function edgeSvg(edge: PlacedEdge, states: readonly ChartNode[], marks: ChartMarks | undefined): string {
  const { start, end, cause } = edge;
  const key = edgeKey(edge);
  const [x, y] = [(start.x + end.x) / 2, (start.y + end.y) / 2];
  const isUpright = start.x === end.x;
  const label = isUpright
    ? `x="${x + 9}" y="${y + 4}"`
    : `x="${x}" y="${y - (marks ? 11 : 7)}" text-anchor="middle"`;
  const words = cause.replaceAll("-", " ");
  const drawing = `${arrow(start.x, start.y, end.x, end.y)}<text ${label}>${words}</text>`;
  if (!marks) return `<g class="edge">${drawing}</g>`;

  const fired = marks.fired.get(key) ?? 0;
  const count = formatCount(fired);
  const width = count.length * CHARACTER_WIDTH + 12;
  const middle = isUpright ? x - 8 - width / 2 : x;
  const pill =
    `<g class="count"><rect x="${middle - width / 2}" y="${y - 7}" width="${width}" height="14" rx="7"/>` +
    `<text x="${middle}" y="${y + 3.5}">${count}</text></g>`;
  const mood =
    marks.trail.at(-1) === key ? "lit" : marks.trail.includes(key) ? "trail" : fired ? "" : "unused";
  const describe = (state: string): string | undefined => states.find(({ id }) => id === state)?.description;
  // It starts with what is shown, so that someone who uses voice control can say what they see.
  const name = `${words} ${formatCount(fired, "time")}: ${describe(edge.from)} to ${describe(edge.to)}`;
  const control = `role="button" tabindex="-1" aria-label="${name}" aria-current="${mood === "lit"}"`;
  const hitArea = `<polyline points="${start.x},${start.y} ${end.x},${end.y}" stroke="transparent" stroke-width="24"/>`;
  return `<g class="edge ${mood}" data-edge="${key}" ${control}>${hitArea}${drawing} ${pill}</g>`;
}

/** Each edge and state by itself, so that the page can draw again only those that change. */
export function chartParts({ states, transitions }: ChartLayout, marks?: ChartMarks): string[] {
  return [
    ...transitions.map((edge) => edgeSvg(edge, states, marks)),
    ...states.map((state) => stateSvg(state, marks)),
  ];
}

/** A picture that stands alone on any background. Several charts stand one above another, each under its title. */
export function chartSvg(
  charts: readonly { readonly title: string; readonly layout: ChartLayout }[],
): string {
  const parts: string[] = [];
  let bottom = 0;
  for (const { title, layout } of charts) {
    if (charts.length === 1) parts.push(...chartParts(layout));
    else {
      bottom += TITLE_HEIGHT;
      const heading = `<text x="4" y="-8" font-weight="600">${title}</text>`;
      parts.push(`<g transform="translate(0 ${bottom})">`, heading, ...chartParts(layout), "</g>");
    }
    bottom += layout.height;
  }
  const [w, h] = [Math.max(...charts.map(({ layout }) => layout.width)) + 2 * PAD, bottom + 2 * PAD];
  const size = `width="${Math.round(1.2 * w)}" height="${Math.round(1.2 * h)}"`;
  const label = charts.map(({ title }) => title).join(". ");
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="${-PAD} ${-PAD} ${w} ${h}" ${size} role="img" aria-label="${label}">`,
    `<style>${PALETTE}${CHART_STYLE}\n</style>`,
    `<rect x="${-PAD}" y="${-PAD}" width="${w}" height="${h}" rx="12" style="fill: var(--card)"/>`,
    ...parts,
    "</svg>",
  ].join("\n");
}
