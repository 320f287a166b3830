import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { batchStory } from "../machines/batch/support.ts";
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

const withStandIns = await load("test/engine/fixtures/b8.json");
const standIn = (events) => first(events, "job.rejected", ({ reason }) => reason === "stand-in");
const about = (events, type, number) => first(events, type, ({ job }) => job === number);

test.each([
  ["has no stand-ins", (events) => Object.assign(events[0].setup.policy, { standIns: undefined })],
  [
    "not worked the stand-in off",
    (events) => Object.assign(about(events, "plan.finished", standIn(events).job), { type: "plan.dropped" }),
  ],
  ["no completed job", (events) => Object.assign(standIn(events), { insteadOf: 0 })],
  [
    "another machine or class",
    (events) => about(events, "job.dispatched", standIn(events).insteadOf).class++,
  ],
  [
    "weighs more",
    (events) => {
      for (const type of ["job.arrived", "job.completed"])
        about(events, type, standIn(events).insteadOf).weight = standIn(events).weight / 2;
    },
  ],
])("the checker catches a false stand-in: %s", (words, doctor) => {
  const events = eventsOf(withStandIns);
  expect(violationIn(events)).toBeUndefined();
  doctor(events);
  expect(violationIn(events)).toMatchObject({
    invariant: "stand-in",
    message: expect.stringContaining(words),
  });
});

test.each([
  { name: "least-work", budgets: { budget: 0.2 }, broken: "rejected-share" },
  { name: "least-work", budgets: { workBudget: 0.25 }, broken: "rejected-work" },
  { name: "easy", budgets: { budget: 0.2 }, broken: "rejected-share" },
  // Its work is what it requests, times its processors: 6 of 9.
  { name: "easy", budgets: { workBudget: 6 / 9 }, broken: "rejected-work" },
  { name: "easy", budgets: { workBudget: 0.4, times: "exact" }, broken: "rejected-work" },
])(
  "under $name, $budgets holds at the moment of a rejection, whatever arrives later",
  ({ name, budgets, broken }) => {
    const jobs = [
      [0, 3, 1, { weight: 4 }],
      [0, 1, 2, { requested: 3 }],
      [9, 50, 1, { weight: 50 }],
    ];
    function violationAt(factor, reason = "priced") {
      const events = eventsOf(
        batchStory({ name, cap: 1, ...(budgets.times && { times: "exact" }) }, name === "easy" ? 2 : 1, jobs),
      );
      const { budget, workBudget } = budgets;
      Object.assign(
        events[0].setup.policy,
        budget ? { budget: budget * factor } : { workBudget: workBudget * factor },
      );
      first(events, "job.rejected").reason = reason;
      return violationIn(events)?.invariant;
    }
    expect([violationAt(1), violationAt(0.999), violationAt(0.5, "queue-cap")]).toEqual([
      undefined,
      broken,
      undefined,
    ]);
  },
);
