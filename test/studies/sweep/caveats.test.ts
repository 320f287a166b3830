import { expect, test } from "vitest";
import { caveatsOf } from "../../../src/studies/sweep/caveats.ts";
import { success } from "../../../src/studies/sweep/run-result.ts";
import { eventsOf, story, summaryOf } from "../../support/runs.ts";
import { resultsOf } from "./results.ts";

const GRID = { policy: ["a", "b", "greedy"], load: [0.5, 0.9], seed: [1, 2] };

test.for([
  [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], ""],
  [[0, 1, 2, 3, 4, 5, 6, 7], "policy=a,b: "],
  [[6, 7], "policy=b load=0.9: "],
  [[7], "policy=b load=0.9 seed=2: "],
  [[0, 1, 10, 11], "policy=a load=0.5; policy=greedy load=0.9: "],
  [[0, 3], "policy=a (some seeds): "],
])("a note on the runs %j begins %j", ([runs, names]) => {
  const results = resultsOf(GRID, (run) => ({ notes: runs.includes(run) ? ["Mind."] : [] }));
  expect(caveatsOf(results)).toEqual([`${names}Mind.`]);
});

test("rejections, two kinds of cluster and seeds that change nothing each get a caveat", () => {
  const results = resultsOf({ policy: ["random", "easy"], seed: [1, 2] }, (run) =>
    run < 2 ? { figures: { "jobs.rejected": run } } : { figures: { "flow.mean": 5 }, batch: true },
  );
  expect(caveatsOf(results)).toEqual([
    expect.stringMatching(/^Flow, wait and slowdown leave out rejected jobs/),
    expect.stringMatching(/^policy=easy: These are batch clusters/),
    expect.stringMatching(/^policy=easy: Every seed gave the same figures/),
  ]);
});

test("a budget that a leaves unspent is noted, and no other", async () => {
  const jobs = [
    [0, 1],
    [0, 1],
    [1, 1],
  ];
  const notesUnder = async (policy, rejected = {}) => {
    const summary = await summaryOf(eventsOf(story(policy, jobs)));
    return success(0, { ...summary, rejected: { ...summary.rejected, ...rejected } }, []).notes;
  };
  expect(await notesUnder({ name: "a", budget: 0.05 })).toEqual([expect.stringContaining("next to nothing")]);
  expect(await notesUnder({ name: "a", budget: 0.05 }, { weightShare: 0.02 })).toEqual([]);
  expect(await notesUnder({ name: "a", epsilon: 0.002 })).toEqual([]);
  expect(await notesUnder({ name: "shed-largest", budget: 0.05 })).toEqual([]);
});
