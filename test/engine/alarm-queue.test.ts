import { expect, test } from "vitest";
import { Stage } from "../../machines/clock.ts";
import { AlarmQueue } from "../../src/engine/alarm-queue.ts";
import { simulate, summarise } from "../../src/index.ts";

test("alarms fire by tick, then stage, then rank, whenever they were made", () => {
  const alarms = new AlarmQueue();
  const wanted = [3, 5].flatMap((tick) =>
    Object.values(Stage).flatMap((stage) => [0, 7, 999_999].map((rank) => [tick, stage, rank])),
  );
  const fired = [];
  for (const [tick, stage, rank] of wanted.toReversed()) {
    const alarm = alarms.alarm(stage, rank, () => {
      fired.push([tick, stage, rank]);
      alarm.set(Infinity);
    });
    alarm.set(1);
    alarm.set(tick);
  }
  while (alarms.isDue(3, Stage.arrival)) alarms.fireNext();
  expect(fired.at(-1)).toEqual([3, Stage.replan, 999_999]);
  while (alarms.nextTick < Infinity) alarms.fireNext();
  expect(fired).toEqual(wanted);
});

test("a policy hears of each completion, and of no job that timed out", async () => {
  const heard = [];
  const policy = {
    name: "listener",
    dispatch: () => 0,
    completed: (job, machine, { now }) => heard.push([job.id, now, machine.count]),
  };
  const jobs = [2, 1, 9].map((size) => ({ release: 0, size }));
  await summarise(
    simulate({ machines: 1, workload: { jobs } }, { policy, settings: { "policy.timeout": 5 } }),
  );
  expect(heard).toEqual([
    ["1", 2, 2],
    ["2", 3, 1],
  ]);
});
