import { expect, test } from "vitest";
import { reportHtml } from "../../src/render/sweep/report.ts";
import { readableTable, runsCsv } from "../../src/render/sweep/tables.ts";
import { verdictOn } from "../../src/render/sweep/verdict.ts";
import { resultsOf } from "../studies/sweep/results.ts";

const meanPlots = (page) => page.match(/<h2>Mean flow.*?<\/section>/gs) ?? [];

test("the longest numeric key runs across, policies are lines, and other keys make panels", () => {
  const page = reportHtml(
    resultsOf({ policy: ["a", "b"], machines: [2, 4], load: [0.5, 0.6, 0.7], seed: [1, 2] }),
  );
  const [first, second, ...more] = meanPlots(page);
  expect(more).toEqual([]);
  expect(first).toContain("Mean flow, machines 2");
  expect(first).toContain("Mean flow against load");
  expect(second).toContain("<title>b: 0.7, 23.5</title>");
});

test.for([
  [{}, 0],
  [{ policy: ["a", "b"] }, 1],
  [{ policy: ["a", "b"], "policy.serve": ["densest", null] }, 1],
  [{ machines: [1, 2, 4, 8] }, 1],
])("the grid %j has %d plots of the mean", ([axes, count]) => {
  const page = reportHtml(resultsOf(axes));
  expect(meanPlots(page)).toHaveLength(count);
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
});

test("a column has one unit, chosen for its least mean", () => {
  const results = resultsOf({ load: [1, 2] }, (run) => ({
    figures: { "flow.mean": [180, 36_000][run] },
    notes: [],
  }));
  results.plan.unit = "s";
  expect(readableTable(results).map((row) => row[2])).toEqual(["Mean flow (min)", "3", "600"]);
});

test("users' text stays text", () => {
  const results = resultsOf({ policy: ["=1+1", "<script>"] }, () => ({ error: "<img>" }));
  expect(reportHtml(results)).not.toMatch(/<i>|<script|<img/);
  expect(runsCsv(results)).toContain("\n'=1+1,");
});

test("a batch sweep leads with the wait, and no figure is ± 0", () => {
  const results = resultsOf({ machines: [4], seed: [1, 2] }, () => ({
    figures: { "wait.mean": 7, "slowdown.mean": 2, "rejected.weightShare": 0.05, "rejected.workShare": 0.4 },
    batch: true,
  }));
  expect(readableTable(results).map((row) => row.slice(2))).toEqual([
    ["Mean wait", "p99 wait", "Slowdown", "Mean flow", "Rejected weight (%)", "Rejected work (%)"],
    ["7", "0", "2", "1.5 ± 6.4", "5", "40"],
  ]);
});

test("the verdict gives both ends, each with the work that it lost", () => {
  const lossy = { "rejected.countShare": 0.035, "rejected.workShare": 0.92 };
  const results = resultsOf({ policy: ["a", "b", "greedy"], load: [1] }, (run) => ({
    figures: run === 0 ? lossy : { "jobs.skipped": 4 * run },
  }));
  expect(verdictOn(results)).toEqual([
    "The mean flow runs from 1 to 3.",
    "It is least with policy=a, which rejects 3.5% of the jobs and 92% of the work.",
    "It is greatest with policy=greedy, which skips 8 more records of its input than another row, and rejects nothing.",
  ]);
  expect(verdictOn(resultsOf({}, () => ({ error: "No." })))).toEqual(["Every run failed."]);
});

test("the report has every caveat, however many, and they and the verdict come before the plots", () => {
  const results = resultsOf({ machines: [...Array(600).keys()] }, (run) => ({ notes: [`Note ${run}.`] }));
  const [opening] = reportHtml(results).split("<svg");
  expect(opening).toContain("The mean flow runs from 1 to 600.");
  expect(opening.match(/machines=(\d+): Note \1\./g)).toHaveLength(600);
});

test("an interval that reaches below 0 is drawn only as far as 0", () => {
  const [plot] = meanPlots(reportHtml(resultsOf({ load: [1, 2], seed: [1, 2] })));
  expect(plot).toContain(">0<");
  expect(plot).not.toMatch(/>-\d/);
});

test.for([
  [[10, 12, 11, 13, 12, 14], "The 95% intervals of those two overlap, so their order may be chance."],
  [
    [10, 12, 11, 13, 90, 92],
    "The 95% interval of the least overlaps that of policy=b, so which is least may be chance.",
  ],
  [[10, 12, 89, 91, 90, 92], "The 95% interval of the greatest overlaps that of policy=b,"],
  [[10, 12, 50, 52, 90, 92], undefined],
  [[10, 10, 10, 10, 11, 11], "The least is tied with policy=b."],
])("the verdict on the flows %j says whether intervals overlap", ([flows, sentence]) => {
  const results = resultsOf({ policy: ["a", "b", "greedy"], seed: [1, 2] }, (run) => ({
    figures: { "flow.mean": flows[run] },
  }));
  expect(verdictOn(results).slice(3)).toEqual(sentence ? [expect.stringContaining(sentence)] : []);
});
