import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Tally } from "../../../src/analysis/summary/tally.ts";
import { simulateRun } from "../../../src/engine/simulate.ts";
import { kindOfInput } from "../../../src/inputs/kind.ts";
import { loadInput } from "../../../src/inputs/load.ts";
import { prepare } from "../../../src/scenario/prepare.ts";
import { recordedService } from "../../../src/workload/requests/recorded-service.ts";
import { inputOf, nginxLog, served } from "../../support/request-logs.ts";

const recording = (name) =>
  loadInput(name === "haproxy" ? name : `test/fixtures/recordings/service/${name}.log.gz`);
const sizesOf = (run) => [...run.workload.jobs()].map(({ size }) => size);
const workOf = (requests) => requests.reduce((sum, { start, end }) => sum + end - start, 0);

async function latencyOf(input, settings) {
  const run = prepare(input, settings);
  const tally = new Tally(run.setup);
  await simulateRun(run).forEach(tally.add.bind(tally));
  return tally.summary().flow;
}

describe("a real HAProxy in front of gunicorn", () => {
  test.for([
    ["haproxy", 4, 0.274, 0.951],
    ["haproxy", 5, 0.206, 0.857],
    ["hidden-16", 4, 0.33, 1.319],
    ["hidden-16", 5, 0.228, 0.889],
  ])("%s foretells what %i servers did", async ([name, machines, mean, p99]) => {
    const input = await recording(name);
    const latency = await latencyOf(input, { ...kindOfInput(input).settings, machines });
    expect(Math.abs(latency.mean / mean - 1)).toBeLessThan(0.05);
    expect(Math.abs(latency.p99 / p99 - 1)).toBeLessThan(0.05);
  });

  test.for([
    ["haproxy", 4, "shared-queue"],
    ["queue-20", 5, "shared-queue"],
    ["hidden-16", 4, "round-robin"],
    ["hidden-20", 5, "round-robin"],
  ])("%s shows its servers and their workers, and no storm", async ([name, machines, policy]) => {
    const input = await recording(name);
    expect(kindOfInput(input)).toMatchObject({ kind: "requests", settings: { machines, slots: 4, policy } });
    const { setup, notices } = prepare(input, { policy: "shared-queue" });
    expect(setup).toMatchObject({ machines, slots: 4 });
    expect(notices[0]).toContain(`The log shows ${machines} servers of 4 workers`);
  });

  test.for([2, 8])("trying %i slots leaves the sizes as they are", async (slots) => {
    const input = await recording("hidden-16");
    const [tried, recorded] = [slots, 4].map((slots) => prepare(input, { policy: "round-robin", slots }));
    expect(tried.setup.slots).toBe(slots);
    expect(sizesOf(tried)).toEqual(sizesOf(recorded));
  });

  test("a stray millisecond in the proxy's queue does not hide the servers' own", async () => {
    const text = gunzipSync(readFileSync("test/fixtures/recordings/service/hidden-16.log.gz")).toString();
    const { settings } = kindOfInput(await inputOf(text.replace(" 0/0/0/", " 0/1/0/")));
    expect(settings).toEqual({ machines: 4, slots: 4, policy: "round-robin" });
  });

  test("a policy without slots takes the durations as logged, and says so first", async () => {
    const input = await recording("hidden-16");
    const { workload, notices } = prepare(input, { policy: "round-robin", machines: 16 });
    expect(workload.demand.work).toBe(input.trace.demand.work);
    expect(notices[0]).toContain("include any time in the servers' own queues");
    expect(input.trace.footprint().recordedJobs).toBe(0);
  });
});

describe("hidden waits", () => {
  test("are taken off by the rule, request for request", async () => {
    const input = await inputOf(
      "timestamp_s,latency_s,server\n0.001,4,a\n1.001,1,a\n1.501,3,a\n3.001,3,a\n3.001,2,b\n",
    );
    expect(sizesOf(prepare(input, { policy: "round-robin", slots: 2 }))).toEqual([4, 1, 2.5, 2, 2]);
  });

  test.for([1, 3, 16])("show %i slots, and the true work", async (slots) => {
    const requests = served({ servers: 2, slots, seconds: 200 / slots, rate: () => 9 * slots });
    const input = await inputOf(nginxLog(requests));
    expect(recordedService(input.trace).workers).toEqual({ slots, wereFull: true });
    const { work } = prepare(input, { policy: "shared-queue" }).workload.demand;
    expect(work / workOf(requests)).toBeCloseTo(1, 2);
  });

  test("give a lower bound for servers that were never full, whose stated slots are then believed", async () => {
    const input = await inputOf(nginxLog(served({ slots: 32, seconds: 30 })));
    const { workers } = recordedService(input.trace);
    expect(workers.wereFull).toBe(false);
    expect(workers.slots).toBeLessThan(32);
    const run = prepare(input, { policy: "round-robin", slots: 32 });
    expect(run.workload.demand.work).toBeCloseTo(input.trace.demand.work, 6);
    expect(run.notices[0]).toContain("at least");
  });

  test.for([4, 32])("are not invented for requests of one size, on %i slots", async (slots) => {
    const requests = served({ servers: 1, slots, rate: () => 16, size: () => 0.2 });
    const { work } = prepare(await inputOf(nginxLog(requests)), { policy: "shared-queue" }).workload.demand;
    expect(work / workOf(requests)).toBeGreaterThan(0.95);
    expect(work / workOf(requests)).toBeLessThan(1.01);
  });

  test("cannot be had without the servers' names, which the first notice says", async () => {
    const input = await inputOf(nginxLog(served({ seconds: 5 }), { namesServers: false }));
    const { notices, workload } = prepare(input, kindOfInput(input).settings);
    expect(prepare(input, { policy: "shared-queue", machines: 4 }).notices[1]).toContain(
      "Set them with --slots",
    );
    expect(notices[0]).toMatch(/include any time in the servers' own queues.*names no server/);
    expect(workload.demand.work).toBe(input.trace.demand.work);
  });

  test("a latency's stated time in the queue is taken off it", async () => {
    const input = await inputOf("timestamp_ms,latency_ms,queue_time_ms\n1,300,100\n7,250,0\n");
    expect(sizesOf(prepare(input, { policy: "shared-queue" }))).toEqual([200, 250]);
  });
});

describe("whole-second stamps", () => {
  const requests = served({
    servers: 1,
    slots: 64,
    seconds: 30,
    rate: () => 250,
    size: (random) => 0.05 + random() / 10,
  });
  const options = { wholeSeconds: true, namesServers: false };

  test("are spread, so that a service needs about as many workers as with exact stamps", async () => {
    const [exact, coarse] = await Promise.all(
      [false, true].map((wholeSeconds) => inputOf(nginxLog(requests, { ...options, wholeSeconds }))),
    );
    const [right, spread] = await Promise.all(
      [exact, coarse].map((input) => latencyOf(input, { policy: "shared-queue", machines: 1, slots: 35 })),
    );
    const bunched = await latencyOf(coarse, { policy: "least-work", machines: 35 });
    expect(spread.p99 / right.p99).toBeCloseTo(1, 1);
    expect(bunched.p99 / right.p99).toBeGreaterThan(3);
  });

  test("are spread by the seed, and give no waits", async () => {
    const input = await inputOf(nginxLog(requests.slice(0, 300), { wholeSeconds: true }));
    const printOf = (seed) => prepare(input, { policy: "shared-queue", seed }).workload.fingerprint;
    const [first, second, again] = [1, 2, 1].map(printOf);
    expect(again).toBe(first);
    expect(second).not.toBe(first);
    expect(prepare(input, { policy: "shared-queue" }).notices[0]).toContain("too coarse");
  });
});

test.for([
  ["arrivals that stay high while the service is slow", (time) => (time < 25 ? 50 : 150), true],
  ["a spike that passes", (time) => (time > 15 && time < 23 ? 140 : 50), false],
])("whether a retry storm is suspected of %s", async ([, rate, isSuspected]) => {
  const { notices } = prepare(await inputOf(nginxLog(served({ rate }))), { policy: "shared-queue" });
  expect(notices[0].includes("retry storm")).toBe(isSuspected);
});

test.for([
  ["release,size\n0,1", { kind: "other", settings: {} }],
  ["release,size,server\n0,1,a", { kind: "other" }],
  ["submit,runtime,cpus\n0,1,4\n5,1,2", { kind: "batch", hasRecordedStarts: false, settings: { load: 0.9 } }],
  ["submit,runtime,cpus\n0,1,4", { kind: "batch", settings: { machines: 4 } }],
  ["submit,start,end\n0,1,4", { kind: "batch", hasRecordedStarts: true, settings: { policy: "easy" } }],
  ["timestamp,duration_ms,url\n2026-03-02T10:00:00.123Z,40,/a", { kind: "requests" }],
])("the kind of %j", async ([text, kind]) => {
  expect(kindOfInput(await inputOf(text))).toMatchObject(kind);
});
