import { from } from "rxjs";
import { describe, expect, test } from "vitest";
import { Bins } from "../../src/analysis/requests/bins.ts";
import { load, traffic } from "../../src/index.ts";
import { formatSummary } from "../../src/render/text/summary.ts";
import { eventsOf, requestRows, story, summaryOf } from "../support/runs.ts";

// The first request times out twice, and both its attempts run in full. The second waits behind it, and succeeds
// on its retry. The third meets the cap twice.
const THREE = story(
  { name: "least-work", cap: 2 },
  [
    [0, 8],
    [1, 2],
    [2, 1],
  ],
  { clients: { timeout: 6, retries: 1, backoff: 3 } },
);

test("the summary counts requests, and the work that served none", async () => {
  const events = eventsOf({ ...THREE, clients: { ...THREE.clients, timeout: 7, backoff: 4 } });
  expect(requestRows(events).map(Object.values)).toEqual([
    ["1", "timed-out", "2", "18", ""],
    ["2", "timed-out", "2", "19", ""],
    ["3", "rejected", "2", "6", ""],
  ]);
  const summary = await summaryOf(events);
  expect(summary.requests).toMatchObject({ count: 3, attempts: 6, rejected: 1, timedOut: 2, wastedShare: 1 });
  expect(summary.notes).toEqual([expect.stringMatching(/^No request succeeded/)]);
});

test("latency runs from the first attempt, and cancelled work is wasted as far as it went", async () => {
  const jobs = [
    [0, 20],
    [0, 2],
  ];
  const clients = { timeout: 6, retries: 1, backoff: 3, cancels: "all" };
  const outages = [{ from: 9, to: 12 }];
  const { requests } = await summaryOf(
    eventsOf(story({ name: "least-work", serve: "densest" }, jobs, { clients, outages })),
  );
  expect(requests).toMatchObject({ succeeded: 1, attempts: 3, latency: { max: 2 } });
  // The long job ran from 2 to 6 and from 12 to 15.
  expect(requests.wastedShare).toBeCloseTo(7 / 9, 9);

  const late = await summaryOf(
    eventsOf(story("least-work", [[0, 2]], { clients, outages: [{ from: 0, to: 8 }] })),
  );
  expect(late.requests.latency.mean).toBe(11);
  expect(late.flow.mean).toBe(2);
});

test("a run in which every job times out keeps its p99 of 0, and says what that means", async () => {
  const summary = await summaryOf(eventsOf(story({ name: "least-work", timeout: 1 }, [[0, 5]])));
  expect(summary.flow.p99).toBe(0);
  expect(summary.notes).toEqual([expect.stringMatching(/^No job completed/)]);
  expect(summary).not.toHaveProperty("requests");
});

test("without clients, each job is a request of one attempt", () => {
  const { clients: _, ...plain } = THREE;
  expect(requestRows(eventsOf(plain)).map(({ outcome, latency }) => [outcome, latency])).toEqual([
    ["succeeded", "8"],
    ["succeeded", "9"],
    ["rejected", ""],
  ]);
});

describe("recovery", async () => {
  const storm = await load("retry-storm");
  const summaryWith = (settings) => summaryOf(eventsOf(storm, { settings }));

  test("the storm outlasts its spike, and the summary leads with that", async () => {
    const summary = await summaryWith({});
    expect(summary.requests.recovery).toMatchObject({ state: "collapsed", recoveredAfter: null });
    expect(summary.requests.recovery.collapsedAfter).toBeGreaterThan(15);
    expect(summary.requests.recovery.collapsedAfter).toBeLessThan(19);
    expect(formatSummary(summary)).toMatch(/^Policy .*\nRequests .*\nLatency .*had not recovered.*\nJobs/s);
  });

  test("a limit on the wait cures it within seconds of the spike's end", async () => {
    const { recovery, successShare } = (await summaryWith({ "policy.maxWait": "500ms" })).requests;
    expect(recovery.state).toBe("recovered");
    expect(recovery.recoveredAfter).toBeGreaterThan(23);
    expect(recovery.recoveredAfter).toBeLessThan(27);
    expect(successShare).toBeGreaterThan(0.85);
  });

  test("enough servers never collapse", async () => {
    expect((await summaryWith({ machines: 8 })).requests.recovery.state).toBe("steady");
  });

  test("a service that merely drains has not recovered, though every request succeeds in the end", async () => {
    const jobs = Array.from({ length: 300 }, (_, i) => [i, 5]);
    const clients = { retries: 100, backoff: 400, maxBackoff: 400, jitter: 1 };
    const { requests } = await summaryOf(eventsOf(story({ name: "least-work", cap: 3 }, jobs, { clients })));
    expect(requests).toMatchObject({ successShare: 1, recovery: { state: "collapsed" } });
  });

  test("traffic shows goodput gone while demand goes on, and adds up to the summary", async () => {
    const events = eventsOf(storm);
    const [{ bins, width }, { requests }] = [await traffic(from(events)), await summaryOf(events)];
    const total = (key, after = 0) => bins.reduce((sum, bin) => sum + (bin.time >= after ? bin[key] : 0), 0);
    expect(["requests", "attempts", "succeeded"].map((key) => total(key))).toEqual([
      requests.count,
      requests.attempts,
      requests.succeeded,
    ]);
    expect(total("timedOut")).toBe(requests.attempts - requests.succeeded);
    expect(total("succeeded", 25)).toBe(0);
    expect(total("requests", 25)).toBeGreaterThan(1500);
    expect(bins[1].time - bins[0].time).toBeCloseTo(width, 6);
  });
});

test("bins merge in pairs when they run out", () => {
  const bins = new Bins(1, 4, 2);
  for (const position of [0, 1, 2, 3, 9]) bins.add(position, position % 2, 10);
  expect([bins.width, bins.count]).toEqual([4, 3]);
  expect([0, 1, 2].flatMap((bin) => [bins.sum(bin, 0), bins.sum(bin, 1)])).toEqual([20, 20, 0, 0, 0, 10]);
});
