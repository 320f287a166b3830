import { expect, test } from "vitest";
import { verdictOn } from "../../src/render/comparison/verdict.ts";
import { comparisonReport, tradeOffPlot } from "../../src/render/html/comparison.ts";
import { comparisonCsv, comparisonText } from "../../src/render/text/comparison.ts";
import { compare, listed, QUEUE } from "../studies/comparisons.ts";
import { needTrace } from "../support/needs.ts";
import { rowsOf, story } from "../support/runs.ts";

const verdict = async (...args) => verdictOn(await compare(...args)).join(" ");

test("dropping a long job that delays nobody is not called a gain", async () => {
  const lonely = story("a", [
    [0, 1],
    [5, 99],
  ]);
  expect(await verdict(lonely, ["least-work:timeout=10", "least-work"])).toMatch(
    /^These rejections buy nothing\. Over the 1 job .* 50% of the jobs and 99% of the work\.$/,
  );
});

test.for([
  [
    "HPC2N-excerpt.swf",
    "shed-largest:budget=0.05",
    {},
    /buy nothing\. .* flow of (.*?); shed-largest\S+ has \1\./,
  ],
  ["NASA-iPSC-1993-3.1-cln.swf.gz", "b", { machines: 2 }, /buy nothing\..* b has .* 1.43 times as long/],
])(
  "on %s, where %s looks faster than greedy by its own jobs, it is not called so",
  async ([file, policy, settings, words], context) => {
    const comparison = await compare(needTrace(context, file), ["greedy", policy], { settings });
    expect(comparison.results[1].flow.mean).toBeLessThan(0.7 * comparison.results[0].flow.mean);
    expect(verdictOn(comparison).join(" ")).toMatch(words);
  },
);

test("a real gain is set against the best policy that rejects nothing, with its price", async () => {
  const blocked = story("a", [
    [0, 99],
    [9, 1],
  ]);
  expect(await verdict(blocked, ["least-work", "least-work:timeout=10"])).toMatch(
    /least-work:timeout=10 has the lowest mean flow: 2\. .* least-work has 91, 45.5 times as long\. .* 99% of the work/,
  );
});

test("a gain of a few percent is called little", async () => {
  const blocked = story("a", [[0, 99], [89, 1], ...Array.from({ length: 30 }, (_, i) => [200 + 10 * i, 10])]);
  expect(await verdict(blocked, ["least-work", "least-work:timeout=20"])).toMatch(
    /^These rejections buy little/,
  );
});

test("weighted jobs are ranked by weight, batch clusters by wait, and the two models not at all", async () => {
  expect(await verdict(QUEUE, ["least-work", "greedy"])).toContain(
    "greedy has the lowest weighted mean flow: 45.",
  );
  expect(await verdict("backfill", ["fcfs", "easy"])).toContain("easy has the lowest mean wait");
  expect(await verdict("backfill", ["fcfs", "easy", "conservative"])).toMatch(
    /easy and conservative have the lowest.* Next, fcfs/,
  );
  expect(await verdict("backfill", ["easy", "greedy"])).not.toContain("lowest");
});

test("the trade-off is drawn against work, for the same jobs", async () => {
  const { markup } = tradeOffPlot(await compare(QUEUE, ["least-work:cap=2", "least-work"]));
  expect(markup.match(/<title>.*?: .*?</g)).toEqual([
    "<title>least-work:cap=2: 75%, 13.3<",
    "<title>least-work: 0%, 13.3<",
  ]);
});

test("a batch comparison plots the waits that it ranks by, before the flows", async () => {
  const comparison = await compare(listed(1, {}, {}, {}, {}), ["fcfs", "easy"]);
  expect(comparison.common.results[0].waitTail).toEqual([
    [10, 0.75],
    [20, 0.5],
    [30, 0.25],
  ]);
  expect(comparisonReport("x", comparison)).toMatch(/distribution of waits.*distribution of flow times/s);
  expect(comparisonReport("x", await compare(QUEUE, ["a", "greedy"]))).not.toContain("distribution of waits");
});

test("the CSV holds the JSON's figures, and the report every caveat and notice", async () => {
  const comparison = await compare("backfill", ["easy:cap=1", "greedy"]);
  const [batch, greedy] = rowsOf(comparisonCsv(comparison));
  expect(batch).toMatchObject({
    lowerBound: "",
    ratio: "",
    "wait.mean": `${comparison.results[0].wait.mean}`,
  });
  expect(greedy).toMatchObject({ "common.flow.mean": `${comparison.common.results[1].flow.mean}` });
  const { notes, notices } = comparison;
  expect([notes.length > 0, notices.length > 0]).toEqual([true, true]);
  for (const caveat of [...notes, ...notices]) expect(comparisonReport("", comparison)).toContain(caveat);
});

test.each([
  ["no jobs", []],
  ["every job rejected", [[0, 5, 0]]],
])("%s gives a table and a report without NaN", async (_, jobs) => {
  const comparison = await compare(story("a", jobs), ["shed-largest"]);
  expect(comparisonText(comparison) + comparisonReport("", comparison)).not.toMatch(/NaN|Infinity|undefined/);
});
