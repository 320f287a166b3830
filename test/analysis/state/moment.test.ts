import fc from "fast-check";
import { expect, test } from "vitest";
import { listMachines } from "../../../machines/machine-set.ts";
import { listEvents, load, stateAt } from "../../../src/index.ts";
import { scheduleOf } from "../../machines/batch/support.ts";
import { anyCluster } from "../../replay/support.ts";
import { batchScenario } from "../../support/arbitrary-batch.ts";
import { anyScenario, logOf, logSpace, runsAt } from "../../support/logs.ts";
import { eventsOf, jobRows, ofType, story } from "../../support/runs.ts";

async function list(log, filter = {}, options = {}) {
  const events = [];
  for await (const event of listEvents(log, filter, options)) events.push(event);
  return events;
}

test("at any time, each machine holds the jobs that the table of outcomes puts there", async () => {
  const { save } = logSpace();
  await fc.assert(
    fc.asyncProperty(anyScenario, fc.nat(400), async (scenario, halves) => {
      const events = eventsOf(scenario);
      const time = halves / 2;
      const rows = jobRows(events).filter(({ release, end }) => release <= time && time < end);
      const { machines } = await stateAt(save(logOf(events)), { time });
      for (const { machine, jobs } of machines)
        expect(jobs.map(({ id }) => id)).toEqual(
          rows.filter((row) => +row.machine === machine).map(({ id }) => id),
        );
    }),
    runsAt(0.5),
  );
});

test("between two events the running job has less left, and the queues show it", async () => {
  const moment = await stateAt(logSpace().record(await load("dozen")), { time: 10 });
  expect(moment).toMatchObject({
    time: 10,
    chart: { state: "afterGood" },
    phase: { index: 2, estimate: 256, arrived: 6.5, rejected: 0.5, quota: 8 },
    stack: [{ phase: 1, jobs: ["j1"] }],
  });
  expect(moment.machines[0]).toMatchObject({
    backlog: 10,
    queues: [{ class: 0, load: 4, jobs: [{ id: "j7", remaining: 4, running: true }] }],
  });
});

test("a moment outside the run is its start or its end, and an event outside it is an error", async () => {
  const { record, save } = logSpace();
  const scenario = story("least-work", [[5, 10]]);
  const log = record(scenario);
  expect(await stateAt(log, { time: -3 })).toMatchObject({ seq: 0, time: -3, jobs: { arrived: 0 } });
  expect(await stateAt(log, { time: 99 })).toMatchObject({ time: 99, ended: true });
  await expect(stateAt(log, { seq: 6 })).rejects.toThrow("numbered 0 to 5");
  const cut = save(logOf(eventsOf(scenario).slice(0, 4)));
  expect(await stateAt(cut, { time: 99 })).toMatchObject({ time: 5, ended: false });
});

test("every event about a job is listed with that job's id, and found by it", async () => {
  const { save } = logSpace();
  await fc.assert(
    fc.asyncProperty(anyCluster, async (scenario) => {
      const events = eventsOf(scenario);
      const log = save(logOf(events));
      const ids = ofType(events, "job.arrived").map(({ id }) => id);
      expect((await list(log)).map(({ id }) => id)).toEqual(events.map(({ job }) => ids[job]));
      const seqs = events.filter(({ job }) => job === 2).map(({ seq }) => seq);
      expect((await list(log, { jobs: ["3"] })).map(({ seq }) => seq)).toEqual(seqs);
    }),
    runsAt(0.3),
  );
});

test("filters combine, and times are the input's", async () => {
  const groups = ["cpu", "gpu"].map((name) => ({ name, count: 1 }));
  const jobs = [0, 0.25, 2].map((offset) => ({ release: 1.7e9 + offset, size: 0.5 }));
  const log = logSpace().record({ groups, policy: "least-work", workload: { jobs } });
  expect(await list(log, { machines: ["gpu"], types: ["job"], from: 1700000000.5 })).toEqual([
    { seq: 8, time: 1700000000.75, type: "job.completed", job: 1, id: "2", machine: 1, flow: 0.5, weight: 1 },
  ]);
  expect(await list(log, { types: ["job.arrived"], to: 1700000000.25 })).toHaveLength(2);
  await expect(list(log, { types: ["rejected"] })).rejects.toThrow('Did you mean "job.rejected"?');
  await expect(list(log, { machines: [2] })).rejects.toThrow("no machine 2");
});

test("at any time, a partition holds what the schedule puts there", async () => {
  const { save } = logSpace();
  await fc.assert(
    fc.asyncProperty(batchScenario(), fc.nat(60), async (scenario, time) => {
      const events = eventsOf(scenario);
      const jobs = scheduleOf(events)
        .map((job, i) => ({ ...job, job: i }))
        .filter(({ job, end }) => scenario.workload.jobs[job].release <= time && time < end);
      const running = jobs.filter(({ start }) => start <= time);
      const [partition] = (await stateAt(save(logOf(events)), { time })).partitions;
      const byJob = (list) => list.toSorted((a, b) => a.job - b.job);
      expect(byJob(partition.running).map(({ machines }) => listMachines(machines))).toEqual(
        running.map(({ machines }) => machines),
      );
      expect(byJob(partition.queue).map(({ job }) => job)).toEqual(
        jobs.filter((job) => !running.includes(job)).map(({ job }) => job),
      );
      expect(partition.free).toBe(scenario.machines - running.flatMap(({ machines }) => machines).length);
      const hasHead = scenario.policy.name === "easy" && partition.queue.length > 0;
      expect(partition.reservation?.id).toBe(hasHead ? partition.queue[0].id : undefined);
    }),
    runsAt(0.4),
  );
});

test("a reservation's spare processors fall as backfills take them, and a job is on all its processors", async () => {
  const log = logSpace().record(await load("backfill"));
  const reservationAt = async (time) => (await stateAt(log, { time })).partitions[0].reservation;
  expect([await reservationAt(2), await reservationAt(3)]).toEqual(
    [2, 0].map((extra) => ({ id: "j2", start: 10, extra })),
  );
  expect(await list(log, { machines: [3], to: 10 })).toMatchObject([
    { type: "job.allocated", id: "j1" },
    { type: "job.completed", id: "j1", machine: 0, machines: [[0, 4]] },
    { type: "job.allocated", id: "j2" },
  ]);
});

test("times may be dates or offsets from the first job, and one outside the run says so", async () => {
  const { record, save } = logSpace();
  const dated = story("random", [[1_482_390_912, 6000]], { unit: "s" });
  const log = record(dated);
  const notices = [];
  const options = { onNotice: (text) => notices.push(text) };
  const timeAt = async (path, time) => (await stateAt(path, { time }, options)).time;
  expect([await timeAt(log, "+80min"), await timeAt(log, "2016-12-22T08:35:12")]).toEqual([
    1_482_395_712, 1_482_395_712,
  ]);
  const late = record(story("random", [[50, 9]], { outages: [{ from: 7, to: 8 }] }), "late.jsonl");
  expect(await timeAt(late, "+4")).toBe(54);
  expect(await list(late, { from: "+0", to: "+9" }, options)).toHaveLength(5);
  expect(notices).toEqual([]);

  await timeAt(log, "2016-12-22");
  await timeAt(late, 3);
  await list(log, { from: "+1d" }, options);
  await list(log, { from: "+1h", to: "+1min" }, options);
  await timeAt(save(logOf(eventsOf(dated).slice(0, 4))), "+1s");
  expect(notices.filter((text) => !text.includes("incomplete"))).toEqual([
    "2016-12-22 00:00:00 is before the run's start, at 2016-12-22 07:15:12.",
    "3 is before the run's start, at 50.",
    "2016-12-23 07:15:12 is after the run's end, at 2016-12-22 08:55:12.",
    "The window ends before it begins.",
    "2016-12-22 07:15:13 is after the log breaks off, at 2016-12-22 07:15:12.",
  ]);
});
