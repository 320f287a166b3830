import fc from "fast-check";
import { expect, test } from "vitest";
import { listMachines } from "../../../machines/machine-set.ts";
import { ONE_JOB_POLICIES } from "../../../machines/models.ts";
import { imperfect, scenarios } from "../../support/arbitrary-scenarios.ts";
import { eventsOf, jobRows, ofType, story, summaryOf } from "../../support/runs.ts";

const changesOf = (events) =>
  ofType(events, "machine.failed", "machine.recovered").map(({ time, type, machine }) => [
    time,
    type,
    machine,
  ]);
const anyPolicy = fc.constantFrom(...ONE_JOB_POLICIES);

test.each(ONE_JOB_POLICIES)(
  "under %s a machine that is down keeps its job, and resumes it at its speed",
  async (policy) => {
    const cluster = {
      machines: undefined,
      groups: [{ name: "fast", count: 1, speed: 2 }],
      outages: [{ from: 3, to: 10 }],
    };
    const events = eventsOf(story(policy, [[0, 10]], cluster));
    expect(ofType(events, "work.started", "work.stopped", "job.completed")).toMatchObject([
      { time: 0, type: "work.started" },
      { time: 3, cause: "outage", remaining: 2 },
      { time: 10, type: "work.started" },
      { time: 12, type: "job.completed" },
    ]);
    expect((await summaryOf(events)).notes.join()).toContain("guarantees assume neither");
  },
);

test.each(ONE_JOB_POLICIES)(
  "%s sends no job to a machine that is down while an eligible one is up",
  (policy) => {
    fc.assert(
      fc.property(imperfect(scenarios(fc.constant(policy))), (scenario) => {
        const events = eventsOf(scenario);
        const down = new Set();
        let eligible = [];
        for (const { type, machine, machines } of events) {
          if (type === "machine.failed") down.add(machine);
          if (type === "machine.recovered") down.delete(machine);
          if (type === "job.arrived")
            eligible = listMachines(machines ?? [[0, events[0].setup.machines - 1]]);
          if (type === "job.dispatched" && down.has(machine)) {
            expect(eligible.filter((number) => !down.has(number))).toEqual([]);
          }
        }
      }),
      { numRuns: 25 },
    );
  },
);

test.each(ONE_JOB_POLICIES)("%s finds the one machine in a thousand that is up", (policy) => {
  const outages = [{ machines: "0-700 702-999", from: 0, to: 50 }];
  const events = eventsOf(
    story(
      policy,
      [
        [0, 5],
        [1, 5],
      ],
      { machines: 1000, outages },
    ),
  );
  expect(jobRows(events).map(({ machine }) => machine)).toEqual(["701", "701"]);
});

test("speeds of 1 and outages that never come change nothing", () => {
  fc.assert(
    fc.property(scenarios(anyPolicy), ({ machines, ...scenario }) => {
      const groups = [{ name: "plain", count: machines, speed: 1 }];
      const outages = [
        { from: 1e9, to: 2e9 },
        { from: -9, to: 0 },
        { mttf: 1e30, mttr: 1 },
      ];
      const plain = eventsOf({ ...scenario, machines });
      expect(eventsOf({ ...scenario, groups, outages }).slice(1)).toEqual(plain.slice(1));
    }),
    { numRuns: 50 },
  );
});

test("outages that overlap or touch are one, in whatever order they are listed", () => {
  const outages = [
    [9, 12],
    [2, 5],
    [5, 9],
    [3, 4],
    [20, 21],
  ].map(([from, to]) => ({ from, to }));
  expect(changesOf(eventsOf(story("least-work", [[0, 30]], { outages })))).toEqual([
    [2, "machine.failed", 0],
    [12, "machine.recovered", 0],
    [20, "machine.failed", 0],
    [21, "machine.recovered", 0],
  ]);
});

test("outages are on the input's clock, and a job that is done as one starts is spared", () => {
  const start = 1.7e9;
  const more = { resolution: 1e-6, outages: [{ from: start + 5, to: start + 7.5 }] };
  const events = eventsOf(
    story(
      "least-work",
      [
        [start, 5],
        [start + 5, 1],
      ],
      more,
    ),
  );
  expect(jobRows(events).map(({ flow }) => flow)).toEqual(["5", "3.5"]);
});

test("drawn outages are the same under every policy, and differ by seed and by machine", () => {
  const more = { machines: 2, outages: [{ mttf: 50, mttr: 10 }] };
  const changes = (policy, seed) =>
    changesOf(
      eventsOf(
        story(
          policy,
          [
            [0, 40],
            [1, 40],
            [900, 1],
          ],
          { ...more, seed },
        ),
      ),
    ).filter(([time]) => time < 900);
  const first = changes("a", 1);
  for (const policy of ONE_JOB_POLICIES) expect(changes(policy, 1)).toEqual(first);
  expect(changes("a", 2)).not.toEqual(first);
  const timesOn = (number) => first.filter(([, , machine]) => machine === number).map(([time]) => time);
  expect(timesOn(0)).not.toEqual(timesOn(1));
});

test.each([
  [[{ mttf: 30, mttr: 10 }], 3 / 4],
  [
    [
      { mttf: 30, mttr: 10 },
      { mttf: 8, mttr: 2 },
    ],
    (3 / 4) * (4 / 5),
  ],
])("each cause leaves a machine up for mttf/(mttf + mttr) of the time: %j", async (outages, availability) => {
  const events = eventsOf(story("least-work", [[0, 200_000]], { resolution: 0.001, outages }));
  expect((await summaryOf(events)).utilisation / availability).toBeCloseTo(1, 1.5);
});

test("a recovery past the end of the clock is refused, with a resolution that reaches it", () => {
  const scenario = story("least-work", [[0, 5]], { resolution: 1e-6, outages: [{ from: 1, to: 1e12 }] });
  expect(() => eventsOf(scenario)).toThrow("--resolution 0.001");
});
