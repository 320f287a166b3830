import { describe, expect, test } from "vitest";
import { simulateRun } from "../../src/engine/simulate.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { withSettings } from "../../src/scenario/settings.ts";
import { validateScenario } from "../../src/scenario/validate.ts";
import { defaultPolicies } from "../../src/studies/compare/candidates.ts";
import { withFit } from "../../src/studies/diagnose/fit.ts";
import { lowerLimits } from "../support/limits.ts";
import { logOf, logSpace } from "../support/logs.ts";
import { inputOf, nginxLog, served } from "../support/request-logs.ts";
import { eventsOf } from "../support/runs.ts";

const WEEK = 7 * 86_400;

const listed = (span, count = 200) => ({
  machines: 4,
  unit: "s",
  policy: "easy",
  workload: {
    jobs: Array.from({ length: count }, (_, i) => {
      const release = Math.round((i * span) / (count - 1));
      const details = { user: `u${i % 3}`, queue: `q${i % 2}`, eligible: release + 7 };
      return { release, size: i + 1, recordedStart: release + 9, ...details };
    }),
  },
});

const generated = (process = "poisson", end: object = { duration: 1000 }) => ({
  machines: 4,
  workload: {
    generate: { ...end, arrivals: { process, rate: 5 }, size: { distribution: "exponential", mean: 0.1 } },
  },
});

const inputFor = (scenario) => ({ scenario: validateScenario(scenario) });
const runOf = (scenario, demand?) => prepare(inputFor(scenario), { demand });
const jobsOf = (scenario, demand?) => [...runOf(scenario, demand).workload.jobs()];
const within = (jobs, from, to) => jobs.filter(({ release }) => from <= release && release < to);

describe.for([
  ["a long trace", listed(10 * WEEK)],
  ["a short trace", listed(1000)],
  ["Poisson arrivals", generated()],
  ["a stage with a count", generated("poisson", { count: 5000 })],
])("%s", ([, scenario]) => {
  test("has the factor times as many jobs, in order, with distinct ids and over the same span", () => {
    const own = jobsOf(scenario);
    for (const factor of [0.5, 1.3, 3.7]) {
      const jobs = jobsOf(scenario, factor);
      expect(jobs.length / own.length / factor).toBeCloseTo(1, 1);
      expect(new Set(jobs.map(({ id }) => id)).size).toBe(jobs.length);
      expect(jobs.every(({ release }, i) => release >= (jobs[i - 1]?.release ?? 0))).toBe(true);
      expect(jobs.at(-1).release / own.at(-1).release).toBeCloseTo(1, 1);
    }
  });

  test("keeps the jobs of a smaller factor among those of a larger one", () => {
    const sets = [0.4, 0.9, 1, 1.3, 2, 2.5].map(
      (factor) =>
        new Set(jobsOf(scenario, factor).map(({ id, release, size }) => `${id} ${release} ${size}`)),
    );
    for (const [i, larger] of sets.slice(1).entries())
      expect([...sets[i]].filter((job) => !larger.has(job))).toEqual([]);
  });

  test("is the same run under a factor of 1", () => {
    expect(runOf(scenario, 1).setup).toEqual(runOf(scenario).setup);
    expect(runOf(scenario, 1).notices).toEqual(runOf(scenario).notices);
    expect(runOf(scenario, 1.3).setup.id).not.toBe(runOf(scenario).setup.id);
  });
});

test.for([
  ["whole weeks", 10 * WEEK, (shift) => shift !== 0 && shift % WEEK === 0],
  ["a small share of a short trace", 2 * WEEK, (shift) => Math.abs(shift) <= 0.03 * 2 * WEEK],
])("a copy is its job, moved by %s", ([, span, isAllowed]) => {
  const own = jobsOf(listed(span));
  const copies = jobsOf(listed(span), 2.3).filter(({ id }) => id.includes("~"));
  expect(copies).toHaveLength(260);
  for (const { id, release, size, details } of copies) {
    const job = own[Number.parseInt(id, 10) - 1];
    expect(isAllowed(release - job.release) && release >= 0 && release <= span).toBe(true);
    expect([size, details.user, details.queue]).toEqual([job.size, job.details.user, job.details.queue]);
    expect(details.eligible - release).toBeCloseTo(7);
    expect(details.recordedStart).toBeUndefined();
  }
});

test("periodic arrivals stay evenly spaced", () => {
  const releases = jobsOf(generated("periodic", { duration: 1 }), 1.6).map(({ release }) => release);
  expect(releases).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map((n) => n / 8));
});

test.for([
  ["listed", listed(1000, 2000)],
  ["generated", generated()],
])("a spike multiplies the %s jobs of its window, and leaves the rest", ([, scenario]) => {
  const [own, spiked] = [jobsOf(scenario), jobsOf(scenario, "4:from=+5min:to=500")];
  expect(within(spiked, 300, 500).length / within(own, 300, 500).length / 4).toBeCloseTo(1, 1);
  const outside = (jobs) => [...within(jobs, 0, 300), ...within(jobs, 500, 2000)].map(({ id }) => id);
  expect(outside(spiked)).toEqual(outside(own));
});

test("a flag's factor keeps the scenario's spike, and its window may have dates", () => {
  const spike = { factor: 3, from: 1, to: 2 };
  const scenario = validateScenario({ ...generated(), demand: [2, spike] });
  expect(withSettings(scenario, { demand: 1.3 }).demand).toEqual([spike, 1.3]);
  expect(withSettings(scenario, { demand: "1.5 4:from=2024-03-01 09:30:to=+90" }).demand).toEqual([
    { factor: 4, from: "2024-03-01 09:30", to: "+90" },
    1.5,
  ]);
});

test("notices say that jobs were dropped, and that a window is empty", () => {
  expect(runOf(listed(1000), 0.7).notices.join()).toMatch(/140 jobs of the input's 200.*dropped/);
  expect(runOf(listed(1000), "2:from=5000").notices.join()).toMatch(/No job arrives in the window/);
});

test.for([
  ["lots", /"lots" is not a demand/],
  [0, /demand/],
  ["2:from=9:to=3", /does not end after it starts/],
  ["2:form=9", /form/],
  [1e9, /more than 100,/],
])("a demand of %s is refused", ([demand, message]) => {
  expect(() => runOf(listed(1000), demand)).toThrow(message);
});

test("a factor may reach the limit on jobs, and not pass it", () => {
  lowerLimits({ jobs: 400 });
  expect(jobsOf(listed(1000), 2)).toHaveLength(400);
  expect(() => runOf(listed(1000), 2.01)).toThrow(/makes 402 jobs, and the limit is 400/);
  expect(() => runOf(generated(), 2)).toThrow(/the limit is 400/);
});

test("recorded refuses another demand, and compare leaves it out", async () => {
  const input = await loadInput(logSpace().record(listed(1000)), {});
  expect(() => prepare(input, { policy: "recorded", demand: 1.3 })).toThrow(/record knows nothing/);
  expect(defaultPolicies(input)).toContain("recorded");
  expect(defaultPolicies(input, { demand: 1.3 })).not.toContain("recorded");
});

test("a log reruns as it is, and more demand on it still gives distinct ids", async () => {
  const scenario = { ...listed(1000), demand: 1.5 };
  const input = await loadInput(logSpace().record(scenario), {});
  const events = [];
  await simulateRun(prepare(input)).forEach((event) => void events.push(event));
  expect(logOf(events).equals(logOf(eventsOf(scenario)))).toBe(true);
  expect(new Set([...prepare(input, { demand: 2 }).workload.jobs()].map(({ id }) => id)).size).toBe(600);
});

test("a site is fitted to the record as it is, and the demand is then applied", async () => {
  const plain = await withFit(inputFor(listed(1000, 20)), {}, {});
  const grown = await withFit(inputFor({ ...listed(1000, 20), demand: 2 }), {}, {});
  expect(grown.input.scenario.site).toEqual(plain.input.scenario.site);
  expect(prepare(grown.input).workload.demand.jobs).toBe(40);
});

test("a request log's waits are taken off its sizes before it is copied", async () => {
  const input = await inputOf(nginxLog(served({})));
  const [own, doubled] = [1, 2].map((demand) => prepare(input, { policy: "shared-queue", demand }));
  expect(own.workload.demand.work).toBeLessThan(input.trace.demand.work);
  expect(doubled.workload.demand.work).toBeCloseTo(2 * own.workload.demand.work);
  expect(doubled.setup.slots).toBe(own.setup.slots);
});
