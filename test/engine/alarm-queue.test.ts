import fc from "fast-check";
import { expect, test, vi } from "vitest";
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
  while (alarms.first.isDue(3, Stage.arrival)) alarms.first.fire();
  expect(fired.at(-1)).toEqual([3, Stage.replan, 999_999]);
  while (alarms.first.tick < Infinity) alarms.first.fire();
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

test("however alarms are made, moved and turned off, the first is the earliest", () => {
  const change = fc.record({ alarm: fc.nat(40), tick: fc.oneof(fc.nat(5), fc.constant(Infinity)) });
  fc.assert(
    fc.property(fc.array(change, { size: "large" }), (changes) => {
      const alarms = new AlarmQueue();
      const made = new Map();
      const fire = vi.fn();
      for (const { alarm: rank, tick } of changes) {
        const stage = rank % 3;
        const alarm = made.get(rank)?.alarm ?? alarms.alarm(stage, rank, fire);
        made.set(rank, { alarm, tick, stage, rank });
        alarm.set(tick);
        const [earliest] = [...made.values()]
          .filter((one) => one.tick < Infinity)
          .sort((a, b) => a.tick - b.tick || a.stage - b.stage || a.rank - b.rank);
        expect(alarms.first.tick).toBe(earliest?.tick ?? Infinity);
        if (!earliest) continue;
        alarms.first.fire();
        expect(fire).toHaveBeenLastCalledWith(earliest.rank);
      }
    }),
    { numRuns: 30 },
  );
});
