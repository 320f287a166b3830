import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { batchStory, scheduleOf } from "../machines/batch/support.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { eventsOf } from "../support/runs.ts";
import { accountsOf, told } from "./support.ts";

const backfill = await load("backfill");

test("a job that could not backfill is told what was free, who was at the head and for when, and why not", () => {
  expect(told(backfill, 4, "queued")).toBe(
    "Queued, needing 1 processor, with a requested time of 9. The queue held 1 job, with 0 of 8 processors free.",
  );
  expect(told(backfill, 4, "waited").split("\n")).toEqual([
    "Waited 11. Meanwhile 1 job that came later started. Ahead of it, the head of the queue was job j2 for 6.",
    "For 4 of that, too few processors were free. At this moment it needed 1, with 0 free. It stood behind 1 job, " +
      "and job j2 was at the head, needing 6 and due to start by 10.",
    "For 2 of that, it fitted, but could not backfill without delaying the head. At this moment it needed 1, with " +
      "1 free. It stood behind 1 job, and job j2 was at the head, needing 6 and due to start by 10. Its request " +
      "for 9 ran 4 past that, and the head would leave 0 processors spare. Had it asked for only the 3 that it " +
      "needed, it would have ended in time.",
    "For 5 of that, it was at the head, and too few processors were free. At this moment it needed 1, with 0 free. " +
      "It was due to start by 18. The rest were held by job j2 (6, requested until 18), job j4 (2, requested until 18).",
  ]);
});

test("each kind of backfill gives its numbers", () => {
  expect(told(backfill, 2, "started")).toMatch(
    "job j2, was due at 10, and this job's request ran only until 7.",
  );
  expect(told(backfill, 3, "started")).toMatch("would leave 2 spare, of which this job took 2.");
});

test("under the other policies, a job that fits is told what held it", () => {
  const jobs = [
    [0, 10, 3, { recordedStart: 0 }],
    [1, 5, 4, { recordedStart: 10 }],
    [2, 20, 1, { recordedStart: 15 }],
  ];
  const waited = (name, options = {}) => told(batchStory(name, 4, jobs), 2, "waited", options);
  expect(waited("fcfs")).toMatch("For 8 of that, it fitted, but fcfs starts no job out of turn.");
  expect(waited("conservative")).toMatch("Its request for 20 ran past 10, when job 2 was booked to take 4.");
  expect(told(batchStory("conservative", 4, jobs), 2, "reserved")).toMatch("Booked for 15, 13 away");
  expect(waited("recorded")).toMatch("For 8 of that, it fitted, and the trace does not say why it waited.");
  const policy = { name: "alone", schedule: (queue, { running }) => (running.length > 0 ? [] : [queue[0]]) };
  expect(waited("fcfs", { policy })).toMatch("it fitted, but the custom policy did not pick it.");
});

test("every snapshot agrees with the schedule, and the parts of a wait add up", () => {
  const seen = new Set();
  fc.assert(
    fc.property(batchScenario(), (scenario) => {
      const events = eventsOf(scenario);
      const schedule = scheduleOf(events);
      const { machines, policy, workload } = scenario;
      const queued = events.filter(({ type }) => type === "job.queued");
      const rank = ({ requested }) => (policy.order === "shortest" ? requested : 0);
      for (const { arrival, steps, waitedTicks } of accountsOf(events)) {
        const spells = steps.filter(({ kind }) => kind === "waited").slice(1);
        const lengths = spells.map(({ text }) => Number(/^For (\d+)/.exec(text)?.[1] ?? waitedTicks));
        expect(lengths.reduce((sum, length) => sum + length, 0)).toBe(waitedTicks);
        for (const { time, text } of spells) {
          const busy = schedule.flatMap(({ start, end, machines }) =>
            start <= time && time < end ? machines : [],
          );
          const [needed, free] = [workload.jobs[arrival.job].processors, machines - busy.length];
          expect(text).toContain(`it needed ${needed}, with ${free} free.`);
          expect(text.includes("it fitted")).toBe(needed <= free);
          seen.add(/, (.*?)\./.exec(text)[1]);
          if (policy.name === "conservative") {
            if (needed <= free) expect(text).toContain("was booked to take");
            continue;
          }
          const queue = queued
            .filter(
              (event) => event.time <= time && time < (schedule[event.job].start ?? schedule[event.job].end),
            )
            .sort((a, b) => rank(a) - rank(b));
          const place = queue.findIndex(({ job }) => job === arrival.job);
          expect(text).toMatch(
            place === 0
              ? /it was at the head/
              : RegExp(`behind ${place} jobs?, and job ${queue[0].job + 1} was`),
          );
          if (text.includes("could not backfill")) {
            const [, late, spare] = /ran (-?\d+) past that, and the head would leave (-?\d+)/.exec(text);
            expect([late > 0, spare >= 0 && spare < needed]).toEqual([true, true]);
          }
        }
      }
    }),
  );
  expect(seen.size).toBe(5);
});

test.each(["fcfs", "easy", "conservative"])(
  "under %s, a wait through a thousand passes is told in a few steps",
  (name) => {
    const stream = Array.from({ length: 500 }, (_, i) => [2 * i + 1, 1, 1]);
    const { steps, waitedTicks } = accountsOf(
      eventsOf(batchStory(name, 2, [[0, 2000, 1], [0, 5, 2], [0, 9000, 1], ...stream])),
      2,
    )[0];
    expect([waitedTicks, steps.length < 9]).toEqual([2005, true]);
  },
);
