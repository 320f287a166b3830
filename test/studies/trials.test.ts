import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { withThreads } from "../../src/studies/trials/pool.ts";
import { trialOf } from "../../src/studies/trials/trial.ts";
import { placeOf } from "../../src/workload/workload.ts";
import { workspace } from "../support/command.ts";
import { advise, BUSY, compare } from "./comparisons.ts";

test("a run's jobs take the places that it does not leave out", () => {
  expect([0, 1, 2, 3].map((job) => placeOf(job, [0, 1, 3, 6]))).toEqual([2, 4, 5, 7]);
});

test("a thread gives what this one does, and nothing once the file has changed", async () => {
  const { write, path } = workspace();
  write("jobs.csv", "release,size\n0,5\n1,2\n");
  const input = await loadInput(path("jobs.csv"));
  const [settings, wanted] = [
    { machines: 1, policy: "greedy" },
    { keepsCompletions: true, over: [Uint8Array.of(0, 1)] },
  ];
  const notices = [];
  const onThread = () =>
    withThreads(
      input,
      { most: 2, notice: (text) => notices.push(text) },
      (threads) => threads.start(1, Infinity) && threads.trial(input.scenario, settings, wanted),
    );
  expect(await onThread()).toEqual(await trialOf(prepare(input, settings), wanted));
  appendFileSync(path("jobs.csv"), "2,2\n");
  expect(await onThread()).toBeUndefined();
  expect(notices).toEqual([expect.stringContaining("The input changed")]);
});

test("a thread keeps the scenarios that it is handed apart, and leaves a bad setting to this one", async () => {
  const input = await loadInput("backfill");
  const larger = { ...input.scenario, machines: 99 };
  const notices = [];
  const sizes = await withThreads(input, { most: 2, notice: (text) => notices.push(text) }, (threads) => {
    threads.start(1, Infinity);
    const trials = [
      [larger, {}],
      [input.scenario, { machines: -1 }],
      [input.scenario, {}],
      [larger, {}],
    ];
    return Promise.all(trials.map(async (trial) => (await threads.trial(...trial, {}))?.summary.machines));
  });
  expect([sizes, notices]).toEqual([[99, undefined, input.scenario.machines, 99], []]);
});

test.each(["backfill", "dozen"])("a thread can run the scenario %s, and its log", async (name) => {
  const { flowshed, path } = workspace();
  flowshed(["run", name, "--log", "run.jsonl"]);
  for (const input of [await loadInput(name), await loadInput(path("run.jsonl"))]) {
    const trial = await withThreads(
      input,
      { most: 2 },
      (threads) => threads.start(1, Infinity) && threads.trial(input.scenario, {}, {}),
    );
    expect(trial).toEqual(await trialOf(prepare(input, {}), {}));
  }
});

test("standard input gets no threads, since they could not read it again", async () => {
  expect(await withThreads({ files: ["-"] }, { most: 2 }, async (threads) => threads)).toBeUndefined();
});

test("studies come out the same when runs end out of order, and when some threads fail", async () => {
  const input = await load({ ...BUSY, workload: { generate: { ...BUSY.workload.generate, count: 150 } } });
  let calls = 0;
  const threads = {
    start: () => true,
    async trial(scenario, settings, wanted) {
      const call = calls++;
      await new Promise((resolve) => setTimeout(resolve, 12 - 4 * (call % 4)));
      return call % 5 === 4
        ? undefined
        : structuredClone(await trialOf(prepare({ scenario }, settings), wanted));
    },
  };
  const studies = async (options) => [
    await advise(input, { budgets: [0.05, 0.1], target: "wait.mean=10min", ...options }),
    await compare(input, ["easy:shed=largest", "easy:cap=3", "fcfs"], { rejecting: 0.1, ...options }),
  ];
  expect(JSON.stringify(await studies({ threads }))).toBe(JSON.stringify(await studies({})));
  expect(calls).toBeGreaterThan(10);
});
