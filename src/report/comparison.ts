import type { TimeUnit } from "../../machines/setup.ts";
import type { ComparedPolicy, PolicyComparison } from "../analysis/compare/compare.ts";
import { formatNumber } from "../text/format.ts";
import { comparisonCells, describeBound, describeJobs } from "./comparison-text.ts";
import { type Html, html, table } from "./html.ts";
import { page } from "./page.ts";
import { plot } from "./plot.ts";

const percent = (share: number): string => `${formatNumber(100 * share)}%`;
const timeLabel = (name: string, unit: TimeUnit | undefined): string => (unit ? `${name} (${unit})` : name);

/** Every policy's flow times, as the share of jobs that took at least so long. */
export function flowPlot(
  policies: readonly Pick<ComparedPolicy, "label" | "tail">[],
  unit: TimeUnit | undefined,
): Html {
  return plot({
    title: "The distribution of flow times under each policy",
    x: { label: timeLabel("flow time", unit), log: true },
    y: { label: "completed jobs that took at least this long", log: true, format: percent },
    series: policies.map(({ label, tail }) => ({
      name: label,
      points: tail.map(([x, y]) => ({ x, y })),
      draw: "line",
    })),
  });
}

/** What each policy's rejections buy. */
export function tradeOffPlot({ policies, results, lowerBound }: PolicyComparison): Html {
  const { norm, unit } = results[0]!;
  return plot({
    title: "Flow against the rejected share of weight",
    x: { label: "weight rejected", format: percent },
    y: { label: timeLabel(`ℓ${norm} norm of flow`, unit), log: true },
    series: results.map(({ rejected, flow }, i) => ({
      name: policies[i]!.label,
      points: [{ x: rejected.weightShare, y: flow.norm }],
      draw: "points",
    })),
    rule: { y: lowerBound, label: "lower bound, rejecting nothing" },
  });
}

export function comparisonReport(name: string, comparison: PolicyComparison): string {
  const [head, ...rows] = comparisonCells(comparison);
  return page(
    `Policies compared on ${name}`,
    html`<p>${describeJobs(comparison)} A job's flow time runs from its release to its completion.</p>
${table(head!, rows)}
<p>${describeBound(comparison)}</p>
${comparison.notes.map((note) => html`<p>${note}</p>\n`)}
<div class="plots">
<section><h2>Flow times</h2>
<p>A curve further to the left is faster. Its foot is the slowest job.</p>
${flowPlot(comparison.policies, comparison.results[0]!.unit)}</section>
<section><h2>Flow against rejected share</h2>
<p>Lower is faster, and further to the left rejects less.</p>
${tradeOffPlot(comparison)}</section>
</div>`,
  );
}
