import fc from "fast-check";
import { expect, test } from "vitest";
import { listEvents, load, stateAt } from "../../src/index.ts";
import { anyScenario, logOf, logSpace, runsAt } from "../support/logs.ts";
import { eventsOf, jobRows, ofType, story } from "../support/runs.ts";

async function list(log, filter = {}) {
  const events = [];
  for await (const event of listEvents(log, filter)) events.push(event);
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
    fc.asyncProperty(anyScenario, async (scenario) => {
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
