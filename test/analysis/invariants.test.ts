import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { eventsOf, story } from "../support/runs.ts";
import { first, remove, repeat, violationIn } from "./doctor.ts";

const dozen = await load("dozen");
const everyEnding = await load("every-ending");

test.each([
  {
    fault: "a job that completes early",
    expected: ["service", "exactly its size"],
    doctor: (events) => first(events, "job.arrived", ({ id }) => id === "j2").size++,
    policy: "least-work",
  },
  {
    fault: "a job with two outcomes",
    expected: ["service", "already has an outcome"],
    doctor: (events) => repeat(events, first(events, "job.completed")),
  },
  {
    fault: "a job with none",
    expected: ["service", "no outcome"],
    doctor: (events) => events.splice(-1, 0, { ...events[1], time: events.at(-1).time, job: 12 }),
  },
  {
    fault: "an ineligible machine",
    expected: ["service", "not eligible"],
    doctor: (events) => Object.assign(events[1], { machines: [1] }),
  },
  {
    fault: "work on another machine",
    expected: ["service", "not where"],
    doctor: (events) => first(events, "work.started").machine++,
  },
  {
    fault: "a false flow",
    expected: ["service", "flow"],
    doctor: (events) => first(events, "job.completed").flow--,
  },
  {
    fault: "two jobs at once",
    expected: ["no-idling", "runs another"],
    doctor: (events) => remove(events, first(events, "work.stopped")),
  },
  {
    fault: "an idle machine",
    expected: ["no-idling", "idled"],
    doctor: (events) => remove(events, first(events, "work.started")),
  },
  {
    fault: "work during an outage",
    expected: ["no-idling", "down"],
    doctor: (events) => repeat(events, first(events, "work.started"), { type: "machine.failed" }),
  },
  {
    fault: "a load above α·T",
    expected: ["load-limit", "above"],
    doctor: (events) => Object.assign(events[0].setup.policy, { alpha: 0.25 }),
  },
  {
    fault: "a planned load above α·T",
    expected: ["load-limit", "above"],
    doctor: (events) => Object.assign(events[0].setup.policy, { alpha: 0.25 }),
    policy: "b",
  },
  {
    fault: "an entry that is never popped",
    expected: ["stack-order", "not above"],
    doctor: (events) => remove(events, first(events, "stack.popped")),
  },
  {
    fault: "two entries of one level",
    expected: ["stack-order", "pushed on"],
    doctor: (events) => repeat(events, first(events, "stack.pushed")),
  },
  {
    fault: "more rejected than 24·ε",
    expected: ["rejected-share", "More than"],
    doctor: (events) =>
      Object.assign(events[0].setup.policy, { epsilon: 0.001, alpha: 16e9, beta: 2000, growth: 2000 }),
  },
  {
    fault: "a job that outstays K·T",
    expected: ["patience", "too long"],
    doctor: (events) => Object.assign(events[0].setup.policy, { patience: 0.999 }),
    input: everyEnding,
  },
])("the checker catches $fault", ({ input = dozen, policy, doctor, expected: [invariant, words] }) => {
  const events = eventsOf(input, { settings: { policy } });
  expect(violationIn(events)).toBeUndefined();
  doctor(events);
  expect(violationIn(events)).toMatchObject({ invariant, message: expect.stringContaining(words) });
});

test.each([
  { policy: { name: "a", epsilon: 0.01 }, share: 0.24 },
  { policy: { name: "b", epsilon: 0.02 }, share: 0.48 },
  { policy: { name: "shed-largest", budget: 0.1 }, share: 0.1 },
])("under $policy.name a share of $share may be rejected, and no more", ({ policy, share }) => {
  function rejecting(weight) {
    const events = eventsOf(story(policy, [[0, 1, 1 - weight]]));
    const job = { time: 0, job: 1, size: 1, weight };
    const place = events.indexOf(first(events, "job.completed"));
    events.splice(
      place,
      0,
      { ...job, type: "job.arrived" },
      { ...job, type: "job.rejected", reason: "too-big" },
    );
    return violationIn(events)?.invariant;
  }
  expect([rejecting(share), rejecting(share + 1e-6)]).toEqual([undefined, "rejected-share"]);
});
