import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate, summarise } from "../../../src/index.ts";
import { workspace } from "../../support/command.ts";
import { makeJobs } from "../../support/make-jobs.ts";
import { needTrace } from "../../support/needs.ts";
import { eventsOf, jobRows, ofType, story, summaryOf } from "../../support/runs.ts";
import { naiveBaseline } from "./naive-baselines.ts";

const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);
const numbers = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Half of the clusters are large enough for tournaments, which wide ranges of machines then use. */
const instances = fc.constantFrom(1, 3, 19, 27).chain((count) => {
  const machine = fc.nat(count - 1);
  const range = fc.tuple(machine, machine).map(([a, b]) => numbers(Math.min(a, b), Math.max(a, b)));
  const scattered = fc.uniqueArray(machine, { minLength: 1, maxLength: 3 });
  const job = fc.record({
    release: fc.nat(count > 3 ? 40 : 150),
    size: fc.integer({ min: 1, max: 24 }),
    weight: fc.constantFrom(1, 1, 1, 2, 8, 0.5, 0),
    machines: fc.oneof(fc.constant(numbers(0, count - 1)), range, scattered),
  });
  const outage = fc
    .tuple(range, fc.nat(60), fc.integer({ min: 1, max: 20 }))
    .map(([machines, from, length]) => ({ machines, from, to: from + length }));
  return fc.record({
    speeds: fc.oneof(
      fc.constant(new Array(count).fill(1)),
      fc.array(fc.constantFrom(1, 0.5, 3), { minLength: count, maxLength: count }),
    ),
    outages: fc.array(outage, { maxLength: 4 }),
    jobs: fc
      .array(job, { maxLength: count > 3 ? 120 : 40, size: "max" })
      .map((jobs) => jobs.toSorted((a, b) => a.release - b.release)),
  });
});

test.each(["round-robin", "shortest-queue", "least-work", "greedy", "shed-largest"])(
  "%s does what a naive simulation does, with caps, timeouts, speeds and outages",
  (name) => {
    const policies = fc.record({
      name: fc.constant(name),
      serve: maybe("densest"),
      cap: maybe(1, 3),
      timeout: maybe(7, 30),
      budget: name === "shed-largest" ? fc.constantFrom(0.125, 0.5) : maybe(),
    });
    fc.assert(
      fc.property(policies, instances, (policy, { speeds, outages, jobs }) => {
        const groups = speeds.map((speed, i) => ({ name: `m${i}`, count: 1, speed }));
        const events = eventsOf({ groups, outages, resolution: 1, policy, workload: { jobs } });
        const outcomes = ofType(events, "job.completed", "job.rejected")
          .sort((a, b) => a.job - b.job)
          .map(({ machine, time, reason }) => ({ machine, time, reason }));
        const machines = speeds.map((speed, machine) => ({
          speed,
          isUp: (time) =>
            !outages.some(
              ({ machines, from, to }) => machines.includes(machine) && from <= time && time < to,
            ),
        }));
        expect(outcomes).toEqual(naiveBaseline(policy, machines, jobs));
      }),
    );
  },
);

/** The share of many jobs that each machine gets, when machine i holds i jobs throughout and machine 4 is down. */
function sharesUnder(policy) {
  const standing = numbers(1, 3).flatMap((machine) => new Array(machine).fill([0, 1e6, 1, [machine]]));
  const brief = numbers(1, 6000).map((release) => [release, 1, 1, [0, 1, 2, 3, 4]]);
  const more = { machines: 6, outages: [{ machines: [4], from: 0, to: 1e4 }] };
  const events = eventsOf(story(`${policy}`, [...standing, ...brief], more), {
    settings: { "policy.serve": "densest" },
  });
  const sent = ofType(events, "job.dispatched").slice(standing.length);
  return numbers(0, 5).map((number) => sent.filter(({ machine }) => machine === number).length / sent.length);
}

test.each([
  ["random", [1 / 4, 1 / 4, 1 / 4, 1 / 4, 0, 0]],
  // Of the six pairs of machines that are up, the emptiest wins three, the next two, and the next one.
  ["power-of-two", [3 / 6, 2 / 6, 1 / 6, 0, 0, 0]],
])("%s draws evenly from the eligible machines that are up", (policy, expected) => {
  for (const [machine, share] of sharesUnder(policy).entries()) {
    const standardError = Math.sqrt((expected[machine] * (1 - expected[machine])) / 6000);
    expect(Math.abs(share - expected[machine])).toBeLessThanOrEqual(4 * standardError);
  }
});

test("a cap counts the running job, and a timeout spares a job that ends on the dot", () => {
  const jobs = [
    [0, 5],
    [0, 1],
    [0, 1],
  ];
  expect(jobRows(eventsOf(story({ name: "least-work", cap: 2, timeout: 5 }, jobs)))).toMatchObject([
    { outcome: "completed", end: "5" },
    { reason: "timed-out", end: "5" },
    { reason: "queue-cap", end: "0" },
  ]);
});

test("shed-largest uses its budget, and never passes it, even as sizes keep rising", async () => {
  const jobs = numbers(1, 1000).map((i) => [i, 100 + i]);
  const { rejected } = await summaryOf(eventsOf(story({ name: "shed-largest", budget: 0.05 }, jobs)));
  expect(rejected).toMatchObject({ weightShare: 0.05, peakWeightShare: 0.05 });
});

test("least-work has the mean flow that SimGrid, SimPy and simjs find", () => {
  const { flowshed, write } = workspace();
  write("jobs.csv", makeJobs(200_000, 64, 0.9, 1));
  const { flow } = flowshed([
    "run",
    "jobs.csv",
    "--machines",
    "64",
    "--policy",
    "least-work",
    "--json",
  ]).json();
  expect(flow.mean).toBe(1534.583935);
});

test("the NASA log on 2 machines has the mean flows of an independent prototype", async (context) => {
  const trace = needTrace(context, "NASA-iPSC-1993-3.1-cln.swf.gz");
  const means = [];
  for (const policy of ["least-work", "greedy", "b:serve=densest"]) {
    means.push(
      Math.round((await summarise(simulate(trace, { settings: { machines: 2, policy } }))).flow.mean),
    );
  }
  expect(means).toEqual([146_806, 5981, 1303]);
});
