import fc from "fast-check";
import { expect, test } from "vitest";
import { load, verify } from "../../../src/index.ts";
import { batchStory } from "../../machines/batch/support.ts";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { logOf, logSpace, runsAt } from "../../support/logs.ts";
import { eventsOf } from "../../support/runs.ts";
import { first, remove, repeat, violationIn } from "./support.ts";

const backfill = await load("backfill");

/** An event of one of the scenario's jobs, j1 to j12. */
const of = (events, type, id) => first(events, type, ({ job }) => job === id - 1);
const change = (type, id, fields) => (events) => Object.assign(of(events, type, id), fields);
const asPolicy = (fields) => (events) => Object.assign(events[0].setup.policy, fields);
const requesting = (id, requested) => (events) => {
  for (const type of ["job.arrived", "job.queued"]) change(type, id, { requested })(events);
};

test("a random batch run passes verify, over partitions and with any shedder", async () => {
  const { save } = logSpace();
  const shedding = fc.constantFrom(
    {},
    { shed: "priced", budget: 0.3 },
    { shed: "largest", workBudget: 0.3 },
    { shed: "largest", budget: 0.2, workBudget: 0.4 },
  );
  await fc.assert(
    fc.asyncProperty(
      batchScenario(),
      shedding,
      fc.boolean(),
      async ({ machines, ...scenario }, keys, isSplit) => {
        const groups = [
          { name: "wide", count: machines },
          { name: "narrow", count: 2 },
        ].slice(0, isSplit ? 2 : 1);
        const events = eventsOf({ ...scenario, groups, policy: { ...scenario.policy, ...keys } });
        expect(await verify(save(logOf(events)))).toMatchObject({
          ok: true,
          invariants: { status: "passed" },
        });
      },
    ),
    runsAt(0.6),
  );
});

test.each([
  ["processors", "Processor 4 is held twice", "easy", change("job.allocated", 3, { machines: [4] })],
  ["processors", "takes processor 6 while 5 is free", "easy", change("job.allocated", 3, { machines: [6] })],
  ["processors", "outside its partition", "easy", change("job.allocated", 1, { machines: [[0, 8]] })],
  ["processors", "as many processors", "easy", change("job.allocated", 1, { machines: [[0, 3]] })],
  ["service", "exactly its size", "easy", change("job.arrived", 3, { size: 2 })],
  ["service", "flow", "easy", change("job.completed", 3, { flow: 2 })],
  ["service", "weight has changed", "easy", change("job.completed", 3, { weight: 2 })],
  ["service", "not where", "easy", change("job.completed", 2, { machine: 1 })],
  ["service", "count of processors has changed", "easy", change("job.queued", 2, { processors: 5 })],
  ["service", "requested time has changed", "easy", asPolicy({ times: "exact" })],
  ["service", "not eligible", "easy", change("job.queued", 1, { partition: 1 })],
  ["service", "not eligible", "easy", change("job.arrived", 1, { machines: [7] })],
  ["service", "wider than", "easy", (events) => Object.assign(events[0].setup, { machines: 5 })],
  ["service", "runs backwards", "easy", change("job.completed", 3, { time: 1 })],
  ["service", "starts twice", "easy", (events) => repeat(events, of(events, "job.allocated", 1))],
  [
    "service",
    "that has started",
    "easy",
    (events) => repeat(events, of(events, "job.allocated", 1), { type: "job.reserved" }),
  ],
  ["service", "already has an outcome", "easy", (events) => repeat(events, of(events, "job.completed", 1))],
  ["service", "no outcome", "easy", (events) => remove(events, events.at(-2))],
  ["service", "neither placed nor rejected", "easy", (events) => events.splice(2, 2)],
  ["service", "not the one that has just arrived", "easy", change("job.queued", 2, { job: 0 })],
  ["service", "all its service", "easy", change("job.completed", 3, { type: "job.rejected", size: 3 })],
  ["service", "no such event", "easy", (events) => repeat(events, events[3], { type: "work.started" })],
  [
    "backfill",
    "delays the head",
    "easy",
    (events) => {
      requesting(6, 5)(events);
      change("job.allocated", 6, { cause: "uses-extra" })(events);
    },
  ],
  ["backfill", "false cause", "easy", requesting(3, 9)],
  [
    "backfill",
    "not the head",
    "easy",
    (events) => repeat(events, of(events, "job.queued", 5), { type: "job.reserved" }),
  ],
  ["backfill", "running jobs imply", "easy", change("job.reserved", 2, { start: 11 })],
  ["backfill", "running jobs imply", "easy", change("job.reserved", 2, { extra: 3 })],
  ["queue-order", "before the head", "easy", asPolicy({ name: "fcfs" })],
  ["queue-order", "although it fitted", "fcfs", asPolicy({ order: "shortest" })],
  ["queue-order", "although it fitted", "easy", (events) => remove(events, of(events, "job.allocated", 1))],
  ["queue-order", "said to start out of turn", "easy", change("job.allocated", 1, { cause: "uses-extra" })],
  [
    "queue-order",
    "overtakes a head that fits",
    "easy",
    change("job.allocated", 2, { job: 4, machines: [0] }),
  ],
  [
    "booking",
    "moves later",
    "conservative",
    (events) => repeat(events, of(events, "job.reserved", 2), { start: 11 }),
  ],
  ["booking", "later than its booking", "conservative", change("job.reserved", 2, { start: 9 })],
  ["booking", "for the past", "conservative", change("job.reserved", 2, { start: 0 })],
  ["booking", "has no booking", "conservative", (events) => remove(events, of(events, "job.reserved", 2))],
  ["booking", "without a booking", "conservative", (events) => remove(events, of(events, "job.reserved", 1))],
  ["patience", "too long", "easy", asPolicy({ timeout: 9 })],
])("%s is broken: %s", (invariant, words, policy, doctor) => {
  const events = eventsOf(backfill, { settings: { policy } });
  doctor(events);
  expect(violationIn(events)).toMatchObject({ invariant, message: expect.stringContaining(words) });
});

test("a job may not time out after the booking at which it should have started", () => {
  const events = eventsOf(
    batchStory({ name: "conservative", timeout: 8 }, 1, [
      [0, 5, 1, { requested: 20 }],
      [0, 9, 1],
      [0, 1, 1],
    ]),
  );
  expect(violationIn(events)).toBeUndefined();
  events.findLast(({ type, job }) => type === "job.reserved" && job === 2).start = 7;
  expect(violationIn(events).message).toMatch("still waiting after its booking");
});

test("under recorded, over partitions that have grown, each job must start when its trace says", () => {
  const groups = ["cpu", "gpu"].map((name) => ({ name, count: 2 }));
  const jobs = ["cpu", "cpu", "gpu"].map((machines, i) => [0, 5, 2, { machines, recordedStart: i }]);
  const events = eventsOf(batchStory("recorded", { groups }, jobs));
  expect([events[0].setup.machines, violationIn(events)]).toEqual([6, undefined]);
  change("job.arrived", 3, { recordedStart: 1 })(events);
  expect(violationIn(events).message).toMatch("when its trace says");
});

test("the head is still known once the jobs that overtook it outnumber those waiting", () => {
  const stream = Array.from({ length: 200 }, (_, i) => [i + 1, 1, 1]);
  expect(violationIn(eventsOf(batchStory("easy", 2, [[0, 300, 1], [0, 1, 2], ...stream])))).toBeUndefined();
});
