import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/index.ts";
import { imperfect, scenarios } from "../../support/arbitrary-scenarios.ts";
import { workspace } from "../../support/command.ts";
import { eventsOf, jobRows, story } from "../../support/runs.ts";

const EXAMPLE = resolve("scenarios/evict-longest.mjs");
const least = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best));
const mine = (methods) => ({ policy: { name: "mine", dispatch: (_, [first]) => first, ...methods } });

test("what a policy is shown is enough to rebuild a baseline exactly", () => {
  const twin = mine({
    dispatch: (_, candidates) => least(candidates, ({ backlog }) => backlog),
    serve: (jobs) => least(jobs, ({ remaining, weight }) => remaining / weight),
    reject: (_, { count }) => count >= 3,
  });
  const builtIn = fc.constant({ name: "least-work", serve: "densest", cap: 3 });
  const outcomes = (events) => jobRows(events).map(({ reason, ...row }) => row);
  fc.assert(
    fc.property(imperfect(scenarios(builtIn)), (scenario) => {
      expect(outcomes(eventsOf({ ...scenario, policy: "a" }, twin))).toEqual(outcomes(eventsOf(scenario)));
    }),
    { numRuns: 50 },
  );
});

test("a policy sees time units, and can evict the running job", () => {
  const seen = [];
  function reject(job, machine, { now, arrivedWeight }) {
    seen.push({ now, arrivedWeight, size: job.size, held: machine.jobs.map(({ remaining }) => remaining) });
    return machine.jobs[0] ?? false;
  }
  const events = eventsOf(
    story(
      "a",
      [
        [0, 2.5],
        [1, 1, 3],
      ],
      { resolution: 0.001 },
    ),
    mine({ reject }),
  );
  expect(seen[1]).toEqual({ now: 1, arrivedWeight: 4, size: 1, held: [1.5] });
  expect(jobRows(events)).toMatchObject([{ reason: "policy", end: "1" }, { flow: "1" }]);
});

test.each([
  [
    "an ineligible machine",
    { dispatch: () => 2 },
    /event 2, at time 4: .*job "1" to machine 2.\n.*machines: 0 1/,
  ],
  ["a machine that is down", { dispatch: () => 0 }, /is down while an eligible one is up/],
  ["no machine", { dispatch: () => 7 }, /to 7\.\n.*one of the candidates/],
  ["nothing", { dispatch() {} }, /to undefined/],
  ["a promise", { dispatch: async () => 1 }, /to a promise/],
  ["idling", { serve() {} }, /never idles/],
  ["a copy of a job", { serve: ([job]) => ({ ...job }) }, /serve returned a copy of job "1"/],
  ["a rejection of who knows what", { reject: () => 1 }, /true, false or one of the machine's jobs/],
  [
    "a change to the cluster",
    { dispatch: (job) => Object.assign(job, { size: 1 }) },
    /dispatch threw TypeError/,
  ],
])("%s stops the run with the event and the rule", (_, methods, message) => {
  const scenario = story("a", [[4, 5, 1, [0, 1]]], {
    machines: 3,
    outages: [{ machines: [0], from: 0, to: 9 }],
  });
  expect(() => eventsOf(scenario, mine(methods))).toThrow(message);
  expect(() => eventsOf(scenario, mine(methods))).toThrow(InputError);
});

test.each([
  ["dispatch", /^error: .*dispatch threw TypeError.* \(mine\.mjs, line 2\)\.\n.*\n$/],
  ["async dispatch", /^error: .*to a promise\.\n.*\n$/],
])("an exception in %s is told in two lines, with no stack trace", (method, message) => {
  const { flowshed, write } = workspace();
  write("mine.mjs", `export default { name: "mine", ${method}() {\n[].reduce(Math.max);\n} };`);
  const { status, stderr } = flowshed(["run", "lure", "--policy", "./mine.mjs"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});

test("the example keeps its budget, and its log replays and verifies", () => {
  const { flowshed } = workspace();
  const short = ["--set", "workload.generate.count=2000"];
  const summary = flowshed([
    "run",
    "overload",
    ...short,
    "--policy",
    EXAMPLE,
    "--log",
    "run.jsonl",
    "--json",
  ]).json();
  expect(summary.rejected.weightShare).toBeGreaterThan(0.04);
  expect(summary.rejected.peakWeightShare).toBeLessThanOrEqual(0.05);
  expect(flowshed(["replay", "run.jsonl", "--json"]).json()).toEqual(summary);
  expect(flowshed(["verify", "run.jsonl", "--policy", EXAMPLE]).status).toBe(0);
});

test("the docs show the example as it is", () => {
  const code = readFileSync(EXAMPLE, "utf8").replace(/^(\/\/.*\n)+\n/, "");
  expect(readFileSync("docs/policies.md", "utf8")).toContain(code);
});

test("a log or a scenario never runs the code that it names", () => {
  const { flowshed, write } = workspace();
  write(
    "mine.mjs",
    'console.error("LOADED"); export default { name: "./mine.mjs", dispatch: (_, [first]) => first };',
  );
  write("named.json", JSON.stringify(story("./mine.mjs", [[0, 1]])));
  expect(flowshed(["run", "dozen", "--policy", "./mine.mjs", "--log", "run.jsonl"]).stderr).toContain(
    "LOADED",
  );
  for (const [status, ...args] of [
    [2, "run", "named.json"],
    [2, "compare", "named.json"],
    [2, "run", "run.jsonl"],
    [0, "compare", "run.jsonl"],
    [0, "replay", "run.jsonl"],
  ]) {
    expect(flowshed(args)).toMatchObject({ status, stderr: expect.not.stringContaining("LOADED") });
  }
  expect(flowshed(["verify", "run.jsonl"]).stderr).not.toContain("LOADED");
});
