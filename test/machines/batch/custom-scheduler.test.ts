import fc from "fast-check";
import { expect, test } from "vitest";
import firstFit from "../../../scenarios/first-fit.mjs";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { eventsOf } from "../../support/runs.ts";
import { batchStory, scheduleOf, startsOf } from "./support.ts";

const story = batchStory("easy", 4, [
  [0, 5, 3, { requested: 9, user: "u1" }],
  [1, 5, 2],
  [2, 1, 1],
]);
const under = (schedule) => eventsOf(story, { policy: { name: "mine", schedule } });

test("fcfs written as a module gives fcfs's schedule", () => {
  const schedule = (queue, { free }) => {
    const needed = (count) => queue.slice(0, count).reduce((sum, job) => sum + job.processors, 0);
    return queue.filter((_, i) => needed(i + 1) <= free);
  };
  const agrees = (scenario) => {
    expect(scheduleOf(eventsOf(scenario, { policy: { name: "mine", schedule } }))).toEqual(
      scheduleOf(eventsOf(scenario, { settings: { policy: "fcfs" } })),
    );
  };
  fc.assert(fc.property(batchScenario(), agrees), { numRuns: 30 });
});

test("the shipped example lets a narrow job overtake", () => {
  expect(startsOf(eventsOf(story, { policy: firstFit }))).toEqual([0, 5, 2]);
});

test("a scheduler sees what was requested, and never the size", () => {
  const seen = [];
  under((queue, partition, context) => {
    seen.push(JSON.parse(JSON.stringify({ partition, now: context.now })));
    return firstFit.schedule(queue, partition, context);
  });
  const running = [
    {
      attempt: 1,
      eligible: 0,
      gpus: 0,
      isBlocked: false,
      id: "1",
      release: 0,
      processors: 3,
      requested: 9,
      weight: 1,
      user: "u1",
      start: 0,
    },
  ];
  expect(seen[1]).toEqual({ now: 1, partition: { freeGpus: null, processors: 4, free: 1, running } });
});

test.each([
  [(queue) => queue, /at time 1: schedule started job "2", of width 2, with 1 free/],
  [(queue) => [queue[0], queue[0]], /started job "1".*each once/s],
  [(queue) => [{ ...queue[0] }], /started a copy of job "1"/],
  [(queue) => queue[0], /returned job "1".*a list of jobs/s],
  [async () => [], /returned a promise/],
  [() => [], /left 3 waiting/],
  [() => [].first.id, /schedule threw TypeError/],
])("an illegal answer stops the run: %#", (schedule, message) => {
  expect(() => under(schedule)).toThrow(message);
});
