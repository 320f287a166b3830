import { formatCount } from "../../base/format.ts";
import { runCount, seedCount } from "../../studies/sweep/grid.ts";
import type { Results } from "../../studies/sweep/results.ts";
import { html, table } from "../html/html.ts";
import { page } from "../html/page.ts";
import { plots } from "./plots.ts";
import { readableTable } from "./tables.ts";

const MOST_ROWS = 500;

export function reportHtml(results: Results): string {
  const { input, grid, flowshed } = results.plan;
  const seeds = seedCount(grid);
  const method =
    seeds > 1
      ? `Figures are means over ${formatCount(seeds, "seed")}; ± and the error bars give 95% confidence intervals.`
      : "With one seed, the figures have no confidence intervals.";
  const remarks = [...results.failures(), ...results.notes()].slice(0, MOST_ROWS);
  const [head, ...rows] = readableTable(results);
  return page(
    `Sweep of ${input}`,
    html`<p>${formatCount(runCount(grid), "run")}, by Flowshed ${flowshed}. ${method}
A job's flow time runs from its release to its completion, so rejected jobs have none.</p>
${remarks.length > 0 && html`<ul>${remarks.map((remark) => html`<li>${remark}</li>`)}</ul>`}
${plots(results)}
<h2>Means</h2>
${table(head!, rows.slice(0, MOST_ROWS), grid.length - 1)}
<p>${rows.length > MOST_ROWS && `These are the first ${MOST_ROWS} rows. `}Every figure is in <code>means.csv</code>, and every run in <code>runs.csv</code>.</p>`,
  );
}
