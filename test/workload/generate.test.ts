import { describe, expect, test } from "vitest";
import { listMachines } from "../../machines/machine-set.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { validateScenario } from "../../src/scenario/validate.ts";

const STAGE = { count: 40_000, arrivals: { process: "poisson", rate: 2 }, size: 1 };

function jobsOf(stages, more = { machines: 10 }) {
  const generate = [stages].flat().map((stage) => ({ ...STAGE, ...stage }));
  return [...prepare({ scenario: validateScenario({ ...more, workload: { generate } }) }).workload.jobs()];
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const share = (jobs, test) => jobs.filter(test).length / jobs.length;
const gapsOf = (jobs) => jobs.slice(1).map((job, i) => job.release - jobs[i].release);
const variation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) / mean(values) ** 2 - 1);
const expectNear = (actual, expected, within = 0.05) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(within);

describe("arrivals", () => {
  test.each([
    { process: "poisson" },
    { process: "periodic" },
    { process: "bursty" },
    { process: "daily", period: 99 },
  ])("$process keeps its rate, or its load", (process) => {
    expectNear(mean(gapsOf(jobsOf({ arrivals: { ...process, rate: 2 } }))), 0.5);
    expectNear(mean(gapsOf(jobsOf({ arrivals: { ...process, load: 0.8 }, size: 4 }))), 0.5);
  });

  test("periodic gaps are even, Poisson gaps vary as much as their mean, and bursty gaps far more", () => {
    const gaps = (process) => gapsOf(jobsOf({ arrivals: { process, rate: 2 } }));
    expect(new Set(gaps("periodic"))).toEqual(new Set([0.5]));
    expectNear(variation(gaps("poisson")), 1);
    expect(variation(gaps("bursty"))).toBeGreaterThan(3);
  });

  test("a daily cycle peaks at midday, in the scenario's unit", () => {
    const jobs = jobsOf({ arrivals: { process: "daily", rate: 20 } }, { machines: 1, unit: "h" });
    expectNear(
      share(jobs, ({ release }) => release % 24 >= 6 && release % 24 < 18),
      0.5 + 0.8 / Math.PI,
      0.02,
    );
  });
});

test.each([
  [{ distribution: "fixed", value: 3 }, 3],
  [{ distribution: "uniform", min: 2, max: 6 }, 4],
  [{ distribution: "exponential", mean: 5 }, 5 * Math.LN2],
  [{ distribution: "log-normal", mean: 5, sigma: 1 }, 5 * Math.exp(-0.5)],
  [{ distribution: "bounded-pareto", min: 1, max: 100, shape: 1 }, 200 / 101],
  [{ distribution: "bounded-pareto", min: 2, max: 200, shape: 2 }, 2 * Math.SQRT2],
  [{ distribution: "choice", values: [1, 9], shares: [3, 1] }, 1],
])("sizes from %j have the right median, and offer the load asked for", (size, median) => {
  const jobs = jobsOf({ size, arrivals: { process: "periodic", load: 0.7 } });
  const sizes = jobs.map((job) => job.size).sort((a, b) => a - b);
  expectNear(sizes[sizes.length / 2], median);
  expectNear(mean(sizes) / mean(gapsOf(jobs)) / 10, 0.7);
  expect(sizes[0]).toBeGreaterThanOrEqual(size.min ?? 0);
  expect(sizes.at(-1)).toBeLessThanOrEqual(size.max ?? Infinity);
});

test("weights are drawn", () => {
  const jobs = jobsOf({ weight: { distribution: "choice", values: [0, 50], shares: [9, 1] } });
  expectNear(mean(jobs.map((job) => job.weight)), 5);
});

describe("eligibility", () => {
  const setsOf = (machines, more) => jobsOf({ machines }, more).map((job) => listMachines(job.machines));

  test("d at random are distinct and even", () => {
    const sets = setsOf({ random: 3 });
    expect(sets.every((set) => set.length === 3)).toBe(true);
    for (let machine = 0; machine < 10; machine++)
      expectNear(
        share(sets, (set) => set.includes(machine)),
        0.3,
      );
  });

  test("hot machines get their share of the draws", () => {
    const drawn = setsOf({ random: 2, hot: { count: 3, share: 0.7 } }).flat();
    expectNear(
      share(drawn, (machine) => machine < 3),
      0.7,
    );
  });

  test("groups get theirs", () => {
    const groups = [
      { name: "cpu", count: 4 },
      { name: "big gpu", count: 2 },
    ];
    const sets = setsOf({ groups: { cpu: 3, "big gpu": 1 } }, { groups }).map(String);
    expect(new Set(sets)).toEqual(new Set(["0,1,2,3", "4,5"]));
    expectNear(
      share(sets, (set) => set === "4,5"),
      0.25,
    );
  });

  test("more than the cluster has is an error", () => {
    expect(() => setsOf({ random: 11 })).toThrow("drawn for 11 machines, and the cluster has 10");
  });
});

test("stages follow one another, by count or by duration", () => {
  const periodic = (rate) => ({ process: "periodic", rate });
  const jobs = jobsOf([
    { count: 2, arrivals: periodic(1) },
    { count: undefined, duration: 5, arrivals: periodic(0.5), size: 2 },
    { count: 1, arrivals: periodic(1), size: 3 },
  ]);
  expect(jobs.map(({ id, release, size }) => `${id}: ${size} at ${release}`)).toEqual([
    "1: 1 at 0",
    "2: 1 at 1",
    "3: 2 at 2",
    "4: 2 at 4",
    "5: 2 at 6",
    "6: 3 at 7",
  ]);
});

test("a scenario's load scales the rates, and leaves the sizes as they were", () => {
  const stage = { size: { distribution: "exponential", mean: 3 } };
  const [plain, loaded] = [jobsOf(stage), jobsOf(stage, { machines: 10, load: 0.9 })];
  expectNear(mean(gapsOf(loaded)), 1 / 3);
  expect(loaded.map((job) => job.size)).toEqual(plain.map((job) => job.size));
});

test("neighbouring seeds give unrelated first draws", () => {
  const firsts = Array.from(
    { length: 400 },
    (_, seed) => jobsOf({ count: 1 }, { machines: 1, seed })[0].release,
  );
  expectNear(mean(firsts), 0.5, 0.15);
  expectNear(variation(firsts), 1, 0.15);
});
