import fc from "fast-check";
import { expect, test } from "vitest";
import { InFlight } from "../../../machines/in-flight.ts";
import { listMachines } from "../../../machines/machine-set.ts";
import { Outcomes } from "../../../src/analysis/jobs/outcomes.ts";
import { Segments } from "../../../src/analysis/jobs/segments.ts";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { imperfect, scenarios } from "../../support/arbitrary-scenarios.ts";
import { eventsOf, jobRows, ofType, story } from "../../support/runs.ts";

const yieldOf = (fold, events) => events.flatMap((event) => fold.add(event) ?? []);
const segmentsOf = (events, lane?) => yieldOf(new Segments(events[0].setup, lane), events);
const outcomesOf = (events) => yieldOf(new Outcomes(events[0].setup), events).sort((a, b) => a.job - b.job);

// On a machine of speed 2 that is down from 6 to 8: the long job runs 0 to 2, 4 to 6 and 8 to 14.
const interrupted = (policy = {}) =>
  eventsOf(
    story(
      { name: "greedy", ...policy },
      [
        [0, 20],
        [2, 4],
      ],
      {
        machines: undefined,
        groups: [{ name: "fast", count: 1, speed: 2 }],
        outages: [{ from: 6, to: 8 }],
      },
    ),
  );

test("preemption and an outage cut a job's work into segments, and count as waiting", () => {
  const events = interrupted();
  expect(segmentsOf(events).map(({ job, start, end, ending }) => [job, start, end, ending])).toEqual([
    [0, 0, 2, "preempted"],
    [1, 2, 4, "completed"],
    [0, 4, 6, "outage"],
    [0, 8, 14, "completed"],
  ]);
  expect(outcomesOf(events)).toMatchObject([
    { size: 20, work: 20, start: 0, flow: 14, wait: 4, slowdown: 1 },
    { size: 4, start: 2, flow: 2, wait: 0, slowdown: 1 },
  ]);
});

test("the work wasted on a job that ran and was rejected goes by its machine's speed", () => {
  expect(outcomesOf(interrupted({ timeout: 9 }))[0]).toMatchObject({
    reason: "timed-out",
    start: 0,
    wasted: 10,
  });
});

test("a machine's speed is that of its own group", () => {
  const groups = [
    { name: "slow", count: 1 },
    { name: "fast", count: 1, speed: 4 },
  ];
  const jobs = [
    [0, 40, 1, "slow"],
    [0, 40, 1, "fast"],
  ];
  const events = eventsOf(story({ name: "greedy", timeout: 2 }, jobs, { machines: undefined, groups }));
  expect(outcomesOf(events).map(({ wasted }) => wasted)).toEqual([2, 8]);
});

test("work taken up and put down in one instant is no start", () => {
  const events = eventsOf(
    story("greedy", [
      [0, 9],
      [0, 1],
    ]),
  );
  expect(ofType(events, "work.stopped")).toMatchObject([{ job: 0, time: 0 }]);
  expect(outcomesOf(events)[0]).toMatchObject({ start: 1, wait: 1 });
});

test.for([
  [undefined, 31],
  ["s", 3.1],
  ["ms", 1],
  ["min", 31],
])("where the unit is %s, a job of size 1 that waits 30 has a slowdown of %d", ([unit, slowdown]) => {
  const events = eventsOf(
    story(
      "least-work",
      [
        [0, 30],
        [0, 1],
      ],
      { unit, resolution: 0.5 },
    ),
  );
  expect(outcomesOf(events)[1].slowdown).toBe(slowdown);
});

test("a batch job's row has its start, wait, processors and user, whatever became of it", () => {
  const jobs = [
    { release: 0, size: 5, processors: 3, user: "=ann" },
    { release: 1, size: 9, processors: 2 },
    { release: 2, size: 1, processors: 4, user: 7 },
  ];
  const events = eventsOf({
    machines: 4,
    resolution: 1,
    policy: { name: "fcfs", timeout: 7 },
    workload: { jobs },
  });
  expect(jobRows(events)).toMatchObject([
    { outcome: "completed", start: "0", wait: "0", processors: "3", user: "'=ann" },
    { outcome: "rejected", start: "5", end: "8", wait: "", processors: "2", user: "" },
    { outcome: "completed", start: "8", wait: "6", processors: "4", user: "7" },
  ]);
  expect(outcomesOf(events)[1]).toMatchObject({ work: 18, wasted: 6 });
});

const anyRun = fc
  .oneof(
    imperfect(scenarios(fc.constantFrom("a", "b", "shed-largest", { name: "greedy", timeout: 6 }))),
    batchScenario(),
  )
  .map((scenario) => eventsOf(scenario));

test("no machine is in two segments at once, and a completed job's add up to its service", () => {
  fc.assert(
    fc.property(anyRun, (events) => {
      const segments = segmentsOf(events);
      const freeAt = new Map();
      for (const { machine, machines, start, end } of segments) {
        for (const held of listMachines(machines ?? [machine])) {
          expect(start).toBeGreaterThanOrEqual(freeAt.get(held) ?? 0);
          freeAt.set(held, end);
        }
      }
      const arrivals = ofType(events, "job.arrived");
      const dispatches = ofType(events, "job.dispatched");
      const outcomes = outcomesOf(events);
      expect(outcomes.map(({ job, size }) => [job, size])).toEqual(
        arrivals.map(({ job, size }) => [job, size]),
      );
      for (const { job, size, flow, wait, start } of outcomes.filter(
        ({ outcome }) => outcome === "completed",
      )) {
        const service = dispatches.find((event) => event.job === job)?.service ?? size;
        const own = segments.filter((segment) => segment.job === job);
        const served = own.reduce((sum, segment) => sum + segment.end - segment.start, 0);
        expect([served, wait, start]).toEqual([service, flow - service, own[0].start]);
      }
    }),
  );
});

test("the plan of b drops a job when it is shelved, though the machine goes on to finish it", () => {
  const events = eventsOf(
    story("b", [
      [0, 8],
      [1, 6],
    ]),
  );
  const ofFirst = (lane) => segmentsOf(events, lane).filter(({ job }) => job === 0);
  expect(ofFirst("plan")).toMatchObject([{ start: 0, end: 1, ending: "shelved" }]);
  expect(ofFirst("real").at(-1)).toMatchObject({ end: 8, ending: "completed" });
});

test("InFlight agrees with a Map, however long a job stays", () => {
  // They crowd a few slots, so the ring grows several times.
  const job = fc.tuple(fc.nat(40), fc.nat(7)).map(([turns, slot]) => turns * 2 ** 8 + slot);
  fc.assert(
    fc.property(fc.array(job, { minLength: 300, maxLength: 400 }), (jobs) => {
      const [inFlight, map] = [new InFlight(), new Map()];
      for (const job of jobs) {
        expect(inFlight.take(job)).toBe(map.get(job));
        if (!map.delete(job)) inFlight.add(map.set(job, { job }).get(job));
      }
    }),
    { numRuns: 20 },
  );
});
