import fc from "fast-check";
import { expect, test } from "vitest";
import { BASELINES } from "../../machines/policies.ts";
import { load } from "../../src/index.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { needTrace } from "../support/needs.ts";
import { eventsOf, ofType } from "../support/runs.ts";

const shedding = (name, shed = fc.constantFrom("priced", "largest")) =>
  fc
    .tuple(
      name,
      shed,
      fc.constantFrom({ budget: 0.3 }, { workBudget: 0.25 }, { budget: 0.2, workBudget: 0.4 }),
    )
    .map(([name, shed, budgets]) => ({ name, shed, ...budgets }));
const batchNames = fc.constantFrom("fcfs", "easy", "conservative");

const stream = (policy, load, size, count = 6000) => ({
  machines: 4,
  policy,
  workload: { generate: { count, arrivals: { process: "poisson", load }, size } },
});
const HEAVY = { distribution: "log-normal", mean: 10, sigma: 1.5 };

/** The mean wait of the jobs that survive, as a share of the same jobs' wait with no shedding. */
function waitRatio(source, policy, keys, settings = {}) {
  const waitsUnder = (spec) => {
    const events = eventsOf(source, { settings: { ...settings, policy: spec } });
    const arrivals = ofType(events, "job.arrived");
    return new Map(ofType(events, "job.completed").map(({ job, flow }) => [job, flow - arrivals[job].size]));
  };
  const [before, after] = [waitsUnder(policy), waitsUnder(`${policy}:${keys}`)];
  const sum = (waits) => [...after.keys()].reduce((total, job) => total + waits.get(job), 0);
  return sum(after) / sum(before);
}

test("both budgets hold at every moment, under every policy", () => {
  let rejections = 0;
  const holds = (scenario, weights) => {
    const { name, budget = 1, workBudget = 1 } = scenario.policy;
    const jobs = scenario.workload.jobs.map((job, i) => ({ ...job, weight: weights[i % weights.length] }));
    const workOf = ({ size, requested = 0, processors }) =>
      BASELINES.includes(name) ? size : Math.max(size, requested) * processors;
    const sums = { "job.arrived": [0, 0], "job.rejected": [0, 0] };
    for (const { type, job } of ofType(eventsOf({ ...scenario, workload: { jobs } }), ...Object.keys(sums))) {
      sums[type] = [sums[type][0] + jobs[job].weight, sums[type][1] + workOf(jobs[job])];
      expect(sums["job.rejected"][0]).toBeLessThanOrEqual(budget * sums["job.arrived"][0] + 1e-9);
      expect(sums["job.rejected"][1]).toBeLessThanOrEqual(workBudget * sums["job.arrived"][1] + 1e-9);
      if (type === "job.rejected") rejections++;
    }
  };
  const names = fc.oneof(batchNames, fc.constantFrom("least-work", "greedy", "random"));
  fc.assert(
    fc.property(
      batchScenario(shedding(names)),
      fc.array(fc.constantFrom(0, 1, 1, 5), { minLength: 1 }),
      holds,
    ),
  );
  expect(rejections).toBeGreaterThan(100);
});

test("priced never rejects a job that could start at once with nobody waiting", () => {
  const spares = (scenario) => {
    const { machines, workload } = scenario;
    const width = (job) => (BASELINES.includes(scenario.policy.name) ? 1 : workload.jobs[job].processors);
    let [held, free, running] = [0, machines, 0];
    for (const { type, job, value, limit } of eventsOf(scenario)) {
      if (type === "job.queued" || type === "job.dispatched") held++;
      if (type === "job.allocated" || type === "work.started")
        [free, running] = [free - width(job), running + 1];
      if (type === "job.completed" || type === "work.stopped")
        [free, running] = [free + width(job), running - 1];
      if (type === "job.completed") held--;
      if (type !== "job.rejected") continue;
      expect(held > running || width(job) > free).toBe(true);
      expect(value).toBeGreaterThanOrEqual(limit);
    }
  };
  const names = fc.oneof(batchNames, fc.constantFrom(...BASELINES));
  fc.assert(fc.property(batchScenario(shedding(names, fc.constant("priced"))), spares));
});

test("a shedder decides by what has happened, and under a batch policy by requests alone", () => {
  const isBlind = (scenario, cut) => {
    const jobs = scenario.workload.jobs.map((job) => ({ ...job, requested: 20 }));
    const kept = jobs.slice(0, cut + 1).map((job, i) => (i === cut ? { ...job, size: 20 } : job));
    const rejected = (list) =>
      ofType(eventsOf({ ...scenario, workload: { jobs: list } }), "job.rejected")
        .filter(({ job }) => job <= cut)
        .map(({ job, value }) => [job, value]);
    expect(rejected(kept)).toEqual(rejected(jobs));
  };
  fc.assert(fc.property(batchScenario(shedding(batchNames)), fc.nat(30), isBlind), { numRuns: 50 });
});

test("priced leaves a calm cluster alone, and more than halves the others' wait in a busy one", () => {
  const calm = eventsOf(
    stream({ name: "least-work", shed: "priced" }, 0.1, { distribution: "exponential", mean: 10 }),
  );
  expect(ofType(calm, "job.rejected")).toEqual([]);
  expect(
    waitRatio(stream("least-work", 0.9, HEAVY), "least-work", "shed=priced:budget=0.05:workBudget=0.1"),
  ).toBeLessThan(0.5);
});

test.each([
  ["all tie", 7, 7],
  ["tie at the threshold", { distribution: "choice", values: [1, 5, 9], shares: [70, 28, 2] }, 5],
  ["never tie", { distribution: "uniform", min: 0, max: 10 }, 6],
])("largest spends its budget on the largest when sizes %s", (_, size, least) => {
  const events = eventsOf(stream({ name: "least-work", shed: "largest", budget: 0.05 }, 0.5, size));
  const sizes = ofType(events, "job.rejected").map(({ size }) => size / 1e6);
  expect(sizes.length).toBeGreaterThan(0.047 * 6000);
  expect(Math.min(...sizes.slice(5))).toBeGreaterThanOrEqual(least);
  // The ties, of which about a tenth can go, must leave room for most of what is larger still.
  const largest = ofType(events, "job.arrived").filter(({ size }) => size === 9e6);
  expect(sizes.filter((size) => size === 9).length).toBeGreaterThanOrEqual(0.75 * largest.length);
});

test("on the KTH log priced cuts the wait of the jobs that it keeps", async (context) => {
  const input = await load(needTrace(context, "KTH-SP2.swf.gz"));
  expect(waitRatio(input, "easy", "shed=priced:budget=0.05:workBudget=0.1")).toBeLessThan(0.6);
});
