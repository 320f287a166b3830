import { expect, test } from "vitest";
import { SlowQueueWarning } from "../../src/cli/shared/slow-queue.ts";
import { eventsOf } from "../support/runs.ts";

const JOBS = 1500;

/** Equal jobs on one processor, on a clock that the rebookings advance. */
function warningsAt(load, secondsEach) {
  const jobs = Array.from({ length: JOBS }, (_, i) => ({ release: i, size: load }));
  const warning = new SlowQueueWarning(JOBS);
  const warnings = [];
  let [seconds, held] = [0, 0];
  for (const event of eventsOf({ machines: 1, policy: "conservative", workload: { jobs } })) {
    warning.add(event);
    if (event.type === "job.arrived") held++;
    if (event.type === "job.completed") seconds += --held * secondsEach;
    const text = warning.after(seconds);
    if (text) warnings.push({ text, seconds });
  }
  return warnings.map(({ text, seconds: at }) => ({ text, left: seconds - at }));
}

test("a run whose queue keeps growing is told how long it has left", () => {
  const warnings = warningsAt(2, 1e-4);
  expect(warnings.map(({ left }) => Math.round(left / 10) * 10)).toEqual([50, 30]);
  expect(warnings[0].text).toMatch(/300 jobs are waiting.* roughly 50 s more if the queue goes on growing/);
  expect(warnings[1].text).toContain("roughly 30 s more");
});

test("a run that is quick, or whose queue is short, gets no warning", () => {
  expect(warningsAt(2, 1e-5)).toEqual([]);
  expect(warningsAt(1.1, 1e-2)).toEqual([]);
});
