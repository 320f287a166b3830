import fc from "fast-check";
import { expect, test } from "vitest";
import { Ruler } from "../../src/base/ruler.ts";
import { diff } from "../../src/index.ts";
import { formatDifference, resultCaveats, resultRows } from "../../src/render/text/difference.ts";
import { describeEvent } from "../../src/replay/event-words.ts";
import { batchStory } from "../machines/batch/support.ts";
import { policyA, scenarios } from "../support/arbitrary-scenarios.ts";
import { anyScenario, logOf, logSpace, runsAt } from "../support/logs.ts";
import { eventsOf, jobRows, story } from "../support/runs.ts";
import { anyCluster } from "./support.ts";

function differ() {
  const { save } = logSpace();
  const saved = (run, name) => save(logOf(Array.isArray(run) ? run : eventsOf(run)), name);
  return (first, second) => diff(saved(first, "first.jsonl"), saved(second, "second.jsonl"));
}

const THREE = [
  [0, 10],
  [1, 1],
  [3, 1],
];

test("a run is the same as itself", async () => {
  const compare = differ();
  await fc.assert(
    fc.asyncProperty(anyCluster, async (scenario) => {
      const { same, jobs } = await compare(scenario, scenario);
      expect([same, jobs.counts.unchanged]).toEqual([true, scenario.workload.jobs.length]);
    }),
    runsAt(0.2),
  );
});

test("the jobs affected are those whose rows differ", async () => {
  const compare = differ();
  await fc.assert(
    fc.asyncProperty(anyScenario, policyA, fc.boolean(), async (given, policy, shareIds) => {
      const list = given.workload.jobs.map((job) => ({ ...job, id: shareIds ? "x" : undefined }));
      const runs = [given, { ...given, policy }].map((run) => eventsOf({ ...run, workload: { jobs: list } }));
      const [first, second] = runs.map(jobRows);
      const changes = first.flatMap(({ flow }, i) => (flow && second[i].flow ? [second[i].flow - flow] : []));
      const { jobs } = await compare(...runs);
      expect(jobs.counts).toMatchObject({
        faster: changes.filter((change) => change < 0).length,
        slower: changes.filter((change) => change > 0).length,
        rejectedOnlyInFirst: first.filter(({ flow }, i) => !flow && second[i].flow).length,
        onlyInFirst: 0,
      });
      const largest = changes
        .map(Math.abs)
        .filter(Boolean)
        .sort((a, b) => b - a);
      expect(jobs.flowChanged.map(({ fates: [a, b] }) => Math.abs(a.flow - b.flow))).toEqual(
        largest.slice(0, 5),
      );
    }),
    runsAt(0.5),
  );
});

test("the first differing decision comes with its reasons and both states", async () => {
  const [first, second] = ["least-work", "round-robin"].map((policy) =>
    story(policy, THREE, { machines: 2 }),
  );
  const { settings, parting, jobs } = await differ()(first, second);
  expect(settings).toEqual([{ key: "policy.name", values: ["least-work", "round-robin"] }]);
  expect(parting).toMatchObject([
    { event: { type: "job.dispatched", id: "3", machine: 1 }, why: expect.stringContaining("0, against 7") },
    { event: { type: "job.dispatched", id: "3", machine: 0 }, state: { time: 3, arriving: "3" } },
  ]);
  expect(jobs.flowChanged).toMatchObject([{ id: "3", fates: [{ flow: 1 }, { flow: 8 }] }]);
});

test("when one run acts first, both states are of that time", async () => {
  const { parting } = await differ()(story("least-work", THREE), story("greedy", THREE));
  expect(parting).toMatchObject([
    { event: { type: "job.arrived", time: 3 }, state: { time: 1 } },
    { event: { type: "work.started", time: 1 }, state: { time: 1 } },
  ]);
});

test("a finer resolution is a differing setting, and no differing decision", async () => {
  const compare = differ();
  await fc.assert(
    fc.asyncProperty(scenarios(policyA), async (scenario) => {
      const { same, settings, parting, jobs } = await compare(scenario, { ...scenario, resolution: 0.001 });
      expect([same, settings.length, parting]).toEqual([false, 1, undefined]);
      expect(jobs.counts.unchanged).toBe(scenario.workload.jobs.length);
    }),
    runsAt(0.2),
  );
});

test("jobs pair up across rounding, machine counts and a workload with one more", async () => {
  const jobs = THREE.map(([release, size], i) => ({ id: `j${i}`, release: release + 0.3, size }));
  const first = { machines: 1, resolution: 1, policy: "least-work", workload: { jobs } };
  const extra = { id: "extra", release: 0.8, size: 1 };
  const second = { machines: 20, policy: "least-work", workload: { jobs: [...jobs, extra] } };
  const difference = await differ()(first, second);
  expect(difference.parting.map(({ event }) => event.id)).toEqual(["j1", "extra"]);
  expect(difference.jobs.counts).toMatchObject({ unchanged: 1, faster: 2, onlyInFirst: 0, onlyInSecond: 1 });
});

test("long runs with no job in common pair none", async () => {
  const generate = { count: 3000, arrivals: { process: "poisson", load: 0.5 }, size: 1 };
  const [first, second] = [1, 2].map((seed) => ({
    machines: 1,
    seed,
    policy: "random",
    workload: { generate },
  }));
  expect((await differ()(first, second)).jobs.counts).toMatchObject({
    onlyInFirst: 3000,
    onlyInSecond: 3000,
  });
});

test("under equal settings, a changed number or a cut is a difference", async () => {
  const events = eventsOf(story("least-work", THREE));
  const compare = differ();
  const edited = await compare(events, events.with(2, { ...events[2], backlog: 1 }));
  expect(edited).toMatchObject({ same: false, parting: [{ event: { seq: 2 } }, { event: { backlog: 1 } }] });
  const { parting } = await compare(events, events.slice(0, 5));
  expect(parting.map(({ event }) => event?.seq)).toEqual([5, undefined]);
});

test("a run gets no credit for the flows of the jobs that it rejects", async () => {
  const jobs = [
    [0, 1],
    [0, 99],
  ];
  const { common, summaries } = await differ()(
    story("random", jobs),
    story({ name: "random", cap: 1 }, jobs),
  );
  expect(summaries.map(({ flow }) => flow.mean)).toEqual([50.5, 1]);
  expect(resultRows(summaries, common).slice(1, 5)).toEqual([
    ["rejected", "0", "1"],
    ["  of weight", "0%", "50%"],
    ["  of work", "0%", "99%"],
    ["mean flow", "1", "1"],
  ]);
  expect(resultCaveats(summaries, common)).toEqual([expect.stringContaining("the 1 job that both")]);
});

test("two batch runs part at a backfill, and a run of the other model is called a different cluster", async () => {
  const jobs = [
    [0, 10, 3],
    [1, 5, 4],
    [2, 3, 1],
  ];
  const compare = differ();
  const { parting, common } = await compare(batchStory("fcfs", 4, jobs), batchStory("easy", 4, jobs));
  expect(parting[1]).toMatchObject({
    event: { type: "job.allocated", id: "3" },
    why: expect.stringContaining("due at 10"),
  });
  expect(common.results.map(({ wait }) => wait.max)).toEqual([13, 9]);
  const mixed = await compare(batchStory("fcfs", 4, jobs), batchStory("greedy", 4, jobs));
  expect(resultCaveats(mixed.summaries, mixed.common)).toEqual([
    expect.stringContaining("different clusters"),
  ]);
});

test("a run that does nothing where the other decides is not said to decide, and lengths have their unit", async () => {
  const runs = [{ name: "fcfs" }, { name: "easy" }].map((policy) => ({
    machines: 2,
    unit: "s",
    resolution: 1,
    policy,
    workload: { jobs: [1, 2, 1].map((processors, i) => ({ release: i, size: 10 - 4 * i, processors })) },
  }));
  const difference = await differ()(...runs);
  const [first, second] = runs.map((run) => eventsOf(run));
  const ruler = new Ruler(first[0].setup);
  const text = formatDifference(difference, ["fcfs", "easy"], [ruler, ruler]);
  expect(text).toContain("each run's next event");
  expect(text).toContain("fcfs makes no such decision at that moment.");
  expect(text).not.toContain("easy makes no");
  expect(text).toMatch(/flow 16 s +flow 2 s/);
  const described = second.map((event) => describeEvent({ id: "x", ...event }, ruler)).join("\n");
  for (const words of ["size 10 s", "2 processors for 6 s", "flow 10 s"]) expect(described).toContain(words);
});
