import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { detailsOf } from "../../../machines/job-details.ts";
import { InvariantChecker } from "../../../src/analysis/invariants/checker.ts";
import { lineOf } from "../../../src/log/format.ts";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { CLIENT_SCENARIOS } from "../../support/arbitrary-clients.ts";
import { baseline, scenarios } from "../../support/arbitrary-scenarios.ts";
import { runsAt, stateAfter } from "../../support/logs.ts";
import { naiveClients } from "../../support/naive-clients.ts";
import { eventsOf, jobRows, ofType, requestRows, rowsOf, story, summaryOf } from "../../support/runs.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

test.each([1, 2, 3, 4, 5, 6, 7, 8])("reference case service-%i matches request for request", (number) => {
  const rows = requestRows(eventsOf(JSON.parse(String(fixture(`service-${number}.json`)))));
  expect(rows).toMatchObject(rowsOf(String(fixture(`service-${number}.requests.csv`))));
});

test.each([
  ["plain", "round-robin", 0, "recovered"],
  ["retries", "round-robin", 2, "collapsed"],
  ["guarded", { name: "shared-queue", maxWait: 0.5 }, 2, "recovered"],
])("a real service's spike, %s, is foretold within a point", async (name, policy, retries, state) => {
  const real = rowsOf(String(gunzipSync(fixture(`spike-${name}.csv.gz`))));
  const jobs = real.map(({ release, size }) => ({ release: Number(release), size: Number(size) }));
  const clients = { timeout: 2, retries, backoff: 0.2 };
  const { requests } = await summaryOf(
    eventsOf({ machines: 4, slots: 4, policy, clients, workload: { jobs } }),
  );
  const mean = (of) => real.reduce((sum, row) => sum + Number(of(row)), 0) / real.length;
  expect(Math.abs(requests.successShare - mean(({ outcome }) => outcome === "succeeded"))).toBeLessThan(0.01);
  expect(Math.abs(requests.attemptsEach - mean(({ attempts }) => attempts))).toBeLessThan(0.02);
  expect(requests.recovery.state).toBe(state);
});

/** The cluster's events as lines, without anything that only the clients add. */
const clusterLines = (events) =>
  events
    .slice(1)
    .filter(({ type, chart }) => type !== "attempt.failed" && chart !== "throttle")
    .map((event) => lineOf({ ...event, seq: 0, request: undefined, attempt: undefined }));

describe.each(Object.entries(CLIENT_SCENARIOS))("in front of %s", (_, arbitrary) => {
  test("the clients do what the naive ones do, and every invariant holds", () => {
    const property = fc.property(arbitrary, (scenario) => {
      const events = eventsOf(scenario);
      const [{ setup }] = events;
      const jobs = ofType(events, "job.arrived")
        .filter(({ attempt }) => !attempt)
        .map((arrival) => {
          const { id, time: releaseTicks, size: sizeTicks, weight, machines } = arrival;
          return { id, releaseTicks, sizeTicks, weight, machines, details: detailsOf(arrival) };
        });
      expect(jobs).toHaveLength(scenario.workload.jobs.length);

      const naive = naiveClients(setup, jobs);
      expect(clusterLines(events).join("\n")).toBe(clusterLines(naive.events).join("\n"));
      expect(requestRows(events).map(({ outcome, attempts, end }) => [outcome, +attempts, +end])).toEqual(
        naive.requests.map(({ outcome, attempts, end }) => [outcome, attempts, end]),
      );
      const checker = new InvariantChecker(setup);
      for (const event of events) checker.add(event);
      expect(checker.violation).toBeUndefined();
      expect(stateAfter(events).ended).toBe(true);
    });
    fc.assert(property, runsAt(0.5));
  });
});

test("a client that cancels everything does to the jobs what the policy's own timeout does", () => {
  const fates = (scenario) => jobRows(eventsOf(scenario)).map(({ outcome, end }) => [outcome, end]);
  const property = fc.property(fc.oneof(scenarios(baseline), batchScenario()), (scenario) => {
    const { timeout: _, ...policy } = scenario.policy;
    expect(fates({ ...scenario, policy, clients: { timeout: 9, cancels: "all" } })).toEqual(
      fates({ ...scenario, policy: { ...policy, timeout: 9 } }),
    );
  });
  fc.assert(property, runsAt(0.3));
});

const retryTimes = (clients, more = {}) =>
  ofType(eventsOf(story("least-work", [[0, 10_000]], { clients, ...more })), "job.arrived").map(
    ({ time }) => time,
  );

test("the backoff doubles up to its limit, and is at least one tick", () => {
  expect(retryTimes({ timeout: 1, retries: 4, backoff: 10, maxBackoff: 35 })).toEqual([0, 11, 32, 68, 104]);
  expect(retryTimes({ timeout: 1, retries: 2 })).toEqual([0, 2, 4]);
});

test("jitter takes up to its share off the backoff, evenly and by the seed", () => {
  const clients = { timeout: 1, retries: 100, backoff: 1000, maxBackoff: 1000, jitter: 0.4 };
  const times = retryTimes(clients);
  const delays = times.slice(1).map((time, i) => time - times[i] - 1);
  expect(Math.min(...delays)).toBeGreaterThanOrEqual(600);
  expect(Math.max(...delays)).toBeLessThanOrEqual(1000);
  expect(Math.abs(delays.reduce((sum, delay) => sum + delay) / 100 - 800)).toBeLessThan(40);
  expect(retryTimes(clients)).toEqual(times);
  expect(retryTimes(clients, { seed: 2 })).not.toEqual(times);
});

test("an attempt that completes as its timeout ends succeeds", () => {
  const events = eventsOf(story("least-work", [[0, 5]], { clients: { timeout: 5, cancels: "all" } }));
  expect(requestRows(events)).toEqual([
    { id: "1", outcome: "succeeded", attempts: "1", end: "5", latency: "5" },
  ]);
});

test("the throttle closes at half, and ten successes at 0.1 open it again", () => {
  const slow = [0, 100].map((release) => [release, 20]);
  const quick = Array.from({ length: 10 }, (_, i) => [200 + i, 1]);
  const clients = { timeout: 5, retries: 3, cancels: "all", throttle: { tokens: 4, ratio: 0.1 } };
  const events = eventsOf(story("least-work", [...slow, ...quick, [300, 1]], { clients }));
  expect(ofType(events, "attempt.failed").map(({ next }) => next)).toEqual([
    "retry",
    "throttled",
    "throttled",
  ]);
  expect(ofType(events, "chart.switched")).toMatchObject([
    { time: 11, chart: "throttle", to: "closed", value: 2, limit: 2 },
    { time: 301, chart: "throttle", to: "open", value: 2.1, limit: 2 },
  ]);
});

test("an inspector sees the clients and their throttle as actors", () => {
  const seen = new Set();
  const scenario = story("a", [[0, 9]], { clients: { timeout: 1, retries: 1, throttle: { tokens: 2 } } });
  eventsOf(scenario, { inspect: ({ actorRef }) => seen.add(actorRef.id) });
  expect([...seen]).toEqual(expect.arrayContaining(["clients", "throttle"]));
});
