import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/base/random.ts";
import { load } from "../../src/index.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { siteScenario } from "../support/arbitrary-site.ts";
import { logSpace } from "../support/logs.ts";
import { naiveSite } from "../support/naive-site.ts";
import { eventsOf, ofType, rowsOf } from "../support/runs.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

function fatesOf(events) {
  const fates = ofType(events, "job.arrived").map(() => ({}));
  for (const { job, time } of ofType(events, "job.allocated")) fates[job].start = time;
  for (const { job, time, reason = "completed" } of ofType(events, "job.completed", "job.rejected"))
    Object.assign(fates[job], { fate: reason, end: time });
  return fates;
}

const startsOf = (scenario, options) => fatesOf(eventsOf(scenario, options)).map(({ start }) => start);
const scenarioOf = (jobs, more) => ({
  machines: 4,
  resolution: 1,
  policy: "easy",
  workload: { jobs },
  ...more,
});

test.for([1, 2, 3, 4, 5, 6])("reference case site-%i matches job for job, at any resolution", (number) => {
  const scenario = JSON.parse(fixture(`site-${number}.json`));
  const expected = new Map(rowsOf(fixture(`site-${number}.starts.csv`)).map(({ id, start }) => [id, +start]));
  for (const ticks of [1, 1e6]) {
    const events = eventsOf({ ...scenario, resolution: 1 / ticks });
    const fates = fatesOf(events);
    const starts = ofType(events, "job.arrived").map(({ id, job }) => [id, fates[job].start / ticks]);
    expect(new Map(starts)).toEqual(expected);
  }
});

test("the engine agrees with the naive version", () => {
  fc.assert(
    fc.property(siteScenario, (scenario) => {
      const { holds } = scenario.site;
      const random = seededRandom(1, "holds");
      const drawn = scenario.workload.jobs.map(() => holds[Math.floor(random() * holds.length)] ?? 0);
      expect(fatesOf(eventsOf(scenario))).toEqual(naiveSite(scenario, drawn));
    }),
  );
});

test("a job draws the same hold whichever jobs before it are too wide, from its input or from a log", async () => {
  const jobs = [4, 1, 3, 3, 1, 4, 2, 1, 1].map((processors, i) => ({
    id: `j${i}`,
    release: 100 * i,
    size: 1,
    processors,
  }));
  const holds = Array.from({ length: 50 }, (_, i) => i + 1);
  const scenario = { machines: 4, policy: { name: "easy" }, site: { holds }, workload: { jobs } };
  const joinsOf = (source, machines) =>
    ofType(eventsOf(source, { settings: { machines } }), "job.queued")
      .filter(({ processors }) => processors === 1)
      .map(({ joins }) => joins);
  const log = await load(logSpace().record({ ...scenario, machines: 3 }));
  for (const source of [scenario, log])
    for (const machines of [3, 2, 1]) expect(joinsOf(source, machines)).toEqual(joinsOf(scenario, 4));
  expect(eventsOf(log)).toEqual(eventsOf({ ...scenario, machines: 3 }));
});

test("with an empty site, every event is as it is with none", () => {
  const honoured = batchScenario().filter(({ policy }) => policy.name !== "conservative");
  const shedder = fc.constantFrom({}, { shed: "priced", budget: 0.3 }, { shed: "largest", budget: 0.3 });
  fc.assert(
    fc.property(honoured, shedder, (plain, shed) => {
      const scenario = { ...plain, policy: { ...plain.policy, ...shed } };
      expect(eventsOf({ ...scenario, site: {} }).slice(1)).toEqual(eventsOf(scenario).slice(1));
    }),
  );
});

test("with hundreds of distinct expected ends, an empty site still changes nothing", () => {
  const generate = {
    count: 3000,
    arrivals: { process: "poisson", load: 1.2 },
    size: { distribution: "exponential", mean: 100 },
    processors: { distribution: "choice", values: [1, 150, 400], shares: [400, 1, 1] },
    requested: { factor: { distribution: "uniform", min: 1, max: 4 } },
  };
  const scenario = { machines: 600, policy: "easy", workload: { generate } };
  const decisions = (more) => ofType(eventsOf({ ...scenario, ...more }), "job.reserved", "job.allocated");
  expect(JSON.stringify(decisions({ site: {} }))).toBe(JSON.stringify(decisions({})));
});

test("a held job's log says when it joins, and a reservation gives the extra GPUs", () => {
  const jobs = [
    { release: 0, size: 5, gpus: 2 },
    { release: 0, size: 5, gpus: 2, eligible: 2 },
  ];
  const events = eventsOf(scenarioOf(jobs, { gpus: 3 }));
  expect(ofType(events, "job.queued").map(({ joins }) => joins)).toEqual([undefined, 2]);
  expect(ofType(events, "job.reserved")).toMatchObject([
    { time: 2, job: 1, start: 5, extra: 3, extraGpus: 1 },
  ]);
});

test("a rule may outlast the clock, unless a job must wait for its end", () => {
  const jobs = [0, 0].map((release) => ({ release, size: 5 }));
  expect(startsOf(scenarioOf(jobs, { site: { limits: [{ user: "*", jobs: 1, to: 1e18 }] } }))).toEqual([
    0, 5,
  ]);
  expect(() => startsOf(scenarioOf(jobs, { site: { maintenance: [{ to: 1e18 }] } }))).toThrow(/more ticks/);
});

test("a limit spans partitions, so an end in one starts a job in another", () => {
  const jobs = ["a", "b"].map((machines) => ({ release: 0, size: 5, user: "u", machines }));
  const groups = ["a", "b"].map((name) => ({ name, count: 2 }));
  const site = { limits: [{ user: "u", jobs: 1 }] };
  expect(startsOf(scenarioOf(jobs, { machines: undefined, groups, site }))).toEqual([0, 5]);
});

describe("a scheduler of one's own", () => {
  const inOrder = {
    name: "in order",
    schedule(queue, { processors, free, freeGpus }) {
      const next = queue.find(({ isBlocked }) => !isBlocked);
      return next && Math.min(next.processors, processors) <= free && next.gpus <= freeGpus ? [next] : [];
    },
  };
  const everything = { name: "everything", schedule: (queue) => queue };
  const job = { release: 0, size: 5, user: "u", queue: "long", gpus: 1 };

  test("sees enough to keep to GPUs, maintenance and capacity as fcfs does", () => {
    const oneByOne = scenarioOf(
      [0, 1, 2, 3].map((release) => ({ ...job, release, user: `u${release % 2}` })),
      {
        gpus: 1,
        site: { maintenance: [{ from: 7, to: 9 }], capacity: [{ from: 13, to: 20, processors: 0 }] },
      },
    );
    expect(startsOf(oneByOne, { policy: inOrder })).toEqual([0, 9, 20, 25]);
    expect(startsOf(oneByOne, { policy: "fcfs" })).toEqual([0, 9, 20, 25]);
  });

  test("sees a job's queue, GPUs and joining time", () => {
    const seen = [];
    const watcher = {
      name: "watcher",
      schedule: (queue) => seen.push(...queue.map((one) => ({ ...one }))) && queue,
    };
    startsOf(scenarioOf([{ ...job, eligible: 3 }]), { policy: watcher });
    expect(seen).toMatchObject([{ queue: "long", gpus: 1, eligible: 3, isBlocked: false }]);
  });

  test("cannot break a limit, even if it ignores them", () => {
    const site = { limits: [{ user: "*", jobs: 2 }] };
    expect(startsOf(scenarioOf([job, job, job], { site }), { policy: everything })).toEqual([0, 0, 5]);
  });

  test("may not take more GPUs than are free", () => {
    expect(() => startsOf(scenarioOf([job, job], { gpus: 1 }), { policy: everything })).toThrow(
      /0 of the 1 GPUs/,
    );
  });
});
