import type { TimeUnit } from "../../../machines/setup.ts";
import type { ComparedPolicy, PolicyComparison } from "../../studies/compare/compare.ts";
import { comparisonOutline } from "../comparison/outline.ts";
import { hasClients } from "../comparison/requests.ts";
import { leadOf, metricOf } from "../comparison/verdict.ts";
import { linearTimeAxis, logTimeAxis, percent } from "./axes.ts";
import { type Html, html } from "./html.ts";
import { opening, section } from "./outline.ts";
import { page } from "./page.ts";
import { plot } from "./plot.ts";

/** Every policy's flow times, as the share of jobs that took at least so long. */
export function flowPlot(
  policies: readonly Pick<ComparedPolicy, "label" | "tail">[],
  unit: TimeUnit | undefined,
  { time, times, jobs } = { time: "flow time", times: "flow times", jobs: "completed jobs that took" },
): Html {
  return plot({
    title: `The distribution of ${times} under each policy`,
    x: logTimeAxis(
      time,
      policies.flatMap(({ tail }) => tail.map(([flow]) => flow)),
      unit,
    ),
    y: { label: `${jobs} at least this long`, log: true, format: percent },
    series: policies.map(({ label, tail }) => ({
      name: label,
      points: tail.map(([x, y]) => ({ x, y })),
      draw: "line",
    })),
  });
}

/** What each policy's rejections buy for the jobs that all completed. */
export function tradeOffPlot(comparison: PolicyComparison): Html {
  const { results, policies } = comparison;
  const { name, values } = metricOf(comparison);
  const isSpread = values.every((value) => value > 0) && Math.max(...values) > 10 * Math.min(...values);
  return plot({
    title: `The ${name} of the same jobs, against the work lost`,
    x: { label: "work lost", format: percent },
    y: (isSpread ? logTimeAxis : linearTimeAxis)(name, values, results[0]!.unit),
    series: results.map(({ rejected }, i) => ({
      name: policies[i]!.label,
      points: [{ x: rejected.workShare, y: values[i]! }],
      draw: "points",
    })),
  });
}

function requestPlots(
  { results, policies, common }: PolicyComparison,
  tails: readonly Pick<ComparedPolicy, "label" | "tail">[],
): Html {
  const { unit } = results[0]!;
  const means = common.results.map(({ flow }) => flow.mean);
  const tradeOff = section(
    {
      title: "Success against latency",
      text: ["Further right serves more requests. Lower is faster for the same requests."],
    },
    plot({
      title: "The mean latency of the same requests, against the share that succeeded",
      x: { label: "requests that succeeded", format: percent },
      y: linearTimeAxis("mean latency", means, unit),
      series: results.map(({ requests }, i) => ({
        name: policies[i]!.label,
        points: [{ x: requests!.successShare, y: means[i]! }],
        draw: "points",
      })),
    }),
  );
  const latencies = section(
    { title: "Latencies of the same requests", text: ["A curve further to the left is faster."] },
    flowPlot(tails, unit, { time: "latency", times: "latencies", jobs: "requests that took" }),
  );
  return html`<div class="plots">${tradeOff}${latencies}</div>\n`;
}

function plots(comparison: PolicyComparison): Html {
  const { common, results, policies } = comparison;
  const tails = policies.map(({ label }, i) => ({ label, tail: common.results[i]!.tail }));
  if (hasClients(comparison)) return requestPlots(comparison, tails);
  const flows = section(
    {
      title: "Flow times of the same jobs",
      text: ["A curve further to the left is faster. Its foot is the slowest job."],
    },
    flowPlot(tails, results[0]!.unit),
  );
  const waitTails = policies.map(({ label }, i) => ({ label, tail: common.results[i]!.waitTail }));
  const waits =
    leadOf(comparison) === "wait" &&
    common.results.some(({ wait }) => wait.max > 0) &&
    section(
      {
        title: "Waits of the same jobs",
        text: ["A lower curve waits less. Each starts at the share of the jobs that waited at all."],
      },
      flowPlot(waitTails, results[0]!.unit, { time: "wait", times: "waits", jobs: "jobs that waited" }),
    );
  const tradeOff =
    results.some(({ jobs }) => jobs.rejected > 0) &&
    section(
      {
        title: "What the lost work buys",
        text: ["Lower is faster for the same jobs. Further left loses less."],
      },
      tradeOffPlot(comparison),
    );
  return html`<div class="plots">${waits || flows}${tradeOff}${waits && flows}</div>\n`;
}

/** All that the terminal prints, with the notices and the plots. `rowTitles` is passed to `section`. */
export function comparisonBody(comparison: PolicyComparison, rowTitles?: readonly string[]): Html {
  const { sections, ...outline } = comparisonOutline(comparison);
  const [first, ...rest] = sections.map((one) => section(one, undefined, rowTitles));
  const caveats = [...outline.caveats, ...comparison.notices];
  return html`${opening({ ...outline, caveats })}${first}${comparison.common.jobs > 0 && plots(comparison)}${rest}`;
}

export function comparisonReport(name: string, comparison: PolicyComparison): string {
  return page(`Policies compared on ${name}`, comparisonBody(comparison));
}
