import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { adviseOn } from "../../src/studies/advise/advise.ts";
import { findCount } from "../../src/studies/advise/search.ts";
import { eventsOf, jobRows, ofType, story, summaryOf } from "../support/runs.ts";
import { advise, BUSY, listed } from "./comparisons.ts";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const waitsOf = (events, ids) => jobRows(events).flatMap(({ id, wait }) => (ids.has(id) ? Number(wait) : []));
const arrivals = (events) =>
  ofType(events, "job.arrived").map(({ time, size, processors }) => [time, size, processors]);

test("a search ends on a count that meets the limit and one below that does not, however the figure wanders", async () => {
  const figures = fc.array(fc.constantFrom(0, 1, 2, 5, 9, Infinity), { minLength: 1, maxLength: 80 });
  await fc.assert(
    fc.asyncProperty(figures, fc.nat(), fc.constantFrom(0, 2), async (values, start, limit) => {
      const measure = async (count) => values[count - 1];
      const [from, most] = [1 + (start % values.length), values.length];
      const { meets, misses } = await findCount({ measure, limit, from, most });
      expect(misses.count).toBe(meets ? meets.count - 1 : most);
      expect(values[misses.count - 1] ?? Infinity).toBeGreaterThan(limit);
      if (meets) expect(values[meets.count - 1]).toBeLessThanOrEqual(limit);
    }),
  );
});

test("an answer is never above a count that is known to meet the limit", async () => {
  const measure = async (count) => (count === 41 || count > 46 ? 1 : 9);
  const search = (known) => findCount({ measure, limit: 2, from: 40, most: 99, known });
  expect([(await search([40])).meets.count, (await search([40, 41, 45, 50])).meets.count]).toEqual([47, 41]);
});

test("a smooth figure takes few runs, even among thousands of machines", async () => {
  const tried = [];
  const measure = async (count) => Math.exp(-tried[tried.push(count) - 1] / 500);
  const { meets } = await findCount({ measure, limit: Math.exp(-19.999), from: 8192, most: 1e5 });
  expect(meets.count).toBe(10_000);
  expect(tried.length).toBeLessThanOrEqual(6);
});

describe("on a generated batch cluster", async () => {
  const advice = await advise(BUSY, { budgets: [0.05, 0.02], target: "wait.p95=20min" });
  const run = (policy, settings) => eventsOf(BUSY, { settings: { policy, ...settings } });
  const unshed = run(advice.policy);

  test("each row is a run of its label, against the same jobs with no shedding", async () => {
    expect(advice).toMatchObject({ policy: "easy", machines: 16, record: null, featured: 1 });
    for (const option of advice.options) {
      const events = run(option.policy);
      const { wait, rejected } = await summaryOf(events);
      expect(option).toMatchObject({ wait, rejected });
      const kept = new Set(jobRows(events).flatMap(({ id, reason }) => (reason ? [] : id)));
      expect(option.waitUnshed.mean).toBeCloseTo(mean(waitsOf(unshed, kept)), 6);
      expect(option.waitUnshed.mean).not.toBeCloseTo(advice.unshed.wait.mean, 1);
    }
  });

  test("the added machines give those jobs the same wait, and one fewer do not", () => {
    const { policy, wait, equivalent } = advice.options[1];
    const kept = new Set(jobRows(run(policy)).flatMap(({ id, reason }) => (reason ? [] : id)));
    const on = (machines) => run(advice.policy, { ...equivalent.settings, machines });
    expect(arrivals(on(equivalent.machines))).toEqual(arrivals(unshed));
    expect(mean(waitsOf(on(equivalent.machines), kept))).toBeLessThanOrEqual(wait.mean);
    expect(mean(waitsOf(on(equivalent.machines - 1), kept))).toBeGreaterThan(wait.mean);
  });

  test("each count meets the target, and one fewer does not", async () => {
    const { target } = advice;
    for (const { policy = advice.policy, machines, settings, value, valueWithOneFewer } of [
      target,
      target.withShedding,
    ]) {
      const p95 = async (count) => (await summaryOf(run(policy, { ...settings, machines: count }))).wait.p95;
      expect([await p95(machines), await p95(machines - 1)]).toEqual([value, valueWithOneFewer]);
      expect([value <= 1200, valueWithOneFewer <= 1200]).toEqual([true, false]);
    }
  });
});

test("stages keep their jobs on another cluster, under a load for the whole scenario too", async () => {
  const stage = (arrivals) => ({ count: 20, arrivals: { process: "poisson", ...arrivals }, size: 5 });
  const scenario = {
    machines: 2,
    load: 1.5,
    workload: { generate: [stage({ load: 0.5 }), stage({ rate: 1 })] },
  };
  const { target } = await advise(scenario, { budgets: [0.05], target: "wait.max=0" });
  expect(target.machines).toBeGreaterThan(2);
  expect(arrivals(eventsOf(scenario, { settings: target.settings }))).toEqual(arrivals(eventsOf(scenario)));
});

test("partitions that were sized by their widest jobs grow in those proportions", async () => {
  const jobs = [0, 0, 0, 0].map((release, i) => ({
    release,
    size: 10,
    processors: 3,
    machines: i < 3 ? "big" : "small",
  }));
  const groups = [
    { name: "big", count: 1 },
    { name: "small", count: 9 },
  ];
  const scenario = {
    groups,
    load: 9,
    workload: { jobs: [...jobs, { release: 10, size: 1, machines: "small" }] },
  };
  const { machines, target } = await advise(scenario, { target: "wait.max=0" });
  expect(machines).toBe(6);
  expect(target.settings.groups.map(({ count }) => count)).toEqual([9, 8]);
});

test("a target is never met by making the cluster too small for a job", async () => {
  const { target } = await advise(listed(8, { processors: 5 }, {}), { target: "wait.mean=1000" });
  expect(target).toMatchObject({ machines: 5, valueWithOneFewer: null, withShedding: { machines: 5 } });
});

test.each([
  ["flow.max=9", listed(2, {}), "10 even if no job waits"],
  ["slowdown.mean=0.5", listed(2, {}), "never below 1"],
  ["wait.max=1", listed(2, { machines: [0] }, { machines: [0] }), "tied to particular"],
])("%s cannot be met, and the advice says why", async (target, scenario, reason) => {
  const advice = await advise(scenario, { target });
  expect(advice.target).toMatchObject({ machines: null, reason: expect.stringContaining(reason) });
});

test.each([
  ["wide jobs", listed(4, { processors: 2 }), "easy"],
  ["recorded starts", listed(4, { recordedStart: 0 }), "easy"],
  ["a recorded job on one machine", listed(4, { recordedStart: 0, machines: [1] }), "least-work"],
  ["plain jobs", listed(4, {}), "least-work"],
  [
    "a policy of its own",
    { ...listed(4, {}), policy: { name: "fcfs", order: "shortest" } },
    "fcfs:order=shortest",
  ],
  [
    "a policy that rejects",
    { ...listed(4, {}), policy: { name: "greedy", cap: 1, shed: "largest" } },
    "greedy:cap=null:shed=null",
  ],
])("an input with %s gets the model that fits", async (_, scenario, policy) => {
  expect((await advise(scenario, { budgets: [0.05] })).policy).toBe(policy);
});

test("the record is set against the simulated waits of the same jobs", async () => {
  const record = async (recordedStart) => (await advise(listed(1, {}, { recordedStart }, {}))).record;
  expect(await record(12)).toMatchObject({
    jobs: 1,
    recorded: { mean: 12 },
    simulated: { mean: 10 },
    farIn: null,
  });
  for (const start of [0, 6, 16]) expect((await record(start)).farIn).toBe("mean");
});

test("a record is no check on a cluster of another size", async () => {
  const resized = async (machines) =>
    (await advise(listed(1, { recordedStart: 0 }), { settings: { machines } })).record.isResized;
  expect([await resized(1), await resized(2)]).toEqual([false, true]);
});

test.each([
  [{ target: "wait.p99" }, "wait.p99=4h"],
  [{ target: "wait.p9=4" }, "Did you mean"],
  [{ target: "wait.p99=4h" }, "times have none"],
  [{ target: "slowdown.mean=4h" }, "plain number"],
  [{ price: 1 }, "times have no unit"],
  [{ price: -1 }, "cannot be -1"],
  [{ budgets: [5] }, "write 0.05"],
  [{ budgets: [0.1], workBudgets: [0.1, 0.2] }, "pair up"],
  [{ policy: { spec: "b" } }, "b rejects jobs"],
  [{ policy: { spec: "easy:cap=3" } }, "cap rejects jobs"],
  [{ policy: { spec: "recorded" } }, "what would have happened"],
  [
    { policy: { spec: "mine", makePolicy: () => ({ name: "mine", dispatch: () => 0, reject: () => true }) } },
    "this one rejects",
  ],
])("%j is refused", async (options, message) => {
  await expect(adviseOn(await load(story("a", [[0, 1]])), options)).rejects.toThrow(message);
});
