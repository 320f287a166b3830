import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { formatDuration, formatNumber } from "../../base/format.ts";
import type { ComparedPolicy, PolicyComparison } from "../../studies/compare/compare.ts";
import { comparisonCells, describeBound, describeJobs } from "../text/comparison.ts";
import { type Html, html, table } from "./html.ts";
import { page } from "./page.ts";
import { type Axis, plot } from "./plot.ts";

const percent = (share: number): string => `${formatNumber(100 * share)}%`;

/** In seconds: lengths that people think in, about ten times apart. */
const MILESTONES = [1e-9, 1e-6, 1e-3, 0.01, 0.1, 1, 10, 120, 1200, 10_800, 172_800, 2_592_000, 31_536_000];

function timeAxis(label: string, flows: readonly number[], unit: TimeUnit | undefined): Axis {
  const axis = { label, log: true, format: (flow: number): string => formatDuration(flow, unit) };
  if (!unit) return axis;
  const inSight = (tick: number): boolean =>
    flows.some((flow) => flow <= tick) && flows.some((flow) => flow >= tick);
  const ticks = MILESTONES.map((seconds) => seconds / SECONDS_IN[unit]).filter(inSight);
  return ticks.length >= 3 ? { ...axis, ticks } : axis;
}

/** Every policy's flow times, as the share of jobs that took at least so long. */
export function flowPlot(
  policies: readonly Pick<ComparedPolicy, "label" | "tail">[],
  unit: TimeUnit | undefined,
): Html {
  return plot({
    title: "The distribution of flow times under each policy",
    x: timeAxis(
      "flow time",
      policies.flatMap(({ tail }) => tail.map(([flow]) => flow)),
      unit,
    ),
    y: { label: "completed jobs that took at least this long", log: true, format: percent },
    series: policies.map(({ label, tail }) => ({
      name: label,
      points: tail.map(([x, y]) => ({ x, y })),
      draw: "line",
    })),
  });
}

/** What each policy's rejections buy. */
export function tradeOffPlot({ policies, results }: PolicyComparison): Html {
  return plot({
    title: "Flow against the rejected share of weight",
    x: { label: "weight rejected", format: percent },
    y: { label: `ℓ${results[0]!.norm} norm of flow, over the lower bound`, log: true },
    series: results.map(({ rejected }, i) => ({
      name: policies[i]!.label,
      points: [{ x: rejected.weightShare, y: policies[i]!.ratio ?? 0 }],
      draw: "points",
    })),
    rule: { y: 1, label: "lower bound, rejecting nothing" },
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
