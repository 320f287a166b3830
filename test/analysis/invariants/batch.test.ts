import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load, verify } from "../../../src/index.ts";
import { batchStory } from "../../machines/batch/support.ts";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { logOf, logSpace, runsAt } from "../../support/logs.ts";
import { eventsOf } from "../../support/runs.ts";
import { changed, event, given, policy, removed, repeated, setup } from "./specification.ts";
import { violationIn } from "./support.ts";

/** Twelve jobs, j1 to j12, under `easy`. */
const backfill = await load("backfill");

const arrival = (id) => event("job.arrived", id);
const queueing = (id) => event("job.queued", id);
const reservation = (id) => event("job.reserved", id);
const allocation = (id) => event("job.allocated", id);
const completion = (id) => event("job.completed", id);
const requesting = (id, requested) => [arrival, queueing].map((of) => changed(of(id), { requested }));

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

describe("the processors invariant is violated when", () => {
  test("a job takes a processor that another holds", () => {
    given(backfill)
      .when(changed(allocation(3), { machines: [4] }))
      .thenViolates("processors", "Processor 4 is held twice");
  });

  test("a job passes over the lowest free processor", () => {
    given(backfill)
      .when(changed(allocation(3), { machines: [6] }))
      .thenViolates("processors", "takes processor 6 while 5 is free");
  });

  test("a job takes a processor that does not exist", () => {
    given(backfill)
      .when(changed(allocation(1), { machines: [[0, 8]] }))
      .thenViolates("processors", "outside its partition");
  });

  test("a job gets too few processors", () => {
    given(backfill)
      .when(changed(allocation(1), { machines: [[0, 3]] }))
      .thenViolates("processors", "as many processors");
  });
});

describe("the service invariant is violated when", () => {
  test("a job runs for longer than its size", () => {
    given(backfill)
      .when(changed(arrival(3), { size: 2 }))
      .thenViolates("service", "exactly its size");
  });

  test("a completion gives a false flow", () => {
    given(backfill)
      .when(changed(completion(3), { flow: 2 }))
      .thenViolates("service", "flow");
  });

  test("a job completes with another weight", () => {
    given(backfill)
      .when(changed(completion(3), { weight: 2 }))
      .thenViolates("service", "weight has changed");
  });

  test("a completion does not name the lowest processor", () => {
    given(backfill)
      .when(changed(completion(2), { machine: 1 }))
      .thenViolates("service", "not where");
  });

  test("a job is queued for fewer processors than it asked for", () => {
    given(backfill)
      .when(changed(queueing(2), { processors: 5 }))
      .thenViolates("service", "count of processors has changed");
  });

  test("a policy with exact times goes by requested ones", () => {
    given(backfill)
      .when(changed(policy, { times: "exact" }))
      .thenViolates("service", "requested time has changed");
  });

  test("a job joins a partition that does not exist", () => {
    given(backfill)
      .when(changed(queueing(1), { partition: 1 }))
      .thenViolates("service", "not eligible");
  });

  test("a job joins a partition that it may not use", () => {
    given(backfill)
      .when(changed(arrival(1), { machines: [7] }))
      .thenViolates("service", "not eligible");
  });

  test("a job joins a partition that is too small for it", () => {
    given(backfill)
      .when(changed(setup, { machines: 5 }))
      .thenViolates("service", "wider than");
  });

  test("an event is earlier than the one before it", () => {
    given(backfill)
      .when(changed(completion(3), { time: 1 }))
      .thenViolates("service", "runs backwards");
  });

  test("a job starts twice", () => {
    given(backfill)
      .when(repeated(allocation(1)))
      .thenViolates("service", "starts twice");
  });

  test("a running job gets a reservation", () => {
    given(backfill)
      .when(repeated(allocation(1), { type: "job.reserved" }))
      .thenViolates("service", "that has started");
  });

  test("a job completes twice", () => {
    given(backfill)
      .when(repeated(completion(1)))
      .thenViolates("service", "already has an outcome");
  });

  test("the last job never completes", () => {
    given(backfill)
      .when(removed((events) => events.at(-2)))
      .thenViolates("service", "no outcome");
  });

  test("a job arrives and is never queued", () => {
    given(backfill)
      .when(removed(queueing(1)), removed(allocation(1)))
      .thenViolates("service", "neither placed nor rejected");
  });

  test("an earlier job is queued in place of the new one", () => {
    given(backfill)
      .when(changed(queueing(2), { job: 0 }))
      .thenViolates("service", "not the one that has just arrived");
  });

  test("a job is rejected as it finishes", () => {
    given(backfill)
      .when(changed(completion(3), { type: "job.rejected", size: 3 }))
      .thenViolates("service", "all its service");
  });

  test("the log has an event of another model", () => {
    given(backfill)
      .when(repeated(allocation(1), { type: "work.started" }))
      .thenViolates("service", "no such event");
  });
});

describe("the backfill invariant is violated when", () => {
  test("a backfill runs past the shadow time on processors that the head needs", () => {
    given(backfill)
      .when(...requesting(6, 5), changed(allocation(6), { cause: "uses-extra" }))
      .thenViolates("backfill", "delays the head");
  });

  test("a backfill that runs past the shadow time claims to end by it", () => {
    given(backfill)
      .when(...requesting(3, 9))
      .thenViolates("backfill", "false cause");
  });

  test("a job behind the head gets a reservation", () => {
    given(backfill)
      .when(repeated(queueing(5), { type: "job.reserved" }))
      .thenViolates("backfill", "not the head");
  });

  test("the shadow time is too late", () => {
    given(backfill)
      .when(changed(reservation(2), { start: 11 }))
      .thenViolates("backfill", "running jobs imply");
  });

  test("a reservation claims too many spare processors", () => {
    given(backfill)
      .when(changed(reservation(2), { extra: 3 }))
      .thenViolates("backfill", "running jobs imply");
  });
});

describe("the queue-order invariant is violated when", () => {
  test("fcfs backfills", () => {
    given(backfill)
      .when(changed(policy, { name: "fcfs" }))
      .thenViolates("queue-order", "before the head");
  });

  test("a shortest-first queue is served in order of arrival", () => {
    given(backfill, { policy: "fcfs" })
      .when(changed(policy, { order: "shortest" }))
      .thenViolates("queue-order", "although it fitted");
  });

  test("the head fits and does not start", () => {
    given(backfill)
      .when(removed(allocation(1)))
      .thenViolates("queue-order", "although it fitted");
  });

  test("the head starts as a backfill", () => {
    given(backfill)
      .when(changed(allocation(1), { cause: "uses-extra" }))
      .thenViolates("queue-order", "said to start out of turn");
  });

  test("another job starts when the head could", () => {
    given(backfill)
      .when(changed(allocation(2), { job: 4, machines: [0] }))
      .thenViolates("queue-order", "overtakes a head that fits");
  });
});

describe("the booking invariant is violated when", () => {
  test("a booking moves later", () => {
    given(backfill, { policy: "conservative" })
      .when(repeated(reservation(2), { start: 11 }))
      .thenViolates("booking", "moves later");
  });

  test("a job starts after its booking", () => {
    given(backfill, { policy: "conservative" })
      .when(changed(reservation(2), { start: 9 }))
      .thenViolates("booking", "later than its booking");
  });

  test("a job is booked for a time that has passed", () => {
    given(backfill, { policy: "conservative" })
      .when(changed(reservation(2), { start: 0 }))
      .thenViolates("booking", "for the past");
  });

  test("a job waits without a booking", () => {
    given(backfill, { policy: "conservative" })
      .when(removed(reservation(2)))
      .thenViolates("booking", "has no booking");
  });

  test("a job starts without a booking", () => {
    given(backfill, { policy: "conservative" })
      .when(removed(reservation(1)))
      .thenViolates("booking", "without a booking");
  });
});

describe("the patience invariant is violated when", () => {
  test("a job stays past the timeout", () => {
    given(backfill)
      .when(changed(policy, { timeout: 9 }))
      .thenViolates("patience", "too long");
  });
});

test("a job may not time out after the booking at which it should have started", () => {
  const scenario = batchStory({ name: "conservative", timeout: 8 }, 1, [
    [0, 5, 1, { requested: 20 }],
    [0, 9, 1],
    [0, 1, 1],
  ]);
  const lastBooking = (events) => events.findLast(({ type, job }) => type === "job.reserved" && job === 2);
  given(scenario)
    .when(changed(lastBooking, { start: 7 }))
    .thenViolates("booking", "still waiting after its booking");
});

test("under recorded, over partitions that have grown, each job must start when its trace says", () => {
  const groups = ["cpu", "gpu"].map((name) => ({ name, count: 2 }));
  const jobs = ["cpu", "cpu", "gpu"].map((machines, i) => [0, 5, 2, { machines, recordedStart: i }]);
  const scenario = batchStory("recorded", { groups }, jobs);
  expect(setup(eventsOf(scenario)).machines).toBe(6);
  given(scenario)
    .when(changed(arrival(3), { recordedStart: 1 }))
    .thenViolates("booking", "when its trace says");
});

test("the head is still known once the jobs that overtook it outnumber those waiting", () => {
  const stream = Array.from({ length: 200 }, (_, i) => [i + 1, 1, 1]);
  expect(violationIn(eventsOf(batchStory("easy", 2, [[0, 300, 1], [0, 1, 2], ...stream])))).toBeUndefined();
});
