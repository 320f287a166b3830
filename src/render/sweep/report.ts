import { formatCount } from "../../base/format.ts";
import { caveatsOf } from "../../studies/sweep/caveats.ts";
import { label, runCount, seedCount } from "../../studies/sweep/grid.ts";
import type { Results } from "../../studies/sweep/results.ts";
import { type Html, html, table } from "../html/html.ts";
import { opening } from "../html/outline.ts";
import { page } from "../html/page.ts";
import { plots } from "./plots.ts";
import { compactTable } from "./tables.ts";
import { verdictOn } from "./verdict.ts";

const MOST_ROWS = 500;
/** The rest are folded away, so that they do not bury the figures. */
const OPEN_CAVEATS = 10;

const REQUEST_TERMS = html`<p>A request's latency runs from its release to its success, across all its attempts. Wasted is
the share of the work done that served no request. A service never recovered if it was still collapsed at the last
request, and that figure is a share of the seeds.</p>
`;

export function reportHtml(results: Results): string {
  const { input, grid, flowshed } = results.plan;
  const seeds = seedCount(grid);
  const method =
    seeds > 1
      ? `Figures are means over ${formatCount(seeds, "seed")}; ± and the error bars give 95% confidence intervals.`
      : "With one seed, the figures have no confidence intervals.";
  const fixed = grid.flatMap(({ key, values }) => (values.length === 1 ? `${key}=${label(values[0])}` : []));
  const subject = `${formatCount(runCount(grid), "run")}${fixed.length > 0 ? ` with ${fixed.join(" ")}` : ""}, by Flowshed ${flowshed}. ${method}`;
  const caveats = [...results.failures(), ...caveatsOf(results)];
  const { head, rows } = compactTable(results);
  return page(
    `Sweep of ${input}`,
    html`${opening({ subject, verdict: verdictOn(results), caveats: caveats.slice(0, OPEN_CAVEATS) })}
${folded(caveats.slice(OPEN_CAVEATS))}
${plots(results)}
<h2>Means</h2>
${results.hasClients && REQUEST_TERMS}<p>A job's flow runs from its release to its completion. Its wait is the part of that in which it was not served, and its
slowdown is its flow over its size. Its work is its size, times its processors under a batch policy.</p>
${table(head, rows.slice(0, MOST_ROWS))}
<p>${rows.length > MOST_ROWS && `These are the first ${MOST_ROWS} rows. `}Every figure is in <code>means.csv</code>, and every run in <code>runs.csv</code>.</p>`,
  );
}

function folded(caveats: readonly string[]): Html | undefined {
  if (caveats.length === 0) return undefined;
  const items = caveats.map((caveat) => html`<li>${caveat}</li>\n`);
  return html`<details class="caveats"><summary>And ${formatCount(caveats.length)} more</summary><ul>${items}</ul></details>`;
}
