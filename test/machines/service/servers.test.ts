import fc from "fast-check";
import { expect, test } from "vitest";
import { SERVICE_POLICIES } from "../../../machines/policies.ts";
import { speedsOf } from "../../../machines/setup.ts";
import { evolve } from "../../../src/analysis/state/evolve.ts";
import { initialState } from "../../../src/analysis/state/initial-state.ts";
import { backlogTicks } from "../../../src/analysis/state/queues.ts";
import { violationIn } from "../../analysis/invariants/support.ts";
import { scenarios } from "../../support/arbitrary-scenarios.ts";
import { services } from "../../support/arbitrary-services.ts";
import { NaiveServers } from "../../support/naive-servers.ts";
import { eventsOf, jobRows, ofType, story, summaryOf } from "../../support/runs.ts";

const outcomesOf = (events) =>
  ofType(events, "job.completed", "job.rejected").map(({ job, time, machine, reason }) => ({
    job,
    time,
    machine,
    reason,
  }));

/** The times of the outages are taken from the engine's events, since they are drawn from the seed. */
function naiveOutcomes(scenario, events) {
  const changes = ofType(events, "machine.failed", "machine.recovered");
  const jobs = scenario.workload.jobs.map((job, index) => ({ ...job, index }));
  const outcomes = [];
  const servers = new NaiveServers(scenario, speedsOf(events[0].setup), ({ index, machine }, reason) =>
    outcomes.push({ job: index, time: servers.now, machine, reason }),
  );
  for (let now = 0; now <= events.at(-1).time; now++) {
    const latest = (machine) =>
      changes.findLast((change) => change.machine === machine && change.time <= now);
    servers.complete(now);
    servers.expire();
    servers.changeOutages((machine) => latest(machine)?.type !== "machine.failed");
    for (const job of jobs) if (job.release === now) servers.arrive(job);
    servers.work();
  }
  return outcomes;
}

test("servers give the naive version's outcomes, in its order", () => {
  const reasons = new Set();
  fc.assert(
    fc.property(services(), (scenario) => {
      const events = eventsOf(scenario);
      expect(outcomesOf(events)).toEqual(naiveOutcomes(scenario, events));
      for (const { reason } of ofType(events, "job.rejected")) reasons.add(reason);
    }),
    { numRuns: 200 },
  );
  expect([...reasons].sort()).toEqual(["codel", "max-wait", "queue-cap", "timed-out"]);
});

test("every run passes the checker, and logs the backlog that its folded state has", () => {
  fc.assert(
    fc.property(services(SERVICE_POLICIES.filter((name) => name !== "shared-queue")), (scenario) => {
      const events = eventsOf(scenario);
      expect(violationIn(events)).toBeUndefined();
      const state = initialState(events[0].setup);
      for (const event of events) {
        if (event.type === "job.dispatched")
          expect(event.backlog).toBe(backlogTicks(state.machines[event.machine].real, event.time));
        evolve(state, event);
      }
    }),
    { numRuns: 100 },
  );
});

test("a server of one slot does what the baseline of the same name does", () => {
  const policy = fc.record({
    name: fc.constantFrom("random", "round-robin", "shortest-queue", "power-of-two"),
    cap: fc.constantFrom(3, 100),
  });
  fc.assert(
    fc.property(scenarios(policy), (scenario) => {
      expect(jobRows(eventsOf({ ...scenario, slots: 1 }))).toEqual(jobRows(eventsOf(scenario)));
    }),
    { numRuns: 40 },
  );
});

test("a job whose slot frees as its maxWait ends starts, and one a tick later does not", () => {
  const endsOf = (size) =>
    outcomesOf(
      eventsOf(
        story({ name: "round-robin", maxWait: 5 }, [
          [0, size],
          [0, 1],
        ]),
      ),
    );
  expect(endsOf(5)).toMatchObject([{ job: 0 }, { job: 1, time: 6, reason: undefined }]);
  expect(endsOf(6)).toMatchObject([{ job: 1, time: 5, reason: "max-wait" }, { job: 0 }]);
});

test("CoDel logs its moves with the wait that caused them, and spares the job that opens a window", () => {
  const jobs = [...new Array(6).fill([0, 3]), [40, 1], [50, 1]];
  const events = eventsOf(story({ name: "round-robin", serve: "codel", target: 1, interval: 4 }, jobs));
  expect(ofType(events, "chart.switched")).toMatchObject([
    { time: 12, chart: "codel", machine: 0, from: "normal", to: "overloaded", value: 6, limit: 1 },
    { time: 50, from: "overloaded", to: "normal", value: 0, limit: 1 },
  ]);
  expect(ofType(events, "job.rejected")).toMatchObject([
    { time: 15, job: 5, reason: "codel", value: 15, limit: 2 },
  ]);
});

test("load and utilisation count slots, and slowdown has no floor", async () => {
  const jobs = [
    [0, 2],
    [0, 2],
    [0, 2],
    [4, 2],
  ];
  const summary = await summaryOf(eventsOf(story("shared-queue", jobs, { slots: 2, unit: "s" })));
  expect(summary).toMatchObject({ slots: 2, offeredLoad: 1, slowdown: { max: 2 }, wait: { max: 2 } });
  expect(summary.utilisation).toBeCloseTo(8 / 12);
});

test("a load picks the number of servers, or the rate of generated jobs, by their slots", async () => {
  const jobs = Array.from({ length: 101 }, (_, i) => [i, 12]);
  const listed = story("round-robin", jobs, { machines: undefined, slots: 4, load: 0.5 });
  expect(eventsOf(listed)[0].setup).toMatchObject({ machines: 6, slots: 4 });
  const generate = { count: 4000, arrivals: { process: "poisson", load: 0.5 }, size: 1 };
  const generated = { machines: 2, slots: 8, policy: "round-robin", workload: { generate } };
  expect((await summaryOf(eventsOf(generated))).offeredLoad).toBeCloseTo(0.5, 1);
});

test.each([
  ["ms", { target: 5, interval: 100 }],
  ["s", { target: 0.005, interval: 0.1 }],
])("CoDel's defaults are 5 ms and 100 ms when the unit is %s", (unit, expected) => {
  const [{ setup }] = eventsOf(story("random", [[0, 1]], { unit }), {
    settings: { "policy.serve": "codel" },
  });
  expect(setup).toMatchObject({ slots: 1, version: 3, policy: expected });
});

test.each([
  [
    "least-work",
    { slots: 2 },
    "With slots the machines are servers, which never learn a job's size, so policy least-work",
  ],
  ["a", { slots: 1 }, "policy a cannot run on them"],
  [{ name: "easy", maxWait: 3 }, {}, "With maxWait"],
  [{ name: "round-robin", shed: "priced" }, { slots: 2 }, "shed=priced needs it"],
  [{ name: "random", serve: "densest" }, { slots: 2 }, "cannot serve densest"],
  ["shared-queue", { outages: [{ from: 1, to: 2 }] }, "servers have outages"],
  [
    "shared-queue",
    { machines: undefined, groups: [{ name: "g", count: 1, speed: 2 }] },
    "servers have speeds",
  ],
  ["shared-queue", { machines: 2 }, "only on certain servers"],
  ["round-robin", { machines: 1001, slots: 1000 }, "1,001,000 slots in all"],
])("%j is refused with %j", (policy, more, words) => {
  expect(() => eventsOf(story(policy, [[0, 1, 1, [0]]], more))).toThrow(words);
});
