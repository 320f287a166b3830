import { expect, test } from "vitest";
import { adviceOutline } from "../../src/render/advice/outline.ts";
import { verdictOn } from "../../src/render/advice/verdict.ts";
import { adviceReport } from "../../src/render/html/advice.ts";
import { html } from "../../src/render/html/html.ts";
import { outlineText } from "../../src/render/text/outline.ts";
import { advise, BUSY, listed } from "../studies/comparisons.ts";

const advice = await advise(BUSY, { budgets: [0.05], target: "wait.p95=20min", price: 2 });
const said = (changes) => verdictOn({ ...advice, target: undefined, ...changes }).join(" ");
const textOf = (changes) => outlineText(adviceOutline({ ...advice, ...changes }), 1000);
const steady = { before: 60, after: 60 };
const lever = (changes = {}) => ({
  ...advice.levers[0],
  kind: "order",
  label: "sorting",
  outcome: "helps",
  before: 10_800,
  after: 7200,
  change: -0.4,
  interval: [-0.5, -0.3],
  p99: steady,
  longest: steady,
  users: [],
  lengths: [],
  sentElsewhere: undefined,
  ...changes,
});

test("the best lever is told with its interval and the other end of its range", () => {
  const levers = [lever({ statedChange: -0.6, otherEnd: { model: "stated" } })];
  expect(said({ levers })).toMatch(
    /^Best lever: sorting, for a mean wait 40% lower\. .* from 3 h to 2 h, .* 30% to 50%\. The stated model gives 60%\./,
  );
});

test("those who pay are told with the gain", () => {
  const group = (name, jobs, after) => ({ name, jobs, before: 10, after });
  const users = [group("rare", 1, 90), group("ann", 50, 30), group("bob", 50, 5)];
  const levers = [
    lever({ users, lengths: [group("the longest 1%", 4, 20)], longest: { before: 60, after: 99 } }),
  ];
  expect(said({ levers })).toContain(
    "the longest 1% of jobs by run time (10 s to 20 s) and 2 of 3 users, most of all user ann (10 s to 30 s). The longest wait grows",
  );
});

test("shedding never leads, and is told as work sent elsewhere, with its cost", () => {
  const sentElsewhere = { work: 1200, workShare: 0.08, cost: 48 };
  const levers = [lever({ kind: "shed", change: -0.7, failedShare: 0.03, sentElsewhere }), lever()];
  expect(said({ levers })).toMatch(
    /^Best lever: sorting.*Sending 3% of the jobs elsewhere \(8% of the work: 1,200 processor-hours, costing 48\)/,
  );
});

test("a change that its interval does not separate from nothing is called that, and does not lead", () => {
  const levers = [lever({ outcome: "unclear", interval: [-0.6, 0.1] })];
  expect(said({ levers })).toMatch(/^No lever that keeps every job is sure/);
  expect(textOf({ levers })).toMatch(/sorting .* may be nothing/);
});

test("a free lever that only one model favours is still mentioned", () => {
  const doubtful = {
    outcome: "unclear",
    change: -0.02,
    statedChange: -0.34,
    model: "fitted",
    otherEnd: { model: "stated" },
  };
  expect(said({ levers: [lever({ kind: "machines", label: "buying" }), lever(doubtful)] })).toContain(
    "Sorting needs nothing bought, and moves the wait by -34% in the stated model and -2% in the fitted site, so it may gain nothing.",
  );
});

test("a harm that only one model finds is not called worse", () => {
  const harm = { outcome: "unclear", model: "fitted", change: 1.8, interval: [1.3, 2.3] };
  const other = { statedChange: -0.01, otherEnd: { model: "stated" } };
  const text = textOf({ levers: [lever({ ...harm, ...other }), lever({ ...harm, label: "doubling" })] });
  expect(text).toMatch(/may not be real.*\nsorting [^\n]* models differ\ndoubling [^\n]* fit alone/s);
});

test("it says plainly when there is nothing to gain, or too little to go by", async () => {
  expect(verdictOn(await advise(listed(2, {})))).toEqual(["No lever can help: in the model, no job waits."]);
  expect(verdictOn(await advise(listed(1, {}, {})))[0]).toMatch(
    /^With only 2 jobs, no lever can be told from chance/,
  );
  const unshed = { ...advice.unshed, wait: { mean: 4 }, flow: { mean: 1004 }, slowdown: { mean: 1.01 } };
  expect(said({ unshed })).toMatch(/^No lever would be felt/);
});

test("a model that is far from the record, a guessed size and skipped records are in the answer itself", () => {
  const record = { recorded: { mean: 50 }, simulated: { mean: 30 }, farIn: "mean" };
  expect(said({ record: { ...record, isResized: true } })).toContain("no check on it");
  expect(said({ record })).toContain("far from the record, with a mean wait of 30 s against 50 s");
  expect(said({ guessed: { machines: true, gpus: false } })).toContain("16 processors, is a guess");
  const unshed = { ...advice.unshed, jobs: { skipped: 4 }, skipped: { byCause: { "still-running": 4 } } };
  expect(said({ unshed })).toContain("4 records were skipped (still-running)");
});

test("a saving that comes only of not counting the rejected jobs is exposed", () => {
  const { target } = advice;
  const saving = (valueUnshed, machines = target.machines - 1) =>
    textOf({ target: { ...target, withShedding: { ...target.withShedding, machines, valueUnshed } } });
  expect(saving(1200)).toContain("out of the count");
  expect(saving(1201)).not.toContain("out of the count");
  expect(saving(1201, target.machines)).toContain("Shedding saves none");
});

test("who pays for shedding is of the cluster that meets the target, and includes the hardest hit", () => {
  const payer = (user, workShare) => ({ ...advice.options[0].rejected.byUser[0], user, workShare });
  const byUser = [payer("a", 0.1), payer("b", 0.1), payer("c", 0.1), payer("d", 0.1), payer("e", 0.9)];
  const { withShedding } = advice.target;
  const rejected = { ...withShedding.rejected, byUser };
  const text = textOf({
    target: { ...advice.target, withShedding: { ...withShedding, machines: 77, rejected } },
  });
  const section = text.slice(text.indexOf("WHO PAYS"));
  expect(section).toMatch(/on the 77 processors that meet the target.* Of 5 users that lose work, these 4/);
  expect(section.match(/^user \w/gm)).toEqual(["user a", "user b", "user c", "user e"]);
});

test("a figure that just misses the target is not rounded onto it", () => {
  const counts = [{ ...advice.target.counts[0], valueWithOneFewer: 1200.1 }];
  expect(textOf({ target: { ...advice.target, counts } })).toContain("over 20 min");
});

test("the report holds all that the terminal prints, and plots the target's own figure", () => {
  const noticed = { ...advice, notices: ["<b>read so</b>"] };
  const { subject, verdict, sections, caveats } = adviceOutline(noticed);
  const cells = sections.flatMap(({ text, table, commands = [] }) => [
    ...text,
    ...(table?.rows.flat() ?? []),
    ...commands.map(({ command }) => command),
  ]);
  const report = adviceReport("busy", noticed);
  expect(caveats.join()).toMatch(/counts requested work.*read so/);
  for (const text of [subject, ...verdict, ...cells, ...caveats])
    expect(report).toContain(html`${text}`.markup);
  for (const label of [
    "↑ p95 wait<",
    ">target 20 min</text>",
    `>${advice.target.recommended} processors</text>`,
  ])
    expect(report).toContain(label);
});

test("the plot's line is the limit that a hopeful model was held to", () => {
  const target = { ...advice.target, recorded: 2400, counts: [{ ...advice.target.counts[0], limit: 600 }] };
  expect(adviceReport("", { ...advice, target })).toMatch(
    /the cut of 50% that the record needs.*>target 20 min, tightened to 10 min</s,
  );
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
