import { expect, test } from "vitest";
import { ONE_JOB_POLICIES } from "../../machines/models.ts";
import { load } from "../../src/index.ts";
import { defaultPolicies } from "../../src/studies/compare/candidates.ts";
import { comparePolicies } from "../../src/studies/compare/compare.ts";
import { eventsOf, jobRows, story, summaryOf } from "../support/runs.ts";
import { compare, labelsOf, QUEUE } from "./comparisons.ts";

const SHORT = { "workload.generate.count": 1000 };

test("the default policies are those of the input's kind of cluster", async () => {
  expect(defaultPolicies(await load("dozen"))).toEqual([...ONE_JOB_POLICIES, "b:standIns=true"]);
  expect(defaultPolicies(await load("backfill"))).toEqual(["fcfs", "easy", "conservative"]);
  expect(defaultPolicies(await load("gpu-lab"))).toEqual(["recorded", "fcfs", "easy", "conservative"]);
});

test("each result is what a run of its label gives, and the common figures are over the jobs that all completed", async () => {
  const input = await load("heavy-tails");
  const comparison = await compare(input, ["greedy", "b", "least-work:cap=2"], { settings: SHORT });
  const runs = labelsOf(comparison).map((policy) => eventsOf(input, { settings: { ...SHORT, policy } }));
  const tables = runs.map(jobRows);
  const lost = new Set(tables.flat().flatMap(({ id, reason }) => (reason ? id : [])));
  expect(lost.size).toBeGreaterThan(Math.max(...comparison.results.map(({ jobs }) => jobs.rejected)));
  expect(comparison.common.jobs).toBe(1000 - lost.size);
  for (const [i, events] of runs.entries()) {
    expect(comparison.results[i]).toEqual(await summaryOf(events));
    expect(comparison.policies[i].ratio).toBeCloseTo(
      comparison.results[i].flow.norm / comparison.lowerBound,
      9,
    );
    for (const figure of ["flow", "wait"]) {
      const values = tables[i].filter(({ id }) => !lost.has(id)).map((row) => Number(row[figure]));
      values.sort((a, b) => a - b);
      const { mean, p95, max } = comparison.common.results[i][figure];
      expect(mean).toBeCloseTo(values.reduce((a, b) => a + b) / values.length, 6);
      expect([p95, max]).toEqual([values[Math.ceil(0.95 * values.length) - 1], values.at(-1)]);
    }
  }
});

test("a second run gives the same common figures as kept completions, however many jobs a stage turns out to have", async () => {
  const settings = { "workload.generate.count": null, "workload.generate.duration": 5000, seed: 3 };
  const [kept, again] = await Promise.all(
    [undefined, 0].map((mostKept) => compare("steady", ["greedy", "b"], { settings, mostKept })),
  );
  expect(again).toEqual(kept);
  expect(kept.common.jobs).toBe(kept.results[1].jobs.completed);
});

const RECORD = {
  machines: 2,
  resolution: 1,
  workload: {
    jobs: [
      { release: 0, size: 50, processors: 3, recordedStart: 0 },
      { release: 0, size: 7 },
      { release: 0, size: 4, processors: 2, recordedStart: 20 },
      { release: 30, size: 2, recordedStart: 31 },
    ],
  },
};

test("jobs pair up by their place in the input, whichever a policy leaves out", async () => {
  const { common } = await compare(RECORD, ["recorded", "fcfs", "least-work"]);
  expect(common.jobs).toBe(2);
  expect(common.results.map(({ wait, flow }) => [wait.mean, flow.mean])).toEqual([
    [10.5, 13.5],
    [3.5, 6.5],
    [3.5, 6.5],
  ]);
});

test("a bound is applied only to its own cluster and jobs, and mixed models are called different", async () => {
  const hasRatio = ({ policies }) => policies.map(({ ratio }) => ratio !== null);
  const batch = await compare(RECORD, ["recorded", "fcfs"]);
  const mixed = await compare("backfill", ["easy", "greedy"]);
  expect([hasRatio(batch), hasRatio(mixed)]).toEqual([
    [false, true],
    [false, true],
  ]);
  expect(mixed.lowerBound).toBeLessThanOrEqual(mixed.results[1].flow.norm);
  expect([batch, mixed].map(({ notes }) => notes.join().includes("different clusters"))).toEqual([
    false,
    true,
  ]);
});

test("a setting reaches the policies that can use it, and a notice says where it does not", async () => {
  const comparison = await compare("lure", ["a", "b:budget=0.5", "shed-largest", "greedy"], {
    settings: { "policy.epsilon": 0.05, "policy.cap": 4, "policy.workBudget": 0.1 },
  });
  expect(labelsOf(comparison)).toEqual([
    "a:epsilon=0.05",
    "b:budget=0.5",
    "shed-largest:cap=4:epsilon=0.05",
    "greedy:cap=4",
  ]);
  expect(comparison.notices).toEqual([
    expect.stringMatching(/^b:budget=0.5 has its own budget/),
    expect.stringMatching(/^workBudget has no effect/),
  ]);
});

test("a label takes away again a key of the scenario's that was taken away", async () => {
  const capped = story({ name: "least-work", cap: 1 }, [[0, 1]]);
  expect(labelsOf(await compare(capped, ["greedy", "greedy:cap=null"]))).toEqual([
    "greedy:cap=1",
    "greedy:cap=null",
  ]);
});

test("tuning turns each policy's own dial, and says which fell short", async () => {
  const policies = ["b", "shed-largest", "least-work:timeout=1", "greedy", "least-work:cap=50"];
  const comparison = await compare("steady", policies, {
    settings: { "workload.generate.count": 2000 },
    rejecting: 0.08,
  });
  const shares = comparison.results.map(({ rejected }) => rejected.weightShare);
  for (const share of shares.slice(0, 3)) expect(Math.abs(share / 0.08 - 1)).toBeLessThan(0.1);
  expect(shares[3]).toBe(0);
  expect(labelsOf(comparison).join()).toMatch(
    /^b:epsilon=[\d.]+,shed-largest:budget=[\d.]+,least-work:timeout=\d+,greedy,/,
  );
  // No whole cap gives that share.
  expect(comparison.notes.filter((note) => note.includes("no closer"))).toEqual([
    expect.stringContaining("least-work:cap="),
  ]);
});

test("tuning to a share of the work takes few runs, and holds a budget of jobs", async () => {
  const runs = [];
  const threads = { start: () => true, trial: async (settings) => void runs.push(settings) };
  const policies = ["least-work:shed=largest:budget=0.2", "least-work"];
  const comparison = await compare("steady", policies, { settings: SHORT, rejectingWork: 0.1, threads });
  expect(comparison.results[0].rejected.workShare).toBeCloseTo(0.1, 2);
  expect(labelsOf(comparison)[0]).toMatch(/^least-work:budget=0.2:shed=largest:workBudget=[\d.]+$/);
  expect(runs.length).toBeLessThanOrEqual(5);
});

test("tuning says so when a policy with a dial rejects nothing at all", async () => {
  const { notes } = await compare(story("a", [[0, 1]]), ["shed-largest"], { rejectingWork: 0.05 });
  expect(notes).toEqual([expect.stringContaining("no closer to rejecting 5% of the work than 0%")]);
});

test("a policy that rejects by its own rule cannot be tuned, and a note says so", async () => {
  const picky = { name: "picky", dispatch: (_, [first]) => first, reject: (job) => job.size > 30 };
  const contenders = [{ spec: "picky", makePolicy: () => picky }];
  const { notes } = await comparePolicies(await load(QUEUE), contenders, { rejecting: 0.05 });
  expect(notes).toContainEqual(expect.stringContaining("picky has no dial to turn, and rejects 50%"));
});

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

test.each([
  [["a", "gredy"], {}, 'Did you mean "greedy"?'],
  [["least-work:cup=3"], {}, 'Did you mean "cap"?'],
  [["a"], { settings: { policy: "b" } }, "list of policies"],
  [["a"], { rejecting: 5 }, "write 0.05"],
  [["a"], { rejecting: 0.1, rejectingWork: 0.1 }, "one of them"],
  [[], {}, "no policy"],
])("%j with %j is refused", async (policies, options, message) => {
  await expect(compare(QUEUE, policies, options)).rejects.toThrow(message);
});
