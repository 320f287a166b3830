import { test } from "vitest";
import { story } from "../../support/runs.ts";
import { changed, event, given, policy, removed, repeated, setup } from "./specification.ts";
import { first } from "./support.ts";

/** Jobs 1 and 2 take the two slots until 4 and 6, and jobs 3 and 4 wait for them. */
const busy = (keys = {}, more = {}) =>
  story(
    { name: "round-robin", ...keys },
    [
      [0, 4],
      [0, 6],
      [1, 5],
      [2, 5, 3],
    ],
    { slots: 2, ...more },
  );

const overloaded = story(
  { name: "round-robin", serve: "codel", target: 1, interval: 4 },
  new Array(6).fill([0, 3]),
);
const withOutage = busy({}, { outages: [{ from: 3, to: 5 }] });
const firstOf = (type) => (events) => first(events, type);

test("two jobs in one slot", () =>
  given(busy())
    .when(changed(event("work.started", 2), { slot: 0 }))
    .thenViolates("slots", "not free"));

test("a slot that the server lacks", () =>
  given(busy())
    .when(changed(event("work.started", 2), { slot: 2 }))
    .thenViolates("slots", "not free"));

test("more jobs running than slots", () =>
  given(busy())
    .when(changed(setup, { slots: 1 }))
    .thenViolates("slots", "no slot is free"));

test("a free slot beside a waiting job", () =>
  given(busy())
    .when(changed(setup, { slots: 3 }))
    .thenViolates("slots", "stays free"));

test("a completion in another slot", () =>
  given(busy())
    .when(changed(event("job.completed", 1), { slot: 1 }))
    .thenViolates("service", "not running there"));

test("a job that completes early", () =>
  given(busy())
    .when(changed(event("job.arrived", 1), { size: 5 }))
    .thenViolates("service", "exactly its size"));

test("a job with two outcomes", () =>
  given(busy())
    .when(repeated(event("job.completed", 1)))
    .thenViolates("service", "already has an outcome"));

test("a job with none", () =>
  given(busy())
    .when(removed(event("job.completed", 4)))
    .thenViolates("service", "no outcome"));

test("a preemption", () =>
  given(withOutage)
    .when(changed(event("work.stopped", 1), { cause: "preempted" }))
    .thenViolates("slots", "preempted"));

test("work during an outage", () =>
  given(withOutage)
    .when(removed(event("work.stopped", 1)))
    .thenViolates("slots", "while it is down"));

test("a job that is not resumed after an outage", () =>
  given(withOutage)
    .when(removed((events) => first(events, "work.started", ({ time }) => time === 5)))
    .thenViolates("slots", "not worked on"));

test.each([
  ["fifo", "lifo"],
  ["lifo", "fifo"],
  ["fifo", "heaviest"],
])("a run under %s that claims %s", (serve, claimed) =>
  given(busy({ serve }))
    .when(changed(policy, { serve: claimed }))
    .thenViolates("serve-order", "out of turn"),
);

test.each([
  [{}, { cap: 3 }, "at its cap"],
  [{ cap: 3 }, { cap: 4 }, "turned away"],
  [{}, { maxWait: 3 }, "past maxWait"],
  [{ maxWait: 2 }, { maxWait: 1 }, "past maxWait"],
  [{ maxWait: 2 }, { maxWait: 3 }, "dropped"],
  [{ timeout: 5 }, { timeout: 6 }, "dropped"],
])("a run under %j that claims %j", (keys, claimed, words) =>
  given(busy(keys)).when(changed(policy, claimed)).thenViolates("server-limits", words),
);

test("a stay past the timeout", () =>
  given(busy())
    .when(changed(policy, { timeout: 5 }))
    .thenViolates("patience", "too long"));

test("a move of CoDel that is not logged", () =>
  given(overloaded)
    .when(removed(firstOf("chart.switched")))
    .thenViolates("server-limits", "logged state"));

test("a move of CoDel that no window calls for", () =>
  given(overloaded)
    .when(changed(policy, { target: 6 }))
    .thenViolates("server-limits", "logged state"));

test("a rejection by CoDel in a run without it", () =>
  given(overloaded)
    .when(changed(policy, { serve: "fifo" }), removed(firstOf("chart.switched")))
    .thenViolates("server-limits", "dropped"));

test("a start of a job that CoDel should reject", () =>
  given(overloaded)
    .when(changed(event("job.rejected", 6), { type: "work.started", slot: 0 }))
    .thenViolates("server-limits", "should have rejected"));
