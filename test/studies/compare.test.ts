import { expect, test } from "vitest";
import { compare } from "../../src/api/compare.ts";
import { tradeOffPlot } from "../../src/render/html/comparison.ts";
import { story } from "../support/runs.ts";

const QUEUE = story("a", [
  [0, 10, 2],
  [0, 10, 1],
  [0, 20, 1],
  [0, 40, 4],
]);

test("a tail gives the share of jobs that took at least so long", async () => {
  const { policies } = await compare(QUEUE, ["least-work"]);
  expect(policies[0].tail).toEqual([
    [10, 1],
    [20, 0.75],
    [40, 0.5],
    [80, 0.25],
  ]);
});

test("a note about some of the policies names them", async () => {
  const { notes } = await compare(QUEUE, ["least-work", "shed-largest:budget=0.01:cap=1"]);
  expect(notes).toContainEqual(expect.stringMatching(/^shed-largest:budget=0.01:cap=1: The budget/));
});

test("a policy that rejects by its own rule cannot be tuned, and a note says so", async () => {
  const picky = { name: "picky", dispatch: (_, [first]) => first, reject: (job) => job.size > 30 };
  const { notes } = await compare(QUEUE, [picky], { rejecting: 0.05 });
  expect(notes).toContainEqual(expect.stringContaining("picky has no dial to turn, and rejects 50%"));
});

test("the trade-off is drawn against weight, not jobs", async () => {
  const comparison = await compare(QUEUE, ["least-work:cap=3"]);
  expect(tradeOffPlot(comparison).markup).toContain("least-work:cap=3: 50%");
});
