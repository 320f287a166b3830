import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Rules } from "../../machines/dispatchers/phases/rules.ts";
import { PHASE_ENDINGS } from "../../machines/events.ts";
import { InvariantChecker } from "../../src/analysis/invariants/checker.ts";
import { shrink } from "../../src/index.ts";
import { batchStory } from "../machines/batch/support.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { siteScenario } from "../support/arbitrary-site.ts";
import { anyScenario, runsAt } from "../support/logs.ts";
import { eventsOf, ofType, story } from "../support/runs.ts";

async function expectMinimal(source, goal, shows) {
  const { scenario, minimal } = await shrink(source, goal);
  expect([minimal, eventsOf(scenario).some(shows)]).toEqual([true, true]);
  const { jobs } = scenario.workload;
  for (const i of jobs.keys())
    expect(eventsOf({ ...scenario, workload: { jobs: jobs.toSpliced(i, 1) } }).some(shows)).toBe(false);
  return scenario;
}

test.each(["too-big", "queues-full", "carried-over", "shelved", "trimmed", "expired"])(
  "a case of %s shows it, and needs every job",
  (reason) =>
    expectMinimal(
      "every-ending",
      { reason },
      (event) => event.type === "job.rejected" && event.reason === reason,
    ),
);

test.each(PHASE_ENDINGS)("a case of %s shows it, and needs every job", (ending) =>
  expectMinimal("every-ending", { ending }, (event) => event.ending === ending),
);

test("the longest flow of any run shrinks to a minimal case", async () => {
  await fc.assert(
    fc.asyncProperty(fc.oneof(anyScenario, batchScenario()), async (scenario) => {
      const flowAbove = Math.max(...ofType(eventsOf(scenario), "job.completed").map(({ flow }) => flow)) - 1;
      fc.pre(flowAbove > 0);
      await expectMinimal(scenario, { flowAbove }, ({ flow }) => flow > flowAbove);
    }),
    runsAt(0.1),
  );
});

test("machines, groups, outages, weights and digits that do not matter are gone", async () => {
  const jobs = [3.21, 7.654, 8.765].map((size, i) => ({
    release: 1.7e9 + 0.123 * i,
    size,
    weight: 2.5,
    machines: "gpu",
  }));
  const groups = [
    { name: "cpu", count: 40 },
    { name: "gpu", count: 1 },
  ];
  const outages = [{ machines: "cpu", from: 1.7e9, to: 1.8e9 }];
  const { scenario } = await shrink(
    { groups, outages, policy: "least-work", workload: { jobs } },
    { flowAbove: 12 },
  );
  expect([scenario.machines, scenario.outages]).toEqual([1, undefined]);
  expect(scenario.workload.jobs).toEqual([
    { id: "2", release: 0, size: 8 },
    { id: "3", release: 0, size: 9 },
  ]);
});

test("a fault planted in the engine shrinks to a case that breaks the invariant", async () => {
  const fault = vi.spyOn(Rules.prototype, "loadLimit").mockReturnValue(1e9);
  onTestFinished(() => fault.mockRestore());
  const { scenario } = await shrink("every-ending", { invariant: "any" });
  const events = eventsOf(scenario);
  const checker = new InvariantChecker(events[0].setup);
  for (const event of events) checker.add(event);
  expect(checker.violation.invariant).toBe("load-limit");
  expect(scenario.workload.jobs.length).toBeLessThan(10);
  await expect(shrink("every-ending", { invariant: "patience" })).rejects.toThrow("does not show");
});

test("a custom policy starts afresh in each trial", async () => {
  const policy = () => {
    let seen = 0;
    return { name: "third", dispatch: () => 0, reject: () => ++seen === 3 };
  };
  const jobs = Array.from({ length: 9 }, (_, i) => [i, 1]);
  const { scenario } = await shrink(story("a", jobs), { reason: "policy" }, { policy });
  expect(scenario.workload.jobs).toHaveLength(3);
});

test("a search that runs out of effort says so, and its case still shows the goal", async () => {
  const { scenario, minimal } = await shrink("storm", { reason: "shelved" }, { effort: 1 });
  expect(minimal).toBe(false);
  expect(eventsOf(scenario).some(({ reason }) => reason === "shelved")).toBe(true);
});

test("a goal that the run does not show, or a misspelt one, is refused", async () => {
  await expect(shrink("dozen", { invariant: "any" })).rejects.toThrow("does not show a broken invariant");
  await expect(shrink("dozen", { reason: "shelfed" })).rejects.toThrow('Did you mean "shelved"?');
});

test.each(["easy", "recorded"])(
  "under %s a long wait shrinks to plain jobs on one processor",
  async (name) => {
    const jobs = [
      [0, 3, 2, 0],
      [1, 40, 6, 1],
      [2, 5, 8, 41],
      [3, 2, 4, 3],
    ].map(([release, size, processors, start]) => [
      1e9 + release,
      size,
      processors,
      { requested: 50, user: "u", recordedStart: 1e9 + start },
    ]);
    const { scenario } = await shrink(batchStory(name, 8, jobs), { waitAbove: 30 });
    expect(scenario.machines).toBe(1);
    expect(scenario.workload.jobs).toEqual(
      name === "easy"
        ? [
            { id: "2", release: 0, size: 40 },
            { id: "4", release: 0, size: 2 },
          ]
        : [{ id: "3", release: 0, size: 5, recordedStart: 39 }],
    );
    expect(Math.max(...ofType(eventsOf(scenario), "job.completed").map(({ flow }) => flow))).toBeGreaterThan(
      35,
    );
  },
);

test("a case of a stand-in shows it, and keeps the key that allows it", async () => {
  const { policy } = await expectMinimal(
    "test/engine/fixtures/b8.json",
    { reason: "stand-in" },
    ({ reason }) => reason === "stand-in",
  );
  expect(policy.standIns).toBe(true);
});

test("a case with site rules is a valid scenario that still shows the wait", async () => {
  const waitsLong = (scenario) => {
    const events = eventsOf(scenario);
    const arrivals = ofType(events, "job.arrived");
    return ofType(events, "job.completed").some(({ job, flow }) => flow - arrivals[job].size > 12);
  };
  const sources = fc.sample(siteScenario, 12).filter(waitsLong);
  const cases = await Promise.all(
    sources.map(async (source) => (await shrink(source, { waitAbove: 12 })).scenario),
  );
  expect(cases.every(waitsLong)).toBe(true);
  expect(cases.some(({ site }) => Object.values(site).flat().length > 0)).toBe(true);
});

test("processors that a capacity rule adds are there only while it holds", async () => {
  const jobs = [0, 10, 10].map((release) => ({ release, size: 5, processors: 2 }));
  const site = { capacity: [{ to: 5, processors: 4 }] };
  const source = { machines: 2, policy: { name: "easy" }, site, workload: { jobs } };
  const { scenario } = await shrink(source, { waitAbove: 4 });
  expect([scenario.machines, scenario.workload.jobs.length]).toEqual([1, 2]);
});
