import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { readInput } from "../../src/inputs/read-input.ts";
import { bytesSource } from "../../src/io/source.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { anyScenario, logOf, logSpace } from "../support/logs.ts";
import { eventsOf, jobRows, ofType, story } from "../support/runs.ts";

test("running a log as it is writes that log again, on any clock", async () => {
  const { save } = logSpace();
  const clocks = fc.record({
    start: fc.constantFrom(0, -40.5, 1.7e9),
    resolution: fc.constantFrom(1, 0.25, 1e-6),
  });
  await fc.assert(
    fc.asyncProperty(anyScenario, clocks, async (scenario, { start, resolution }) => {
      const jobs = scenario.workload.jobs.map((job) => ({ ...job, release: start + job.release / 7 }));
      // Drawn outages would fill all the years before an epoch time.
      const outages = scenario.outages?.filter(({ mttf }) => !mttf || start <= 0);
      const log = logOf(eventsOf({ ...scenario, outages, resolution, workload: { jobs } }));
      expect(String(logOf(eventsOf(await load(save(log)))))).toBe(String(log));
    }),
  );
});

test("a log with a change is its scenario with that change", async () => {
  const storm = await load("storm");
  const log = await load(logSpace().record(storm));
  for (const settings of [{ "policy.epsilon": 0.05 }, { policy: "b" }, { norm: 1 }, { policy: "greedy" }])
    expect(jobRows(eventsOf(log, { settings }))).toEqual(jobRows(eventsOf(storm, { settings })));
});

test("on a resized cluster, jobs and outages keep to their groups", async () => {
  const groups = [
    { name: "cpu", count: 3 },
    { name: "big gpu", count: 1 },
  ];
  const outages = [
    { machines: ["big gpu"], from: 1, to: 2 },
    { from: 3, to: 4 },
  ];
  const jobs = [
    [0, 5, 1, ["big gpu"]],
    [0, 5, 1, [1]],
  ];
  const log = logSpace().record(story("least-work", jobs, { machines: undefined, groups, outages }));
  const events = eventsOf(await load(log), { settings: { machines: 8 } });
  expect(ofType(events, "job.arrived").map(({ machines }) => machines)).toEqual([[6, 7], [1]]);
  expect(events[0].setup.outages.map(({ machines }) => machines)).toEqual([[6, 7], [[0, 7]]]);
});

test("a job whose machine is gone is an error with its line", async () => {
  const input = await load(logSpace().record(story("random", [[0, 1, 1, [3]]], { machines: 4 })));
  expect(() => eventsOf(input, { settings: { machines: 2 } })).toThrow(
    "run.jsonl, line 2: There is no machine 3",
  );
});

test("an edited arrival is run as it stands, with a notice", async () => {
  const text = String(logOf(eventsOf(story("random", [[0, 5]]))));
  const input = await load(logSpace().save(text.replace('"size":5', '"size":6')));
  expect(input.trace.notices).toEqual([expect.stringContaining("edited, first at line 2")]);
  expect(jobRows(eventsOf(input))).toMatchObject([{ flow: "6" }]);
});

const NODES = `; MaxNodes: 2
; MaxProcs: 8
1 0 0 10 8 -1 -1 -1 20 -1 1 1 1 1 1 1 -1 -1
2 1 0 10 4 -1 -1 -1 20 -1 1 1 1 1 1 2 -1 -1
3 2 5 10 9 -1 -1 -1 20 -1 1 1 1 1 1 2 -1 -1
`;
const read = (content, trace = {}) => readInput(bytesSource("file", content), { trace });

test.for([
  ["least-work", {}],
  ["least-work", { partitions: true }],
  ["easy", {}],
  ["recorded", {}],
] as const)("a log of a trace under %s, with %j, runs again to the same bytes", async ([policy, options]) => {
  const log = logOf(eventsOf(await read(NODES, options), { settings: { policy } }));
  expect(String(logOf(eventsOf(await read(log))))).toBe(String(log));
});

test("a log keeps its trace's count of processors, for batch policies and for --wide", async () => {
  const log = logOf(eventsOf(await read(NODES), { settings: { policy: "least-work" } }));
  const machines = async (trace, settings) => prepare(await read(log, trace), settings).setup.machines;
  expect([
    await machines({}, {}),
    await machines({}, { policy: "easy" }),
    await machines({ wide: "scale" }, {}),
  ]).toEqual([2, 8, 8]);
});
