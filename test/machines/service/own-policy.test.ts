import { resolve } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import adaptiveLimit from "../../../scenarios/adaptive-limit.mjs";
import evictLongest from "../../../scenarios/evict-longest.mjs";
import { compare, load } from "../../../src/index.ts";
import { violationIn } from "../../analysis/invariants/support.ts";
import { services } from "../../support/arbitrary-services.ts";
import { workspace } from "../../support/command.ts";
import { eventsOf, jobRows, ofType, story, summaryOf } from "../../support/runs.ts";

const mine = (methods) => ({ name: "mine", dispatch: (_, [first]) => first, ...methods });
const threeJobs = (more) =>
  story(
    "round-robin",
    [
      [0, 10],
      [0, 10],
      [0, 10],
    ],
    more,
  );

test("a policy that reads queues leaves them out of the log, unless it asks to keep them", () => {
  const policy = mine({ reject: ({ queue }) => queue === "low" });
  const scenario = { machines: 1, workload: { jobs: [{ release: 0, size: 1, queue: "low" }] } };
  const [plain, kept] = [policy, { ...policy, logsQueues: true }].map((one) =>
    eventsOf(scenario, { policy: one }),
  );
  expect(plain[0].setup).not.toHaveProperty("version");
  expect(plain.slice(1, 3)).toMatchObject([{ queue: undefined }, { type: "job.rejected" }]);
  expect(kept.slice(1, 3)).toMatchObject([{ queue: "low" }, { type: "job.rejected" }]);
});

test("what a policy is shown of servers is enough to rebuild a built-in one exactly", () => {
  const policy = mine({
    dispatch: (_, servers) => servers.reduce((best, server) => (server.count < best.count ? server : best)),
    serve: (jobs) => jobs.at(-1),
    reject: (_, { waiting, jobs }) => waiting + jobs.filter(({ start }) => start !== undefined).length >= 4,
  });
  const outcomes = (events) => jobRows(events).map(({ reason, ...row }) => row);
  fc.assert(
    fc.property(services(), (scenario) => {
      const events = eventsOf({ ...scenario, policy: "random" }, { policy });
      const builtIn = { name: "shortest-queue", serve: "lifo", cap: 4 };
      expect(outcomes(events)).toEqual(outcomes(eventsOf({ ...scenario, policy: builtIn })));
      expect(violationIn(events)).toBeUndefined();
    }),
    { numRuns: 40 },
  );
});

test("on servers a policy cannot learn a size", () => {
  const seen = [];
  const policy = mine({ reject: (job, server) => void seen.push(JSON.stringify([job, server])) });
  eventsOf(
    story(
      "round-robin",
      [
        [0, 777],
        [1, 777],
      ],
      { slots: 2 },
    ),
    { policy },
  );
  expect(seen.join()).toContain('"start":0');
  expect(seen.join()).not.toMatch(/77\d/);
  expect(() => eventsOf(threeJobs({ machines: 2, slots: 2 }), { policy: evictLongest })).toThrow(
    "It read size.",
  );
});

// Each of these makes a policy that shows `ask` every new job, and calls it without one at any other time.

const dispatcher = (ask) =>
  mine({ reject: (job, _, context) => void ask(job, context), timer: (context) => ask(undefined, context) });

function scheduler(ask) {
  const known = new WeakSet();
  function schedule(queue, { free }, context) {
    const fresh = queue.filter((job) => !known.has(job));
    for (const job of fresh) known.add(job);
    for (const job of fresh.length > 0 ? fresh : [undefined]) ask(job, context);
    return queue.slice(0, free);
  }
  return { name: "mine", schedule };
}

describe.each([
  ["a machine", {}, dispatcher],
  ["a server", { slots: 1 }, dispatcher],
  ["a batch cluster", {}, scheduler],
  ["a batch site", { site: {} }, scheduler],
])("on %s", (_, cluster, policyThat) => {
  test("a policy sets a timer by its parameter, and drops a waiting job then", () => {
    let last: unknown;
    const policy = policyThat((job, { now, parameters, setTimer, drop }) => {
      last = job ?? last;
      if (job) setTimer(parameters.patience);
      else if (now === parameters.patience && last) last = drop(last);
    });
    policy.parameters = { patience: 4, label: "unused" };
    const events = eventsOf(threeJobs(cluster), { policy, settings: { "policy.parameters.patience": 7 } });
    expect(ofType(events, "job.rejected")).toMatchObject([{ job: 2, time: 7, reason: "policy" }]);
    expect(events[0].setup).toMatchObject({ version: 3, policy: { parameters: { patience: 7 } } });
    expect(events.at(-1).time).toBe(20);
    expect(violationIn(events)).toBeUndefined();
  });

  test("a policy sees the user, the queue and the attempt's number", () => {
    const seen = [];
    const policy = policyThat((job) => job && seen.push([job.user, job.queue, job.attempt]));
    const workload = { jobs: [{ release: 0, size: 10, user: "web", queue: "checkout" }] };
    const scenario = { ...threeJobs(cluster), workload, clients: { timeout: 4, retries: 1 } };
    const events = eventsOf(scenario, { policy });
    expect(seen).toEqual([
      ["web", "checkout", 1],
      ["web", "checkout", 2],
    ]);
    expect(violationIn(events)).toBeUndefined();
  });

  test.each([
    [(job, { drop }) => drop({ ...job }), "drop was given a copy"],
    [(_, { setTimer }) => setTimer(0), "setTimer was given 0"],
  ])("an illegal request stops the run (%#)", (ask, words) => {
    expect(() => eventsOf(threeJobs(cluster), { policy: policyThat(ask) })).toThrow(words);
  });
});

test.each([
  [{ reject: (_, { jobs }) => jobs[0] ?? false }, "never preempts"],
  [{ reject: (_, { jobs }, { drop }) => jobs[0] && drop(jobs[0]) }, "Only a job that is waiting"],
  [{ serve: ([job], _, { drop }) => drop(job) }, "serve may only choose"],
  [{ reject: (_, __, { setTimer }) => setTimer(1) }, "has no timer method"],
])("a server's rules hold against a policy (%#)", (methods, words) => {
  expect(() => eventsOf(threeJobs({ slots: 1 }), { policy: mine(methods) })).toThrow(words);
});

test.each([
  [{ "policy.gaol": 1 }, 'Did you mean "goal"?'],
  [{ "policy.cut": "half" }, "Make it a number"],
])("the parameters %j are refused", (settings, words) => {
  expect(() => eventsOf(threeJobs({ slots: 1 }), { policy: adaptiveLimit, settings })).toThrow(words);
});

test("a parameter follows the module's path, and verify takes it from the log", () => {
  const { flowshed } = workspace();
  const example = resolve("scenarios/adaptive-limit.mjs");
  const run = flowshed([
    "run",
    "retry-storm",
    "--policy",
    `${example}:goal=300ms:cap=50`,
    "--log",
    "run.jsonl",
  ]);
  expect(run.stdout).toContain("adaptive-limit (goal 0.3, cap 50)");
  expect(flowshed(["verify", "run.jsonl", "--policy", example]).stdout).toContain("gives the same events");
});

test("the adaptive limit keeps a service up through a spike that otherwise takes it down", async () => {
  const storm = await load("retry-storm");
  // The example places jobs as shortest-queue does, so the limit is all that differs.
  const { results } = await compare(storm, ["shortest-queue", adaptiveLimit]);
  const [unlimited, limited] = results.map(({ requests }) => requests);
  expect(unlimited.successShare).toBeLessThan(0.5);
  expect(limited.successShare).toBeGreaterThan(0.85);
});

test("under lasting overload the adaptive limit holds latency near its goal, and serves all that can be served", async () => {
  const size = { distribution: "exponential", mean: 0.2 };
  const workload = { generate: { duration: 120, arrivals: { process: "poisson", load: 2 }, size } };
  const overload = { machines: 2, slots: 4, unit: "s", clients: { timeout: 2 }, workload };
  const aimingAt = async (goal) => {
    const events = eventsOf(overload, { policy: adaptiveLimit, settings: { "policy.goal": goal } });
    return (await summaryOf(events)).requests;
  };
  const [tight, loose, unreachable] = await Promise.all(["500ms", "1500ms", "1h"].map(aimingAt));
  // At twice the capacity, about half of the requests can succeed.
  expect(tight.successShare).toBeGreaterThan(0.4);
  expect(tight.latency.mean).toBeLessThan(0.5);
  expect(loose.latency.mean).toBeGreaterThan(1.5 * tight.latency.mean);
  // A limit that is never cut grows until the queue is longer than the clients will wait.
  expect(unreachable.successShare).toBeLessThan(0.25);
});
