import { expect, test } from "vitest";
import { figureNames, lacks, success } from "../../../src/studies/sweep/run-result.ts";
import { eventsOf, story, summaryOf } from "../../support/runs.ts";

test("each figure is the one at its path in the summary", async () => {
  const jobs = Array.from({ length: 300 }, (_, i) => [i, 1 + ((i * i) % 97), 1 + (i % 3)]);
  const summary = await summaryOf(eventsOf(story({ name: "fcfs", timeout: 3000 }, jobs, { machines: 3 })));
  const at = (path) => path.split(".").reduce((part, key) => part[key], { ...summary, clusterSize: 3 });
  const figures = Object.fromEntries(figureNames(false).map((name) => [name, at(name)]));
  expect(success(0, summary, [])).toEqual({ run: 0, id: summary.id, figures, notes: [], batch: true });
});

test("a run that completes no job has no times, and is not taken for an old one", async () => {
  const result = success(0, await summaryOf(eventsOf(story({ name: "greedy", timeout: 1 }, [[0, 5]]))), []);
  expect(Object.keys(result.figures).filter((name) => /^(flow|wait|slowdown)/.test(name))).toEqual([]);
  expect(figureNames(false).filter((name) => lacks(result, name))).toEqual([]);
});
