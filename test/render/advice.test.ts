import { expect, test } from "vitest";
import { adviceOutline } from "../../src/render/advice/outline.ts";
import { verdictOn } from "../../src/render/advice/verdict.ts";
import { adviceReport } from "../../src/render/html/advice.ts";
import { html } from "../../src/render/html/html.ts";
import { outlineText } from "../../src/render/text/outline.ts";
import { optionOf } from "../../src/studies/advise/options.ts";
import { advise, BUSY, listed } from "../studies/comparisons.ts";

const advice = await advise(BUSY, { budgets: [0.05], target: "wait.p95=20min" });
const [option] = advice.options;
const said = (changes) => verdictOn({ ...advice, target: undefined, ...changes }).join(" ");
const withWaits = (before, after, more = {}) => ({
  options: [{ ...option, waitUnshed: { mean: before, p99: 1 }, wait: { mean: after, p99: 1 }, ...more }],
});

test("a gain is told with the jobs and work that it costs, in one unit, and against machines", () => {
  expect(said(withWaits(9000, 5400, { equivalent: { machines: 20 } }))).toMatch(
    /^Shedding \S+% of the jobs \(\S+% of the work\) .* from 2.5 h to 1.5 h\. .* 4 more processors \(\+25%\) would do/,
  );
});

test("a tail that grows is told with the gain", () => {
  expect(said(withWaits(60, 30, { wait: { mean: 30, p99: 2 } }))).toContain("But their p99 wait would grow");
});

test("it says plainly when shedding buys nothing, or does harm", async () => {
  expect(said(withWaits(60, 59, { helps: false }))).toMatch(/^Shedding buys nothing here.*only move it/);
  expect(said(withWaits(60, 90, { helps: false }))).toMatch(
    /^Shedding buys nothing here.*lengthen it from 60 s to 90 s/,
  );
  expect(verdictOn(await advise(listed(2, {})))).toEqual([
    "Shedding buys nothing here: in this model, no job waits.",
  ]);
});

test("a wait that is halved is no gain, if it was too short to feel", () => {
  const times = (wait, slowdown) => ({
    wait: { mean: wait },
    flow: { mean: 1000 + wait },
    slowdown: { mean: slowdown },
  });
  const halved = (slowdown) => optionOf({}, [], { summary: times(2, 1) }, times(4, slowdown));
  expect([halved(1.01).helps, halved(1.2).helps]).toEqual([false, true]);
  expect(said({ options: [halved(1.01)] })).toMatch(/^Shedding buys nothing here that would be felt/);
});

test("a model that is far from the record is said to be so in the answer itself", () => {
  const record = { recorded: { mean: 90 }, simulated: { mean: 30 }, farIn: "mean" };
  expect(said({ record: { ...record, isResized: true } })).toContain("no check on it");
  expect(said({ record })).toContain("far from the record. Its mean wait is 30 s, and the real one was 90 s");
});

test("a saving that comes only of not counting the rejected jobs is exposed", () => {
  const { target } = advice;
  const saving = (valueUnshed, machines = target.machines - 1) =>
    said({ target: { ...target, withShedding: { ...target.withShedding, machines, valueUnshed } } });
  expect(saving(1200)).toContain("out of the count");
  expect(saving(1201)).not.toContain("out of the count");
  expect(saving(1201, target.machines)).toContain("Shedding saves none");
});

test("a count above which the target is missed again is called unsafe", () => {
  const target = { ...advice.target, missedAgainAt: [31, 33] };
  expect(said({ target })).toContain("not a safe one: 33 processors miss it again");
});

test("a figure that just misses the target is not rounded onto it", () => {
  const close = { ...advice, target: { ...advice.target, valueWithOneFewer: 1200.1 } };
  expect(outlineText(adviceOutline(close))).toContain("over 20 min");
});

test("the report holds every sentence and cell that the terminal prints, and the notices", () => {
  const noticed = { ...advice, notices: ["<b>read so</b>"] };
  const { subject, verdict, sections, caveats, method } = adviceOutline(noticed);
  const cells = sections.flatMap(({ text, table }) => [...text, ...table.rows.flat()]);
  const report = adviceReport("busy", noticed);
  expect(caveats.join()).toContain("counts requested work");
  for (const text of [subject, ...verdict, ...cells, ...caveats, method, ...noticed.notices]) {
    expect(report).toContain(html`${text}`.markup);
  }
});

test.each([[undefined], ["flow.p99=1"], ["slowdown.max=2"]])(
  "no jobs, and the target %s, give no NaN",
  async (target) => {
    const empty = await advise(listed(2), { target });
    expect(outlineText(adviceOutline(empty)) + adviceReport("", empty)).not.toMatch(
      /NaN|Infinity|undefined|null/,
    );
  },
);
