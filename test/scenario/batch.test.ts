import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { batchStory, scheduleOf, startsOf } from "../machines/batch/support.ts";
import { eventsOf, ofType } from "../support/runs.ts";

const prepared = async (scenario, settings) => prepare(await load(scenario), settings);
const groups = [
  { name: "small", count: 2 },
  { name: "big", count: 4 },
];
const at = (recordedStart, more) => ({ recordedStart, ...more });

test("a job wider than its partition is skipped and counted", async () => {
  const story = batchStory("easy", { groups }, [
    [0, 1, 3, { machines: "small" }],
    [0, 1, 3, { machines: "big" }],
    [1, 1, 5],
  ]);
  const { setup, workload, notices } = await prepared(story);
  expect(setup.workload.skipped).toEqual({ "too-wide": 2 });
  expect(workload.omitted).toEqual([0, 2]);
  expect(notices[0]).toMatch(/too-wide: 2 jobs .* up to 5/);
  expect(scheduleOf(eventsOf(story))).toMatchObject([{ machines: [2, 3, 4] }]);
});

test("a job free to use several partitions takes the one that is wide enough and has least to do", () => {
  const events = eventsOf(
    batchStory("fcfs", { groups }, [
      [0, 9, 3],
      [0, 1, 1],
      [0, 30, 2],
      [0, 1, 1],
    ]),
  );
  expect(ofType(events, "job.queued").map(({ partition }) => partition)).toEqual([1, 0, 0, 1]);
});

test.each([
  [batchStory("easy", 2, [[0, 1, 3]]), /Every job is wider.*--machines 3/s],
  [batchStory("easy", 4, [[0, 1, 1, { machines: "0-1" }]]), /only on machines 0 1.*whole groups/],
  [batchStory("easy", { groups }, [[0, 1, 1, { machines: "0-3" }]]), /whole groups/],
  [batchStory("easy", { groups }, [[0, 1, 1, { machines: "3-5" }]]), /whole groups/],
  [
    batchStory("fcfs", { groups: [{ name: "fast", count: 2, speed: 2 }] }, [[0, 1, 1]]),
    /cannot simulate speeds/,
  ],
  [
    batchStory("fcfs", { machines: 2, outages: [{ from: 1, to: 2 }] }, [[0, 1, 1]]),
    /cannot simulate outages/,
  ],
  [batchStory("recorded", 2, [[0, 1, 1]]), /records no job's start/],
  [batchStory("recorded", { groups }, [[0, 1, 1, at(0)]]), /needs to know where it ran/],
  [batchStory("recorded", 2, [[5, 1, 1, at(4)]]), /recordedStart before its release/],
  [batchStory("easy", {}, [[0, 1, 1]]), /does not say how many processors/],
  [
    batchStory("easy", 1, [[0, 1, 1, { requested: 1e18 }]]),
    /more ticks than can be counted.*--resolution 1000,/s,
  ],
])("what a batch policy cannot run is refused: %#", (story, message) => {
  expect(() => eventsOf(story)).toThrow(message);
});

test("recorded adds the processors that overlaps need, in the partition that needs them", async () => {
  const small = { machines: "small" };
  const story = batchStory("recorded", { groups }, [
    [0, 5, 2, at(1, small)],
    [0, 5, 1, at(5, small)],
    [0, 5, 2, at(6, small)],
    [0, 5, 4, at(2, { machines: "big" })],
    [3, 1, 1, small],
  ]);
  const { setup, notices } = await prepared(story);
  expect(setup).toMatchObject({
    machines: 7,
    added: [1, 0],
    workload: { skipped: { "no-recorded-start": 1 } },
  });
  expect(notices.join()).toMatch(/up to 7 processors in use, and the cluster has 6/);
  expect(startsOf(eventsOf(story))).toEqual([1, 5, 6, 2]);
  expect(scheduleOf(eventsOf(story))[3].machines).toEqual([3, 4, 5, 6]);
});

test("with no size stated, a batch policy takes the most processors recorded at once", async () => {
  const { setup, notices } = await prepared(
    batchStory("easy", {}, [
      [0, 0.2, 3, at(0.1)],
      [0, 5, 2, at(0.2)],
      [0, 5, 2, at(0.3)],
    ]),
  );
  expect(setup.machines).toBe(5);
  expect(notices.join()).toMatch(/states no cluster size. Using 5 processors/);
});

test("load counts processors, and never goes below the widest job", async () => {
  const story = batchStory("easy", {}, [
    [0, 10, 8],
    [10, 10, 8],
    [20, 10, 2],
  ]);
  expect((await prepared(story, { load: 0.5 })).setup.machines).toBe(18);
  expect((await prepared(story, { load: 0.5, policy: "greedy" })).setup.machines).toBe(3);
  const { setup, notices } = await prepared(story, { load: 3 });
  expect(setup.machines).toBe(8);
  expect(notices.join()).toMatch(/widest job needs them. The load is then 112.5%, not 300%/);
});

test("a notice counts the requests that were missing or too short", async () => {
  const story = batchStory("easy", 1, [
    [0, 5, 1],
    [0, 5, 1, { requested: 4 }],
    [0, 5, 1, { requested: 6 }],
  ]);
  expect((await prepared(story)).notices[0]).toMatch(/^1 job requested no time, and 1 job ran longer/);
  expect(ofType(eventsOf(story), "job.queued").map(({ requested }) => requested)).toEqual([5, 5, 6]);
});

test("under a one-machine policy, wide jobs get a notice and are never called idle", async () => {
  const input = await load("test/machines/batch/fixtures/batch-16.csv");
  const notices = prepare(input, { machines: 64, policy: "greedy" }).notices.join();
  expect(notices).toMatch(/used several processors.*--policy easy/);
  expect(notices).not.toMatch(/idle/);
});

test("generated jobs have processors, requests and users, and their load counts the processors", () => {
  const plain = {
    count: 4000,
    arrivals: { process: "poisson", load: 0.6 },
    size: { distribution: "exponential", mean: 10 },
  };
  const details = {
    processors: { distribution: "choice", values: [1, 4, 16] },
    requested: { factor: 2, step: 15 },
    user: 3,
  };
  const arrivalsOf = (generate) =>
    ofType(
      eventsOf({ machines: 32, resolution: 0.001, policy: "easy", workload: { generate } }),
      "job.arrived",
    );
  const jobs = arrivalsOf({ ...plain, ...details });
  const work = jobs.reduce((sum, { size, processors = 1 }) => sum + size * processors, 0);
  expect(work / jobs.at(-1).time / 32).toBeCloseTo(0.6, 1);
  expect(jobs.filter(({ size, requested }) => requested % 15_000 > 0 || requested < 2 * size - 1)).toEqual(
    [],
  );
  expect(jobs.filter(({ user }) => user === "user1").length / jobs.length).toBeCloseTo(6 / 11, 1);
  expect(jobs.map(({ size }) => size)).toEqual(arrivalsOf(plain).map(({ size }) => size));
});

test("a batch cluster is never called idle, and says when its jobs were narrowed", async () => {
  const noticesOn = async (options) => {
    const input = await load("test/machines/batch/fixtures/batch-16.csv", options);
    return prepare(input, { machines: 1000, policy: "easy" }).notices.join();
  };
  expect(await noticesOn({})).not.toMatch(/idle|--wide/);
  expect(await noticesOn({ wide: "scale" })).toMatch(/--wide scale every job takes one processor/);
});
