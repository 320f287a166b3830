import type { Advice } from "../../studies/advise/advice.ts";
import { adviceOutline, OPTIONS_TITLE } from "../advice/outline.ts";
import { nounOf } from "../advice/words.ts";
import { linearTimeAxis, percent } from "./axes.ts";
import { type Html, html } from "./html.ts";
import { opening, section } from "./outline.ts";
import { page } from "./page.ts";
import { plot } from "./plot.ts";

/** Both plots have the one axis of wait, so that a height in one can be read across to the other. */
function plots(advice: Advice): Html {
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
      text: ["Each point is a budget. The gap between the lines is what shedding buys."],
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
    section(
      {
        title: `Or more ${noun}`,
        text: ["Each point is a cluster that was simulated, with no job rejected."],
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

export function adviceReport(name: string, advice: Advice): string {
  const { sections, method, ...outline } = adviceOutline(advice);
  const caveats = [...outline.caveats, ...advice.notices];
  return page(
    `What shedding would buy on ${name}`,
    html`${opening({ ...outline, caveats })}${sections.map((one) => [section(one), one.title === OPTIONS_TITLE && plots(advice)])}
${section({ title: "Terms and method", text: [TERMS, method!] })}`,
  );
}

const TERMS =
  "Shedding is turning a job away when it arrives. A job's wait is the time from its submission to its end, less its own " +
  "run time, and its work is its run time times its processors. The p99 wait is the one that 99% of the jobs do not exceed.";
