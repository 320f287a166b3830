import fc from "fast-check";
import { expect, test } from "vitest";
import { compare, lowerBound } from "../../src/index.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { validateScenario } from "../../src/scenario/validate.ts";
import { allBounds } from "../../src/studies/bounds/linear-program.ts";
import { bestOf, cheapBounds } from "../../src/studies/bounds/lower-bound.ts";
import { Program } from "../../src/studies/bounds/program.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { imperfect, scenarios } from "../support/arbitrary-scenarios.ts";
import { eventsOf, story, summaryOf } from "../support/runs.ts";
import { optimum } from "./brute-force.ts";

/** Bounds and summaries are rounded to twelve digits. */
const ROUNDING = 1 + 1e-11;
const runOf = (scenario) => prepare({ scenario: validateScenario(scenario) });

/** An instance small enough for brute force: its scenario, and its optimum. */
function tiny({
  most = 3,
  weights = [1, 1, 2, 7, 0.25, 0],
  norms = [1, 1, 1.5, 2, 3, 64],
  largest = 4,
  least = 1,
} = {}) {
  const speeds = fc.array(fc.constantFrom(1, 1, 1, 0.7, 1.7, 3), { minLength: 1, maxLength: most });
  return speeds.chain((speeds) => {
    const machines = fc.subarray([...speeds.keys()], { minLength: 1 });
    const job = fc.record({
      release: fc.nat(6),
      size: fc.integer({ min: least, max: largest }),
      weight: fc.constantFrom(...weights),
      machines,
    });
    const outage = fc
      .tuple(machines, fc.nat(8), fc.integer({ min: 1, max: 5 }))
      .map(([machines, from, length]) => ({ machines, from, to: from + length }));
    return fc.record({
      groups: fc.constant(speeds.map((speed, i) => ({ name: `m${i}`, count: 1, speed }))),
      outages: fc.array(outage, { maxLength: 2 }),
      norm: fc.constantFrom(...norms),
      resolution: fc.constant(1),
      workload: fc.record({ jobs: fc.array(job, { minLength: 1, maxLength: 5, size: "max" }) }),
    });
  });
}

function optimumOf({ groups, outages, norm, workload }) {
  const machines = groups.map(({ speed }, number) => ({
    speed,
    isUp: (time) =>
      !outages.some(({ machines, from, to }) => machines.includes(number) && from <= time && time < to),
  }));
  return optimum(machines, workload.jobs, norm);
}

test("no bound is above the optimum, whatever the weights, norm, eligible sets, speeds and outages", async () => {
  await fc.assert(
    fc.asyncProperty(tiny(), async (scenario) => {
      const run = runOf(scenario);
      const bounds = [...Object.values(await allBounds(run)), bestOf(cheapBounds(run, 2))];
      expect(Math.min(...bounds)).toBeGreaterThanOrEqual(0);
      expect(Math.max(...bounds)).toBeLessThanOrEqual(optimumOf(scenario) * ROUNDING);
    }),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  );
});

test.each([
  ["under norm 1", { norms: [1] }],
  ["under any norm, when sizes are equal", { least: 3, largest: 3 }],
])("on one machine with equal weights the pooled bound is the optimum %s", (_, shape) => {
  fc.assert(
    fc.property(tiny({ most: 1, weights: [2], ...shape }), (scenario) => {
      expect(cheapBounds(runOf(scenario)).pooled / optimumOf(scenario)).toBeCloseTo(1, 10);
    }),
  );
});

test("on average the cheap bounds reach 95% of tiny optima, and the linear program adds to that", async () => {
  const instances = fc.sample(tiny({ weights: [1, 2, 7] }), { numRuns: 100, seed: 1 });
  let [cheap, all] = [0, 0];
  for (const scenario of instances) {
    const bounds = await allBounds(runOf(scenario));
    const best = optimumOf(scenario);
    cheap += bounds.groups / best / instances.length;
    all += bestOf(bounds) / best / instances.length;
  }
  expect(cheap).toBeGreaterThan(0.95);
  expect(all).toBeGreaterThan(cheap + 0.001);
});

test("no policy that rejects nothing beats the bound on larger instances, with many weights", async () => {
  const instances = fc.tuple(imperfect(scenarios(fc.constant("a"))), fc.constantFrom(1, 0.001));
  await fc.assert(
    fc.asyncProperty(instances, async ([{ workload, ...scenario }, resolution]) => {
      const jobs = workload.jobs.map((job, i) => ({ ...job, weight: job.weight * (1 + (i % 13) / 7) }));
      const greedy = { ...scenario, resolution, policy: "greedy", workload: { jobs } };
      const { flow } = await summaryOf(eventsOf(greedy));
      expect(bestOf(cheapBounds(runOf(greedy)))).toBeLessThanOrEqual(flow.norm * ROUNDING);
    }),
  );
});

test("a service time that rounds down does not lift the bound above a real schedule", async () => {
  // Each takes 1 tick, where size over speed is 1.33.
  const fast = { machines: undefined, groups: [{ name: "fast", count: 1, speed: 3 }] };
  expect(await lowerBound(story("a", new Array(3).fill([0, 4]), fast))).toBe(1 + 2 + 3);
});

test("jobs confined to a few machines are bounded by those alone", () => {
  const confined = [[0], [0], [0], [0]].map((machines) => [0, 10, 1, machines]);
  expect(cheapBounds(runOf(story("a", [...confined, [0, 10]], { machines: 50 })))).toEqual({
    sizes: 50,
    pooled: 50,
    groups: 10 + 20 + 30 + 40 + 10,
  });
});

test("jobs with different eligible sets inside one group are pooled on that group", () => {
  const groups = [
    { name: "few", count: 2 },
    { name: "many", count: 48 },
  ];
  const jobs = [[0, 1], [0, 1], [0, 1], [0, 1], [0], [1]].map((machines) => [0, 10, 1, machines]);
  const { groups: bound } = cheapBounds(
    runOf(story("a", [...jobs, [0, 10]], { machines: undefined, groups })),
  );
  // Six jobs on two machines take 2·(10 + 20 + 30).
  expect(bound).toBe(120 + 10);
});

/** Twelve jobs on three machines, though no job or group names those three. They take 3·(10 + 20 + 30 + 40). */
const crowdOn = (a, b, c) =>
  [
    [a, b],
    [b, c],
    [a, c],
  ].flatMap((machines) => new Array(4).fill([0, 10, 1, machines]));

test("the hottest machines are found and pooled, and the linear program sees every crowd", async () => {
  const one = story("a", [...crowdOn(3, 9, 20), [0, 10], [0, 10, 1, [9, 30]]], { machines: 40 });
  expect(await lowerBound(one)).toBe(300 + 20);
  const two = story(
    "a",
    [...crowdOn(0, 1, 2), ...crowdOn(0, 1, 2), ...crowdOn(5, 6, 7), [0, 10, 1, [7, 8, 9]]],
    { machines: 40 },
  );
  const best = 3 * 360 + 300 + 10;
  expect(await lowerBound(two)).toBeLessThan(0.97 * best);
  expect((await lowerBound(two, { lp: true })) / best).toBeCloseTo(1, 2);
});

test("bounds hold at the ends of the ranges of weight, size, norm and time", async () => {
  const jobs = [
    [1.7e9, 1e-6, 1e18],
    [1.7e9, 1e8, 1e-18],
    [1.7e9 + 1, 3, 1],
    [1.7e9 + 1e8, 1e-6, 1],
  ];
  for (const norm of [1, 1.0001, 2, 64]) {
    const scenario = story("a", jobs, { resolution: 1e-6, norm });
    const { bounds, results } = await compare(scenario, ["greedy"], { lp: true });
    for (const bound of Object.values(bounds)) {
      expect(bound / results[0].flow.norm).toBeGreaterThan(0.9);
      expect(bound / results[0].flow.norm).toBeLessThanOrEqual(ROUNDING);
    }
  }
});

test("no jobs, or none with any weight, have a bound of 0", async () => {
  for (const jobs of [[], [[0, 5, 0]]]) expect(await lowerBound(story("a", jobs), { lp: true })).toBe(0);
});

test("the linear program takes 1,000 jobs and 1,000 machines, and no more", async () => {
  const bound = (jobs, machines) =>
    lowerBound(
      story(
        "a",
        Array.from({ length: jobs }, (_, i) => [2 * i, 1]),
        { machines },
      ),
      { lp: true },
    );
  expect(await bound(1000, 1)).toBe(1000);
  expect(await bound(1, 1000)).toBe(1);
  await expect(bound(1001, 1)).rejects.toThrow("at most 1,000 jobs");
  await expect(bound(1, 1001)).rejects.toThrow("1,000 machines");
});

test("the linear program refuses too many variables", async () => {
  const crowd = Array.from({ length: 900 }, (_, i) => [i, 50]);
  await expect(lowerBound(story("a", crowd), { lp: true })).rejects.toThrow("100,000 variables");
});

test("the linear program stops at its time limit, and gives no figure", async () => {
  const run = runOf(
    story(
      "a",
      Array.from({ length: 40 }, (_, i) => [i, 9]),
      { machines: 2 },
    ),
  );
  await expect(allBounds(run, 1e-6)).rejects.toThrow(/not solved within .* s, which is the limit/);
});

test("a program with no solution is an error", async () => {
  const program = new Program();
  program.addColumn(1, 1, [[program.addRow(-2), -1]]);
  await expect(program.leastCost(10)).rejects.toThrow("ended with the status infeasible");
});

test("under a batch policy the bounds count processors", async () => {
  const jobs = new Array(3).fill({ release: 0, size: 10, processors: 4 });
  const under = (policy) => allBounds(runOf({ machines: 4, resolution: 1, policy, workload: { jobs } }));
  const batch = await under("easy");
  expect(batch).toMatchObject({ sizes: 30, pooled: 10 + 20 + 30 });
  expect(batch.linearProgram).toBeGreaterThan(40);
  expect(bestOf(await under("greedy"))).toBe(30);
});

test("the library's bound for a batch scenario counts processors, and leaves out the jobs that cannot run", async () => {
  const jobs = [10, 10, 100].map((size) => ({ release: 0, size, processors: size > 10 ? 5 : 2 }));
  for (const policy of ["easy", "custom-batch"])
    expect(await lowerBound({ machines: 2, policy, workload: { jobs } })).toBe(10 + 20);
});

test("no batch policy that rejects nothing beats the bounds", async () => {
  const policy = fc.constantFrom({ name: "easy", order: "shortest", times: "exact" }, "conservative");
  await fc.assert(
    fc.asyncProperty(batchScenario(policy), fc.constantFrom(1, 2), async ({ workload, ...rest }, norm) => {
      const scenario = { ...rest, norm, workload: { jobs: workload.jobs.slice(0, 8) } };
      const { flow } = await summaryOf(eventsOf(scenario));
      expect(bestOf(await allBounds(runOf(scenario)))).toBeLessThanOrEqual(flow.norm * ROUNDING);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 2 },
  );
});
