import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { siteScenario } from "../../support/arbitrary-site.ts";
import { eventsOf, ofType } from "../../support/runs.ts";
import { changed, event, given, policy, setup } from "./specification.ts";
import { violationIn } from "./support.ts";

const site = (events) => setup(events).site;
const arrival = (id) => event("job.arrived", id);
const queueing = (id) => event("job.queued", id);

/** Four processors under `easy`. A job is released at 0 and runs for 10 on one processor, unless it says otherwise. */
const cluster = (jobs, more = {}) => ({
  machines: 4,
  resolution: 1,
  policy: "easy",
  site: {},
  workload: { jobs: jobs.map((job) => ({ release: 0, size: 10, user: "ann", ...job })) },
  ...more,
});

const inTwoPartitions = siteScenario.map(({ machines, gpus: _, site: { limits }, ...rest }) => ({
  ...rest,
  groups: [
    { name: "wide", count: machines },
    { name: "narrow", count: 2 },
  ],
  site: { limits },
}));
const withClients = siteScenario.map((scenario) => ({
  ...scenario,
  clients: { timeout: 12, retries: 1, cancels: "all" },
}));
const lastThatFits = {
  name: "last that fits",
  schedule: (queue, { processors, free, freeGpus }) =>
    queue
      .filter((job) => !job.isBlocked && Math.min(job.processors, processors) <= free && job.gpus <= freeGpus)
      .slice(-1),
};

test.for([
  ["one partition", siteScenario],
  ["two partitions", inTwoPartitions],
  ["a fine clock", siteScenario.map((scenario) => ({ ...scenario, resolution: 1e-6 }))],
  ["clients", withClients],
  ["a scheduler of one's own", siteScenario, lastThatFits],
])("every run under site rules with %s is sound", ([, scenarios, policy]) => {
  fc.assert(
    fc.property(scenarios, (scenario) => {
      expect(violationIn(eventsOf(scenario, { policy }))).toBeUndefined();
    }),
  );
});

test("a log passes under another run's header exactly when the two runs are the same", () => {
  const verdicts = new Set();
  const decisions = (events) => JSON.stringify(ofType(events, "job.allocated"), ["time", "job", "cause"]);
  const list = fc.constantFrom("limits", "capacity", "maintenance");
  fc.assert(
    fc.property(siteScenario, list, (scenario, list) => {
      // Under `fcfs` no reservations are logged, so the starts are all that a rule can change.
      const ruled = { ...scenario, policy: { ...scenario.policy, name: "fcfs", backfill: undefined } };
      const [one, other] = [ruled, { ...ruled, site: { ...ruled.site, [list]: [] } }].map((each) =>
        eventsOf(each),
      );
      fc.pre(one[0].setup.machines === other[0].setup.machines);
      const isSame = decisions(one) === decisions(other);
      verdicts.add(isSame);
      expect(!violationIn([one[0], ...other.slice(1)])).toBe(isSame);
      expect(!violationIn([other[0], ...one.slice(1)])).toBe(isSame);
    }),
  );
  expect(verdicts.size).toBe(2);
});

describe("the joining invariant is violated when", () => {
  test("a job joins before it is eligible", () => {
    given(cluster([{ eligible: 3 }]))
      .when(changed(arrival(1), { eligible: 4 }))
      .thenViolates("joining", "before it is eligible");
  });

  test("a job is held for a time that the site does not list", () => {
    given(cluster([{}], { site: { holds: [5] } }))
      .when(changed(site, { holds: [4, 6] }))
      .thenViolates("joining", "none of the holds");
  });

  test("a job starts while it is held", () => {
    given(cluster([{}]))
      .when(changed(site, { holds: [5] }), changed(queueing(1), { joins: 5 }))
      .thenViolates("joining", "before it has joined");
  });

  test("a job is held in a run with no site", () => {
    given(cluster([{}], { site: undefined }))
      .when(changed(queueing(1), { joins: 5 }))
      .thenViolates("joining", "no site rules");
  });
});

describe("a start is refused when", () => {
  test("it goes beyond the capacity", () => {
    given(cluster([{}, {}], { policy: "fcfs" }))
      .when(changed(site, { capacity: [{ to: 1, processors: 1 }] }))
      .thenViolates("capacity", "beyond the capacity");
  });

  test("the capacity is 0", () => {
    given(cluster([{}]))
      .when(changed(site, { capacity: [{ to: 1, processors: 0 }] }))
      .thenViolates("capacity", "beyond the capacity");
  });

  test("too few GPUs are free", () => {
    given(cluster([{ gpus: 1 }, { gpus: 1 }], { gpus: 2 }))
      .when(changed(setup, { gpus: 1 }))
      .thenViolates("gpus", "more GPUs than are free");
  });

  test("its request runs into maintenance, although the job itself would not", () => {
    given(cluster([{ requested: 20 }], { site: { maintenance: [{ from: 20, to: 30 }] } }))
      .when(changed(site, { maintenance: [{ from: 19, to: 30 }] }))
      .thenViolates("maintenance", "overlaps maintenance");
  });

  test.each([
    [{ user: "*", jobs: 1 }, "user past a limit on jobs"],
    [{ user: "ann", processors: 1 }, "user past a limit on processors"],
    [{ queue: "", gpus: 1 }, "queue past a limit on GPUs"],
  ])("it breaks the limit %j", (limit, words) => {
    given(cluster([{ gpus: 1 }, { gpus: 1 }], { gpus: 2 }))
      .when(changed(site, { limits: [limit] }))
      .thenViolates("limits", words);
  });

  test("a user with less usage is waiting", () => {
    const jobs = [{}, { release: 1 }, { release: 2, user: "bob" }];
    given(cluster(jobs, { machines: 1, policy: "fcfs" }))
      .when(changed(policy, { order: "fair-share", halfLife: 100, period: 5 }))
      .thenViolates("fair-share", "another comes first");
  });

  test("nothing calls for a pass, although the head has become blocked since the last", () => {
    const jobs = [{ processors: 3, size: 30 }, { processors: 2, size: 35 }, {}];
    const maintenance = [{ from: 40, to: 50 }];
    given(cluster(jobs, { policy: "fcfs", site: { maintenance, capacity: [{ to: 8, processors: 4 }] } }))
      .when(changed(site, { capacity: [] }))
      .thenViolates("queue-order", "nothing calls for a pass");
  });
});

describe("a job must start when", () => {
  test("the limit that blocked it ends, though no event marks that time", () => {
    given(cluster([{}, {}], { site: { limits: [{ user: "*", jobs: 1 }] } }))
      .when(changed(site, { limits: [{ user: "*", jobs: 1, to: 5 }] }))
      .thenViolates("queue-order", "left waiting although it fitted");
  });

  test("it can backfill", () => {
    const jobs = [{ processors: 3 }, { processors: 4, user: "bob" }, { release: 1, size: 5 }];
    given(cluster(jobs, { site: { limits: [{ user: "ann", jobs: 1 }] } }))
      .when(changed(site, { limits: [] }))
      .thenViolates("backfill", "left waiting although it could backfill");
  });
});

describe("the backfill invariant is violated when", () => {
  const jobs = [{ gpus: 1 }, { gpus: 2 }, { gpus: 1, size: 20 }, { gpus: 1, size: 5 }];

  test("a reservation miscounts the extra GPUs", () => {
    given(cluster(jobs, { gpus: 2 }))
      .when(changed(event("job.reserved", 2), { extraGpus: 1 }))
      .thenViolates("backfill", "not what the running jobs imply");
  });

  test("a backfill holds GPUs that the head will need", () => {
    given(cluster(jobs, { gpus: 2 }))
      .when(...[arrival, queueing].map((of) => changed(of(4), { requested: 11 })))
      .thenViolates("backfill", "no job may");
  });
});
