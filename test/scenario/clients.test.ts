import { expect, test } from "vitest";
import { violationIn } from "../analysis/invariants/support.ts";
import { eventsOf, ofType, story, summaryOf } from "../support/runs.ts";

const STATED = { timeout: 2, retries: 1, backoff: 3 };
const setupOf = (settings, more = {}) =>
  eventsOf(story("least-work", [[0, 1]], { unit: "ms", clients: STATED, ...more }), { settings })[0].setup;

test("clients written as text change only the keys that they name", () => {
  expect(setupOf({ clients: "timeout=1s:throttle.tokens=20", "clients.jitter": 1 }).clients).toEqual({
    timeout: 1000,
    retries: 1,
    backoff: 3,
    jitter: 1,
    cancels: "nothing",
    throttle: { tokens: 20, ratio: 0.1 },
  });
});

test("clients need log version 3, and none takes them away", () => {
  expect(setupOf({}).version).toBe(3);
  expect(setupOf({ clients: "none" })).toEqual(setupOf({}, { clients: undefined }));
  expect(setupOf({ clients: "none" })).not.toHaveProperty("version");
});

test("a hundred retries are allowed, and a timeout past the end of the clock never comes", () => {
  expect(setupOf({ clients: "retries=100:maxBackoff=1s:timeout=1e30" }).clients.retries).toBe(100);
});

test.each([
  ["retries=101", /at most 100/],
  ["retries=1.5", /whole number/],
  ["retrys=1", /Did you mean "retries"/],
  ["timeout=0", /more than 0/],
  ["cancels=wating", /Did you mean "waiting"/],
  ["jitter=2", /at most 1/],
  ["timeout=1s,retries=3", /colons between them/],
  ["retries=60", /past the end of the clock.\nSet clients.maxBackoff/],
])("%s is refused", (clients, message) => {
  expect(() => setupOf({ clients })).toThrow(message);
});

test("a backoff that would stretch a run over too many outages or updates is refused", () => {
  const clients = "retries=40";
  expect(() => setupOf({ clients }, { outages: [{ mttf: 10, mttr: 1 }] })).toThrow(/would fail more than/);
  expect(() => setupOf({ clients, policy: "easy:order=fair-share:period=10" })).toThrow(/would be updated/);
});

test("under recorded a retry starts no sooner than its request did, and delays the jobs whose room it takes", () => {
  const jobs = [
    { id: "first", release: 0, size: 2, recordedStart: 4 },
    { id: "turned away", release: 1, size: 3, recordedStart: 6 },
    { id: "turned away for long", release: 3, size: 5, recordedStart: 9 },
    { id: "delayed", release: 14, size: 1, recordedStart: 14 },
  ];
  const scenario = { machines: 1, resolution: 1, policy: { name: "recorded", cap: 1 }, workload: { jobs } };
  const events = eventsOf({ ...scenario, clients: { retries: 2, backoff: 4, maxBackoff: 4 } });
  expect(ofType(events, "job.allocated").map(({ time }) => time)).toEqual([4, 6, 9, 14]);
  const later = eventsOf({ ...scenario, clients: { retries: 1, backoff: 9 } });
  expect(ofType(later, "job.allocated").map(({ time }) => time)).toEqual([4, 10, 13, 18]);
  expect([violationIn(events), violationIn(later)]).toEqual([undefined, undefined]);
  expect(() => eventsOf({ ...scenario, gpus: 1, clients: { retries: 1 } })).toThrow(/never waits for GPUs/);
});

test("machines with clients have no floor on slowdown, and a batch cluster keeps its own", async () => {
  const twoJobs = [
    [0, 100],
    [0, 100],
  ];
  const slowdownUnder = async (policy) =>
    (await summaryOf(eventsOf(story(policy, twoJobs, { unit: "ms", clients: {} })))).slowdown.max;
  expect([await slowdownUnder("least-work"), await slowdownUnder("fcfs")]).toEqual([2, 1]);
});
