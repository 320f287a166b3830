// Draws docs/adversary.svg, and prints its figures.
import { writeFileSync } from "node:fs";
import { adversaryRatio } from "../support/adversary.ts";

const BURSTS = [25, 50, 100, 200, 400];
/** Each with its label, colour, dashes, and how far its label is moved clear of its neighbours'. */
const LINES = [
  ["random", "random", "#8a8f98", "2 4", -17],
  ["greedy", "greedy", "#39404a", "", -1],
  ["b", "b", "#c2410c", "7 4", 15],
  ["b:standIns=true", "b with stand-ins", "#0f766e", "", 0],
  ["a", "a", "#1d4ed8", "", 0],
];

const x = (burst) => 60 + 110 * Math.log2(burst / BURSTS[0]);
const y = (ratio) => (300 - 108 * Math.log10(ratio / 0.5)).toFixed(1);
const text = (left, top, words, more = "") => `<text x="${left}" y="${top}" dy="4" ${more}>${words}</text>`;

const parts = [
  text(12, 16, "Total flow of the completed jobs, as a multiple of the optimum"),
  text(280, 338, "N, the jobs in the opening burst", 'text-anchor="middle"'),
  ...[1, 3, 10, 30, 100].map(
    (ratio) =>
      `<path d="M60 ${y(ratio)}H500" stroke="#ddd"/>${text(50, y(ratio), ratio, 'text-anchor="end"')}`,
  ),
  ...BURSTS.map((burst) => text(x(burst), 316, burst, 'text-anchor="middle"')),
];
for (const [policy, label, colour, dashes, shift] of LINES) {
  const runs = [];
  for (const burst of BURSTS) runs.push({ burst, ...(await adversaryRatio(policy, burst)) });
  console.log(
    policy.padEnd(16),
    runs.map(({ ratio, rejected }) => `${ratio.toFixed(2)} (${(100 * rejected).toFixed(2)}%)`).join("  "),
  );
  const last = runs.at(-1).ratio;
  parts.push(
    `<polyline points="${runs.map(({ burst, ratio }) => `${x(burst)},${y(ratio)}`).join(" ")}" fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"/>`,
    ...runs.map(({ burst, ratio }) => `<circle cx="${x(burst)}" cy="${y(ratio)}" r="3" fill="${colour}"/>`),
    text(510, Number(y(last)) + shift, `${label}: ${last.toPrecision(3)}`, `fill="${colour}"`),
  );
}
writeFileSync(
  "docs/adversary.svg",
  `<svg xmlns="http://www.w3.org/2000/svg" width="680" height="352" viewBox="0 0 680 352" font-family="system-ui, sans-serif" font-size="13" fill="#222">
<rect width="680" height="352" fill="#fff"/>\n${parts.join("\n")}\n</svg>\n`,
);
