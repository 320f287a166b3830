import { expect, onTestFinished, test } from "vitest";
import { Stepper } from "../../src/cli/stepper.ts";
import { readLog } from "../../src/log/open.ts";
import { LogCursor } from "../../src/replay/cursor.ts";
import { logSpace } from "../support/logs.ts";

const jobs = Array.from({ length: 14 }, (_, i) => ({
  id: `${"array_task_".repeat(i % 3 === 0 ? 7 : 1)}${i}`,
  release: 1_482_390_912.123456 + 11.1 * i,
  size: 1234.5678 / (1 + (i % 5)),
  requested: 3000,
  processors: 1 + (i % 2),
}));

async function stepperFor(policy) {
  const log = logSpace().record({ machines: 3, unit: "s", policy, workload: { jobs } });
  const cursor = await LogCursor.open(() => readLog(log));
  onTestFinished(() => cursor.close());
  return { cursor, stepper: new Stepper(log, cursor) };
}

test.each(["b", "easy", "conservative"])(
  "under %s every answer fits 80 columns, and shows dates",
  async (policy) => {
    const { cursor, stepper } = await stepperFor(policy);
    const answers = [await stepper.answer("help")];
    while (cursor.event.type !== "run.ended") answers.push(await stepper.answer("next"));
    for (const { id } of jobs.slice(-3)) answers.push(await stepper.answer(`explain ${id}`));
    const lines = answers.join("\n").split("\n");
    expect(lines.filter((line) => line.length > 80 || /14823\d{5}|afterGood|endedBad/.test(line))).toEqual(
      [],
    );
    expect(answers[1]).toMatch(/^Changed +job .*:\s+to come →/ms);
  },
);

test("time takes dates and offsets, and says when one is outside the run", async () => {
  const { stepper } = await stepperFor("easy");
  expect(await stepper.answer("time +80s")).toContain("Time       2016-12-22 07:16:32.123456 UTC");
  expect(await stepper.answer("time 2016-12-22 07:20")).toMatch(/^Event.*Time +2016-12-22 07:20:00 UTC/s);
  expect(await stepper.answer("time 2016-01-01")).toMatch(
    /^2016-01-01 00:00:00 is before the run's start.*after event 0/s,
  );
  expect(await stepper.answer("time +9d")).toMatch(/^[^\n]* is after the run's end.*the run has ended/s);
  expect(await stepper.answer("goto 9999")).toMatch(/^The log's events are numbered 0 to \d+\./);
});
