import { expect, test } from "vitest";
import { InvariantChecker } from "../../../src/analysis/invariants/checker.ts";
import { eventsOf, story } from "../../support/runs.ts";

// Job 1 times out while it runs, and job 2 while it waits. Both are retried once, and the second retry closes the throttle.
const CLIENTS = { timeout: 5, retries: 2, backoff: 4, cancels: "waiting", throttle: { tokens: 6, ratio: 1 } };
const JOBS = [
  [0, 30],
  [1, 2],
  [40, 2],
  [50, 2],
];
const sound = eventsOf(story("least-work", JOBS, { clients: CLIENTS }));

function violationOf(events, setup = events[0].setup) {
  const checker = new InvariantChecker(setup);
  for (const event of events) checker.add(event);
  return checker.violation?.message;
}

const isLike = (pattern) => (event) => Object.entries(pattern).every(([key, value]) => event[key] === value);

/** The sound log, with the first event like `pattern` changed, or removed if there is no change. */
function doctored(pattern, change) {
  const place = sound.findIndex(isLike(pattern));
  expect(place).toBeGreaterThan(0);
  return change ? sound.with(place, { ...sound[place], ...change }) : sound.toSpliced(place, 1);
}

const FAILURE = { type: "attempt.failed" };
const RETRY = { type: "job.arrived", attempt: 2 };

test("the sound log passes", () => {
  expect(violationOf(sound)).toBeUndefined();
});

test.each([
  ["a timeout is left out", FAILURE, undefined, /not due one/],
  ["a timeout comes early", FAILURE, { time: 4 }, /when its timeout does not end/],
  ["a timeout is called a rejection", FAILURE, { cause: "rejected" }, /not just been rejected/],
  ["a failure names another job", FAILURE, { job: 7 }, /no client is waiting/],
  ["a client gives up with retries left", FAILURE, { next: "exhausted" }, /should be retry/],
  ["a client ignores the throttle", { next: "throttled" }, { next: "retry" }, /should be throttled/],
  ["a backoff is too short", FAILURE, { backoff: 3 }, /backoff is wrong/],
  ["a retry comes early", RETRY, { time: 8 }, /when its backoff ends|neither placed/],
  ["a retry skips a number", RETRY, { attempt: 3 }, /not numbered in order/],
  ["a retry has another id", RETRY, { id: "x" }, /not the same job/],
  ["a retry names no request", RETRY, { request: undefined }, /does not name its request/],
  ["a retry names a request that is due none", RETRY, { request: 9 }, /not due one/],
  ["a cancellation has another reason", { reason: "cancelled" }, { reason: "policy" }, /cancelled, or not/],
  ["the throttle does not close", { to: "closed" }, undefined, /should be closed/],
  ["the throttle does not open", { to: "open" }, undefined, /should be open/],
  ["the throttle misstates its tokens", { to: "closed" }, { value: 2 }, /misstates/],
])("a log is refused in which %s", (_, pattern, change, message) => {
  expect(violationOf(doctored(pattern, change))).toMatch(message);
});

test.each([
  ["cancel nothing", { cancels: "nothing" }, /cancelled, or not/],
  ["cancel running attempts too", { cancels: "all" }, /keeps an attempt/],
  ["have a longer timeout", { timeout: 6 }, /when its timeout does not end/],
  ["have no retries", { retries: 0 }, /should be exhausted/],
  ["have a limit on the backoff", { maxBackoff: 2 }, /backoff is wrong/],
  ["have no throttle", { throttle: undefined }, /have not crossed/],
])("the sound log is refused for clients that %s", (_, change, message) => {
  const { setup } = sound[0];
  expect(violationOf(sound, { ...setup, clients: { ...setup.clients, ...change } })).toMatch(message);
});

test("a completion after the timeout cannot pass for a success", () => {
  const events = eventsOf(story("least-work", [[0, 9]], { clients: { timeout: 5 } }));
  expect(violationOf(events.filter(({ type }) => type !== "attempt.failed"))).toMatch(
    /longer than its timeout/,
  );
});

test.each([["least-work"], ["b"], ["easy"], ["shared-queue"]])(
  "under %s, a run without clients may have no cancellation",
  (policy) => {
    const events = eventsOf(story(policy, [[0, 9]], { clients: { timeout: 5, cancels: "all" } }));
    const plain = events.filter(({ type }) => type !== "attempt.failed");
    expect(violationOf(events)).toBeUndefined();
    expect(violationOf(plain, { ...events[0].setup, clients: undefined })).toMatch(
      /Only a run with clients|no limit calls for that/,
    );
  },
);
