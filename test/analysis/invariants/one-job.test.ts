import { expect, test } from "vitest";
import { REJECTION_REASONS } from "../../../machines/events.ts";
import { BudgetCheck } from "../../../src/analysis/invariants/budget-check.ts";
import { checksOf } from "../../../src/analysis/invariants/models.ts";
import { StandInCheck } from "../../../src/analysis/invariants/one-job/stand-in-check.ts";
import { load } from "../../../src/index.ts";
import { batchStory } from "../../machines/batch/support.ts";
import { eventsOf, story } from "../../support/runs.ts";
import { given } from "./specification.ts";
import { first, remove, repeat, violationIn } from "./support.ts";

const dozen = await load("dozen");
const everyEnding = await load("every-ending");

test.each([
  {
    fault: "a job that completes early",
    expected: ["service", "exactly its size"],
    edit: (events) => first(events, "job.arrived", ({ id }) => id === "j2").size++,
    policy: "least-work",
  },
  {
    fault: "a job with two outcomes",
    expected: ["service", "already has an outcome"],
    edit: (events) => repeat(events, first(events, "job.completed")),
  },
  {
    fault: "a job with none",
    expected: ["service", "no outcome"],
    edit: (events) => events.splice(-1, 0, { ...events[1], time: events.at(-1).time, job: 12 }),
  },
  {
    fault: "an ineligible machine",
    expected: ["service", "not eligible"],
    edit: (events) => Object.assign(events[1], { machines: [1] }),
  },
  {
    fault: "work on another machine",
    expected: ["service", "not where"],
    edit: (events) => first(events, "work.started").machine++,
  },
  {
    fault: "a false flow",
    expected: ["service", "flow"],
    edit: (events) => first(events, "job.completed").flow--,
  },
  {
    fault: "a false remainder",
    expected: ["service", "not what remains"],
    edit: (events) => first(events, "work.stopped").remaining++,
  },
  {
    fault: "a false service time",
    expected: ["service", "machine's speed"],
    edit: (events) => Object.assign(first(events, "job.dispatched"), { service: 1e9 }),
  },
  {
    fault: "a job rejected while it runs",
    expected: ["service", "work on it goes on"],
    edit: (events) =>
      repeat(events, first(events, "work.started"), {
        type: "job.rejected",
        size: events[1].size,
        weight: events[1].weight,
      }),
  },
  {
    fault: "a rejection of another size",
    expected: ["service", "size has changed"],
    edit: (events) => first(events, "job.rejected").size++,
  },
  {
    fault: "a job out of number",
    expected: ["service", "not numbered"],
    edit: (events) => events[1].job++,
  },
  {
    fault: "an arrival before the last job was placed",
    expected: ["service", "before the last was placed"],
    edit: (events) => repeat(events, events[1], { job: 1 }),
  },
  {
    fault: "a start during an outage",
    expected: ["no-idling", "starts a job while it is down"],
    edit: (events) => repeat(events, first(events, "job.dispatched"), { type: "machine.failed" }),
  },
  {
    fault: "a pop with nothing pushed",
    expected: ["stack-order", "empty stack"],
    edit: (events) => repeat(events, events[0], { type: "stack.popped" }),
  },
  {
    fault: "two jobs at once",
    expected: ["no-idling", "runs another"],
    edit: (events) => remove(events, first(events, "work.stopped")),
  },
  {
    fault: "an idle machine",
    expected: ["no-idling", "idled"],
    edit: (events) => remove(events, first(events, "work.started")),
  },
  {
    fault: "work during an outage",
    expected: ["no-idling", "down"],
    edit: (events) => repeat(events, first(events, "work.started"), { type: "machine.failed" }),
  },
  {
    fault: "a load above α·T",
    expected: ["load-limit", "above"],
    edit: (events) => Object.assign(events[0].setup.policy, { alpha: 0.25 }),
  },
  {
    fault: "a planned load above α·T",
    expected: ["load-limit", "above"],
    edit: (events) => Object.assign(events[0].setup.policy, { alpha: 0.25 }),
    policy: "b",
  },
  {
    fault: "an entry that is never popped",
    expected: ["stack-order", "not above"],
    edit: (events) => remove(events, first(events, "stack.popped")),
  },
  {
    fault: "two entries of one level",
    expected: ["stack-order", "pushed on"],
    edit: (events) => repeat(events, first(events, "stack.pushed")),
  },
  {
    fault: "more rejected than 24·ε",
    expected: ["rejected-share", "More than"],
    edit: (events) =>
      Object.assign(events[0].setup.policy, { epsilon: 0.001, alpha: 16e9, beta: 2000, growth: 2000 }),
  },
  {
    fault: "a job that outstays K·T",
    expected: ["patience", "too long"],
    edit: (events) => Object.assign(events[0].setup.policy, { patience: 0.999 }),
    input: everyEnding,
  },
])("the checker catches $fault", ({ input = dozen, policy, edit, expected: [invariant, words] }) => {
  given(input, { policy }).when(edit).thenViolates(invariant, words);
});

/** The invariant broken, if any, when a share of the weight is rejected. */
function rejecting(policy, share, reason = "too-big", more = {}) {
  const events = eventsOf(story(policy, [[0, 1, 1 - share]], more));
  const job = { time: 0, job: 1, size: 1, weight: share };
  const check = checksOf(events[0].setup).find((each) => each instanceof BudgetCheck);
  try {
    for (const event of [
      events[1],
      { ...job, type: "job.arrived" },
      { ...job, type: "job.rejected", reason },
    ])
      check.add(event);
  } catch (error) {
    return error.invariant;
  }
}

test.each([
  { policy: { name: "a", epsilon: 0.01 }, share: 0.24 },
  { policy: { name: "b", epsilon: 0.02 }, share: 0.48, norm: 2 },
  { policy: { name: "shed-largest", budget: 0.1 }, share: 0.1 },
])("under $policy.name a share of $share may be rejected, and no more", ({ policy, share, norm = 1 }) => {
  const verdicts = [share, share + 1e-6].map((weight) => rejecting(policy, weight, "too-big", { norm }));
  expect(verdicts).toEqual([undefined, "rejected-share"]);
});

test("24·ε is promised only with default constants, and leaves out limits, clients and a user's code", () => {
  const policy = { name: "b", epsilon: 0.01 };
  for (const constant of ["alpha", "beta", "growth", "tolerance"])
    expect(rejecting({ ...policy, [constant]: 5 }, 0.9)).toBeUndefined();
  expect(REJECTION_REASONS.filter((reason) => !rejecting(policy, 0.9, reason))).toEqual([
    "expired",
    "queue-cap",
    "timed-out",
    "policy",
    "max-wait",
    "codel",
    "cancelled",
  ]);
});

test.each([
  {
    policy: { name: "a" },
    edge: ({ estimate }) => ({ alpha: 10 / estimate }),
    less: 0.999,
    broken: "load-limit",
  },
  { policy: { name: "random" }, edge: () => ({ timeout: 10 }), less: 0.9, broken: "patience" },
])("$broken holds at its limit, and breaks just past it", ({ policy, edge, less, broken }) => {
  const verdicts = [1, less].map((factor) => {
    const events = eventsOf(story(policy, [[0, 10]]));
    for (const [key, value] of Object.entries(edge(events.findLast(({ type }) => type === "phase.started"))))
      events[0].setup.policy[key] = value * factor;
    return violationIn(events)?.invariant;
  });
  expect(verdicts).toEqual([undefined, broken]);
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
])("the checker catches a false stand-in: %s", (words, edit) => {
  given(withStandIns).when(edit).thenViolates("stand-in", words);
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

test("a job is answered for only once, only if it completed, and only before the next arrival", () => {
  const step = (type, job) => ({
    type,
    job,
    machine: 0,
    class: 0,
    weight: 1,
    reason: "stand-in",
    insteadOf: 0,
  });
  function check(...steps) {
    const checker = new StandInCheck();
    const opening = [0, 1, 2].flatMap((job) => [step("job.arrived", job), step("job.dispatched", job)]);
    return () => {
      for (const event of [...opening, step("plan.finished", 1), step("plan.finished", 2), ...steps])
        checker.add(event);
    };
  }
  const [completed, dropped, answered] = [
    step("job.completed", 0),
    step("plan.dropped", 0),
    step("job.rejected", 1),
  ];
  expect(check(completed, dropped, answered)).not.toThrow();
  expect(check(completed, dropped, answered, step("job.rejected", 2))).toThrow("no completed job");
  expect(check(dropped, answered)).toThrow("no completed job");
  expect(check(completed, dropped, step("job.arrived", 3), answered)).toThrow("no completed job");
});
