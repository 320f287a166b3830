import { expect, test } from "vitest";
import { eventsOf, story } from "../support/runs.ts";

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

test("a record cannot say when a retry starts", () => {
  const workload = { jobs: [{ release: 0, size: 1, recordedStart: 0 }] };
  expect(() => setupOf({ policy: "recorded" }, { workload })).toThrow(/has no retries/);
  expect(setupOf({ policy: "recorded", clients: "retries=0" }, { workload }).clients.timeout).toBe(2);
});
