// A run's results as HTML. The page shows them, and a report holds them so that it can be read without scripts.
import type { RejectionReason } from "../../machines/events.ts";
import type { Summary } from "../analysis/summary/summary.ts";
import type { Tally } from "../analysis/summary/tally.ts";
import { survivorCaveat } from "../analysis/wording/caveats.ts";
import { describePolicy, REASON_IN_WORDS } from "../analysis/wording/vocabulary.ts";
import { formatCount, formatShare } from "../base/format.ts";
import { flowPlot } from "../render/html/comparison.ts";
import { type Html, html, table } from "../render/html/html.ts";
import { definitionList } from "../render/html/outline.ts";
import { groupWaitsTable } from "../render/text/group-waits.ts";
import { payersTable } from "../render/text/payers.ts";
import { describeCluster, figureSections } from "../render/text/summary.ts";
import { tailOf } from "../studies/compare/tail.ts";
import { headlineFigures } from "./headline.ts";

/** A table lists this many users, and as many queues or groups of machines. */
const MOST_NAMED = 8;

/** The notices and notes that the terminal prints with the figures. */
export function caveatsOf(summary: Summary, notices: readonly string[]): string[] {
  const said = [
    summary.jobs.arrived === 0 && "This run has no jobs.",
    ...notices,
    ...summary.notes,
    survivorCaveat(summary),
  ];
  return [...new Set(said)].filter((text) => typeof text === "string");
}

const LATENCY_KEY = "Latency is the time from a request's first attempt to its success. ";

export function summaryHtml(summary: Summary): Html {
  const key = `Flow is the time from a job's arrival to its completion. Wait is flow less its own running time, and slowdown is flow over size. p95 is the figure that 95% of completed jobs do not exceed. The ℓ${summary.norm} norm is ${summary.norm === 1 ? "the sum of the flow times, each times its job's weight" : "a total of the flow times that counts long ones more"}.`;
  return html`${definitionList(figureSections(summary))}<p class="hint">${summary.requests && LATENCY_KEY}${key}</p>`;
}

/** Why jobs were rejected, and who pays. */
export function lossesHtml(summary: Summary): Html {
  const { byReason, workShareByReason, weightShareByReason } = summary.rejected;
  const reasons = (Object.keys(byReason) as RejectionReason[]).map((reason) => [
    html`<b>${reason}</b> <span class="hint">${REASON_IN_WORDS[reason]}</span>`,
    formatCount(byReason[reason]!),
    formatShare(weightShareByReason[reason]!),
    formatShare(workShareByReason[reason]!),
  ]);
  const [[, ...columns] = [], ...payers] = payersTable(summary, MOST_NAMED);
  return html`${table(["Why", "jobs", "of all weight", "of all work"], reasons)}${table(["Who pays", ...columns], payers)}`;
}

/** The waits by user and by queue, unless there is nothing to compare. */
export function groupWaitsHtml(summary: Summary): Html | undefined {
  const [[, ...columns] = [], ...rows] = groupWaitsTable(summary, MOST_NAMED);
  return rows.length > 0 ? table(["Who", ...columns], rows, 1, [], true) : undefined;
}

export interface TimesCard {
  readonly title: string;
  readonly about: string;
  readonly plot: Html;
}

/** The distribution of the flow times or, with clients, of the latencies. Nothing, if there are none. */
export function timesCard({ setup, flows, latencies }: Tally): TimesCard | undefined {
  const tail = tailOf({ setup, flows: latencies ?? flows });
  if (tail.length === 0) return undefined;
  const words = latencies && { time: "latency", times: "latencies", jobs: "successful requests" };
  return {
    title: latencies ? "Latencies" : "Flow times",
    about: latencies ? "Failed requests are left out." : "The curve's foot is the slowest job.",
    plot: flowPlot([{ label: "", tail }], setup.unit, words),
  };
}

/** A report's opening, which needs no script. The viewer takes its place once the run is ready. */
export function resultHtml(
  name: string,
  summary: Summary,
  notices: readonly string[],
  times?: TimesCard,
): Html {
  const figures = headlineFigures(summary).map(
    ({ name, text }) => html`<div><dt>${name}</dt><dd>${text}</dd></div>`,
  );
  const caveats = caveatsOf(summary, notices).map((text) => html`<li>${text}</li>`);
  const card = (kind: string, title: string, body: Html): Html =>
    html`<section class="card ${kind}"><header><h2>${title}</h2></header>${body}</section>\n`;
  const waits = groupWaitsHtml(summary);
  return html`<div class="headline"><div><h1>${name}, on ${describeCluster(summary)}</h1>
<p>Simulated by Flowshed under policy ${describePolicy(summary)}.</p></div><dl>${figures}</dl></div>
${caveats.length > 0 && html`<ul class="notices" aria-label="Notices">${caveats}</ul>`}
<div class="results">${card("summary", "Summary", summaryHtml(summary))}${waits && card("waits", "Who waits", waits)}${
    summary.jobs.rejected > 0 && card("losses", "What was rejected", lossesHtml(summary))
  }${times && card("flows", times.title, times.plot)}</div>
<noscript><p class="hint">With scripts on, this page also replays the run and explains any job.</p></noscript>`;
}
