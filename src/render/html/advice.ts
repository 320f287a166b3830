import type { Advice, TargetAdvice } from "../../studies/advise/advice.ts";
import { isLength } from "../../studies/advise/target.ts";
import { adviceOutline } from "../advice/outline.ts";
import { OPTIONS_TITLE } from "../advice/shedding.ts";
import { TARGET_TITLE } from "../advice/target.ts";
import { machinesIn, modelName, nounOf, targetFormat, targetInWords } from "../advice/words.ts";
import { linearTimeAxis, percent } from "./axes.ts";
import { type Content, type Html, html } from "./html.ts";
import { opening, section } from "./outline.ts";
import { page } from "./page.ts";
import { plot } from "./plot.ts";

/** Both plots have the one axis of wait, so that a height in one can be read across to the other. */
function sheddingPlots(advice: Advice): Html {
  const { options, unshed, growth } = advice;
  const waits = [
    ...options.flatMap(({ wait, waitUnshed }) => [wait.mean, waitUnshed.mean]),
    ...growth.map(({ wait }) => wait),
  ];
  const byLoss = options.toSorted((a, b) => a.rejected.workShare - b.rejected.workShare);
  const curve = (key: "wait" | "waitUnshed"): { x: number; y: number }[] => [
    { x: 0, y: unshed.wait.mean },
    ...byLoss.map((option) => ({ x: option.rejected.workShare, y: option[key].mean })),
  ];
  const shedding = section(
    {
      title: "The trade-off",
      text: ["Each point is a budget, on today's cluster. The gap between the lines is what shedding buys."],
    },
    plot({
      title: "The mean wait of the jobs that are kept, against the work lost",
      x: { label: "work lost", format: percent },
      y: linearTimeAxis("mean wait of the jobs that are kept", waits, unshed.unit),
      series: [
        { name: "with shedding", points: curve("wait") },
        { name: "the same jobs, with nothing shed", points: curve("waitUnshed") },
      ],
    }),
  );
  const noun = `${nounOf(advice)}s`;
  const adding =
    growth.length > 1 &&
    !advice.target &&
    section(
      {
        title: `Or more ${noun}`,
        text: [`Each point is a run of ${modelName(advice, "stated")}, with no job rejected.`],
      },
      plot({
        title: `The mean wait against the number of ${noun}`,
        x: { label: noun, isWhole: true },
        y: linearTimeAxis("mean wait of all the jobs", waits, unshed.unit),
        series: [{ name: "", points: growth.map(({ machines, wait }) => ({ x: machines, y: wait })) }],
      }),
    );
  return html`<div class="plots">${shedding}${adding}</div>\n`;
}

/** The target's own figure on each count that was tried, up to a little past the answers. */
function targetPlot(advice: Advice, { figure, limit, counts, recommended }: TargetAdvice): Content {
  const noun = `${nounOf(advice)}s`;
  const most = 1.5 * Math.max(advice.machines, ...counts.map(({ machines }) => machines ?? 0));
  const curves = counts.map(({ model, tried }) => ({
    name: modelName(advice, model),
    points: tried
      .filter(({ machines }) => machines <= most)
      .map(({ machines, value }) => ({ x: machines, y: value })),
  }));
  // A model that is more hopeful than the record is held to a lower limit, and the answer is where it meets that.
  const held = Math.min(...counts.map((count) => count.limit || limit));
  const format = targetFormat(advice);
  const values = [limit, ...curves.flatMap(({ points }) => points.map(({ y }) => y))];
  const answers = counts.flatMap(({ machines }) => machines ?? []);
  const answer = recommended ?? answers[0];
  const name = targetInWords(advice);
  return (
    curves.some(({ points }) => points.length > 1) &&
    plot({
      title: `The ${name} against the number of ${noun}`,
      x: { label: noun, isWhole: true },
      y: isLength(figure) ? linearTimeAxis(name, values, advice.unshed.unit) : { label: name },
      series: curves,
      rule: {
        y: held,
        label: `target ${format(limit)}${held < limit ? `, tightened to ${format(held)}` : ""}`,
      },
      mark: answer === undefined ? undefined : { x: answer, label: machinesIn(advice, answer) },
    })
  );
}

/** The caveats that bear on the decision are in the verdict, so the rest follow the figures. */
export function adviceReport(name: string, advice: Advice): string {
  const { sections, caveats, ...outline } = adviceOutline(advice);
  const body = sections.map((one) => [
    section(one, one.title === TARGET_TITLE && targetPlot(advice, advice.target!)),
    one.title === OPTIONS_TITLE && sheddingPlots(advice),
  ]);
  return page(
    `Advice on ${name}`,
    html`${opening({ ...outline, caveats: [] })}${body}
${section({ title: "Bear in mind", text: caveats })}${section({ title: "Terms", text: [TERMS] })}`,
  );
}

const TERMS =
  "Shedding is turning a job away when it arrives, so that it runs elsewhere or not at all. A job's wait is the time from " +
  "its submission to its end, less its own run time, and its work is its run time times its processors. The p99 is the " +
  "value that 99% of the jobs do not exceed.";
