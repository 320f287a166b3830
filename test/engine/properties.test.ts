import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { SiteScheduler } from "../../machines/dispatchers/batch/site/site-scheduler.ts";
import { PHASE_ENDINGS } from "../../machines/events.ts";
import { detailsOf } from "../../machines/job-details.ts";
import { InvariantChecker } from "../../src/analysis/invariants/checker.ts";
import { evolve } from "../../src/analysis/state/evolve.ts";
import { initialState } from "../../src/analysis/state/initial-state.ts";
import { PartitionAt } from "../../src/analysis/state/partition-at.ts";
import { backlogTicks, liveQueues, remainingTicks } from "../../src/analysis/state/queues.ts";
import { copyState } from "../../src/analysis/state/state.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import {
  baseline,
  behindPlan,
  imperfect,
  policyA,
  policyB,
  scenarios,
} from "../support/arbitrary-scenarios.ts";
import { siteScenario } from "../support/arbitrary-site.ts";
import { naiveSchedule } from "../support/naive-scheduler.ts";
import { eventsOf, jobRows, ofType, phaseRows } from "../support/runs.ts";

const phased = scenarios(fc.oneof(policyA, policyB));
const perfect = scenarios(fc.oneof(policyA, policyB, baseline));
const anyScenario = fc.oneof(perfect, imperfect(perfect));

const asText = (rows) =>
  rows.map((row) => Object.fromEntries(Object.entries(row).map(([k, v]) => [k, String(v)])));

function checkedEvents(scenario) {
  const events = eventsOf(scenario);
  const expected = naiveSchedule(scenario, events[0].setup.policy);
  expect(jobRows(events)).toMatchObject(asText(expected.jobs));
  expect(phaseRows(events).slice(0, -1)).toMatchObject(asText(expected.phases));
  return events;
}

test("the engine agrees with a tick-by-tick reading of the rules", () => {
  const seen = new Set();
  fc.assert(
    fc.property(phased, (scenario) => {
      for (const event of checkedEvents(scenario)) seen.add(event.ending ?? event.reason);
    }),
  );
  const reasons = ["too-big", "queues-full", "carried-over", "shelved", "trimmed", "expired"];
  expect([...seen]).toEqual(expect.arrayContaining([...PHASE_ENDINGS, ...reasons]));
});

test("it agrees on stand-ins too, each of which names a completed job that weighs no less", () => {
  let standIns = 0;
  fc.assert(
    fc.property(behindPlan, (scenario) => {
      const events = checkedEvents(scenario);
      for (const { seq, machine, weight, value, limit, insteadOf } of events) {
        if (insteadOf === undefined) continue;
        const completion = ofType(events.slice(0, seq), "job.completed").find(({ job }) => job === insteadOf);
        expect(completion).toMatchObject({ machine, weight: limit });
        expect(value).toBe(weight);
        expect(value).toBeLessThanOrEqual(limit);
        standIns++;
      }
    }),
  );
  expect(standIns).toBeGreaterThan(20);
});

test("the invariants hold under every policy", () => {
  fc.assert(
    fc.property(anyScenario, (scenario) => {
      const events = eventsOf(scenario);
      const checker = new InvariantChecker(events[0].setup);
      for (const event of events) checker.add(event);
      expect(checker.violation).toBeUndefined();
      expect(events.at(-1).type).toBe("run.ended");
    }),
  );
});

function actorsView({ dispatcher, now }) {
  const laneView = (lane) => ({
    running: lane.running?.index,
    jobs: lane.discipline
      .list()
      .map((task) => [
        task.index,
        task.remainingTicks - (task === lane.running ? lane.ticksSinceUpdate(now) : 0),
      ])
      .sort(([a], [b]) => a - b),
  });
  const chart = dispatcher.chart?.getSnapshot();
  const phase = chart?.context.phase;
  return {
    chart: chart?.value,
    phase: phase && [phase.index, chart.context.level, phase.arrived, phase.rejected, phase.quota],
    stack: chart?.context.stack.map(({ level, tasks }) => [level, tasks.map(({ index }) => index)]) ?? [],
    machines: dispatcher.cluster.speeds
      .map((_, i) => dispatcher.cluster.machine(i))
      .map((machine) => ({
        up: machine.up,
        backlog: machine.backlogTicks,
        real: laneView(machine.real),
        plan: machine.queued?.kind === "plan" ? laneView(machine.queued) : undefined,
        loads: (machine.queued?.discipline.live ?? [])
          .map(({ jobClass }) => [jobClass, machine.loadTicks(jobClass)])
          .sort(([a], [b]) => a - b),
      })),
  };
}

function replayedView(state, now) {
  const laneView = (lane) => ({
    running: lane.running,
    jobs: [...lane.jobs].map(([number, job]) => [number, remainingTicks(lane, job, now)]),
  });
  const { phase } = state;
  const numbers = (jobs) => jobs.map(({ arrival }) => arrival.job).sort((a, b) => a - b);
  return {
    chart: state.chart,
    phase: phase && [phase.start.phase, phase.start.level, phase.arrived, phase.rejected, phase.start.quota],
    stack: state.stack.map(({ level, jobs }) => [level, numbers(jobs)]),
    machines: state.machines.map((machine) => ({
      up: machine.up,
      backlog: backlogTicks(machine.real, now),
      real: laneView(machine.real),
      plan: machine.plan && laneView(machine.plan),
      loads: liveQueues(state, machine, now).map(({ jobClass, loadTicks }) => [jobClass, loadTicks]),
    })),
  };
}

function expectSameAfterEveryStep(scenario, replayedView, actorsView, own?) {
  const events = eventsOf(scenario, own && { policy: own });
  const jobs = ofType(events, "job.arrived").map((arrival) => {
    const { job, id, time, size, weight, machines } = arrival;
    return {
      index: job,
      id,
      releaseTicks: time,
      sizeTicks: size,
      weight,
      machines,
      details: detailsOf(arrival),
    };
  });
  const state = initialState(events[0].setup);
  const simulation = new Simulation(state.setup, (event) => evolve(state, event), own);
  for (let outcome = "fired"; outcome !== "ended"; ) {
    outcome = simulation.step(jobs[0]);
    if (outcome === "admitted") jobs.shift();
    const [replayed, actors] = [replayedView(state, simulation.now), actorsView(simulation)];
    // Comparing text first is much faster.
    if (JSON.stringify(replayed) !== JSON.stringify(actors)) expect(replayed).toEqual(actors);
  }
  expect(state.seq).toBe(events.at(-1).seq);
}

test("after every step, the replayed state equals the actors' state", () => {
  fc.assert(
    fc.property(anyScenario, (scenario) => expectSameAfterEveryStep(scenario, replayedView, actorsView)),
  );
});

const jobsIn = (node) => (node ? [...jobsIn(node.left), node.job, ...jobsIn(node.right)] : []);

/** Each kind of scheduler keeps its queue in a structure of its own. */
function waitingIn(scheduler) {
  const { queue, waiting } = scheduler;
  if (!queue) return scheduler.inQueueOrder().map((view) => waiting.get(view));
  if (Array.isArray(queue)) return queue.map(({ job }) => job);
  return "root" in queue ? jobsIn(queue.root) : queue.jobs.filter(({ isWaiting }) => isWaiting);
}

function partitionActorsView({ dispatcher }) {
  const jobView = ({ index, processors, requestedTicks }) => [index, processors, requestedTicks];
  return dispatcher.partitions.map(({ range, free, scheduler, endAlarms }) => ({
    range,
    free,
    queue: waitingIn(scheduler).map(jobView),
    running: endAlarms
      .flatMap(({ job }) => (job ? [[...jobView(job), job.startTicks, job.machines]] : []))
      .sort(([a], [b]) => a - b),
  }));
}

function replayedPartitionsView(state) {
  const jobView = ({ arrival, processors, requested }) => [arrival.job, processors, requested];
  // The scheduler of `recorded` sorts its queue by the time at which each job is to start.
  const startOf = ({ arrival }) => (state.setup.policy.name === "recorded" ? arrival.recordedStart : 0);
  return state.partitions.map((partition) => ({
    range: partition.range,
    free: partition.free,
    queue: new PartitionAt(state, partition)
      .waiting()
      .sort((a, b) => startOf(a) - startOf(b))
      .map(jobView),
    running: [...partition.running.values()]
      .map((job) => [...jobView(job), job.allocation.time, job.allocation.machines])
      .sort(([a], [b]) => a - b),
  }));
}

const recorded = batchScenario(fc.constant("recorded")).map(({ workload, ...scenario }) => {
  const jobs = workload.jobs.map((job, i) => ({ ...job, recordedStart: job.release + (i % 5) }));
  return { ...scenario, workload: { jobs: [{ release: 0, size: 1, recordedStart: 0 }, ...jobs] } };
});

const twoPartitions = batchScenario().map(({ machines, ...scenario }) => ({
  ...scenario,
  groups: [
    { name: "small", count: 2 },
    { name: "large", count: machines },
  ],
}));

const lastThatFits = {
  name: "last-that-fits",
  schedule: (queue, { free }) => queue.filter(({ processors }) => processors <= free).slice(-1),
};

test.for([
  ["one partition", batchScenario()],
  ["two partitions", twoPartitions],
  ["a recorded schedule", recorded],
  ["a scheduler of one's own", batchScenario(), lastThatFits],
])(
  "after every step of a batch run with %s, the replayed state equals the actors' state",
  ([, batch, own]) => {
    fc.assert(
      fc.property(batch, (scenario) =>
        expectSameAfterEveryStep(scenario, replayedPartitionsView, partitionActorsView, own),
      ),
      { numRuns: 50 },
    );
  },
);

function siteActorsView({ now, dispatcher: { ledger, partitions } }, passedAt) {
  const [{ scheduler: passes, processors }] = partitions;
  const { waiting, announced } = passes.scheduler;
  const accounts = Object.values(ledger.accounts).flatMap((byName) => [...byName.values()]);
  const usageOf = ({ kind }) => kind.user.usage?.copy().at(now) ?? 0;
  const key = waiting.keys.queueOrder;
  const queue = [...waiting.entries.values()]
    .sort((a, b) => key(a) - key(b) || usageOf(a) - usageOf(b) || a.index - b.index)
    .map(({ job }) => job);
  return {
    freeGpus: ledger.freeGpus,
    running: accounts
      .flatMap(({ kind, name, jobs, processors, gpus }) =>
        jobs > 0 ? `${kind} ${name} ${jobs} ${processors} ${gpus}` : [],
      )
      .sort(),
    usage: accounts
      .flatMap(({ name, usage }) => (usage?.copy().at(now) ? `${name} ${usage.copy().at(now)}` : []))
      .sort(),
    // Jobs join and the rules catch up only at a pass, so the rest is compared just after one.
    pass: passedAt === now && {
      capacity: processors - ledger.lost,
      queue: [...queue, ...jobsIn(passes.held.root)].map(({ index, joinTicks }) => [index, joinTicks]),
      blocked: queue.map((job) => ledger.isBlocked(job)),
      shadow:
        announced && !ledger.isBlocked(announced.head)
          ? [announced.head.index, announced.promise.shadow]
          : null,
    },
  };
}

test("after every step of a run under site rules, the replayed state equals the actors' state", () => {
  let [passedAt, passes] = [-1, 0];
  const { pass } = SiteScheduler.prototype;
  const spy = vi.spyOn(SiteScheduler.prototype, "pass").mockImplementation(function () {
    pass.call(this);
    passedAt = this.partition.now;
    passes++;
  });
  function replayedSiteView(state, now) {
    const at = new PartitionAt(state, state.partitions[0], now);
    const { site } = state;
    const waiting = at.waiting();
    const { shadow } = at;
    return {
      freeGpus: at.freeGpus,
      running: Object.entries(site.running)
        .flatMap(([kind, groups]) =>
          [...groups].map(
            ([name, { jobs, processors, gpus }]) => `${kind} ${name} ${jobs} ${processors} ${gpus}`,
          ),
        )
        .sort(),
      usage: site.users
        .flatMap((user) => (site.usageOf(user, now) ? `${user} ${site.usageOf(user, now)}` : []))
        .sort(),
      pass: passedAt === now && {
        capacity: at.capacity,
        queue: waiting.map(({ arrival, joins }) => [arrival.job, joins]),
        blocked: waiting.filter((job) => at.hasJoined(job)).map((job) => at.isBlocked(job)),
        shadow: shadow ? [shadow.head.arrival.job, shadow.start] : null,
      },
    };
  }
  fc.assert(
    fc.property(siteScenario, (scenario) =>
      expectSameAfterEveryStep(scenario, replayedSiteView, (simulation) => {
        const view = siteActorsView(simulation, passedAt);
        passedAt = -1;
        return view;
      }),
    ),
    { numRuns: 100 },
  );
  spy.mockRestore();
  expect(passes).toBeGreaterThan(1000);
});

test("a checkpoint is untouched by what follows, and carries on to the same end", () => {
  fc.assert(
    fc.property(anyScenario, fc.nat(), (scenario, draw) => {
      const events = eventsOf(scenario);
      const cut = draw % events.length;
      const stateAfter = (count) => events.slice(0, count).reduce(evolve, initialState(events[0].setup));
      const state = stateAfter(cut);
      const checkpoint = copyState(state);
      events.slice(cut).reduce(evolve, state);
      expect(checkpoint).toEqual(stateAfter(cut));
      expect(events.slice(cut).reduce(evolve, checkpoint)).toEqual(state);
    }),
    { numRuns: 40 },
  );
});

test("under a, a finer resolution changes nothing on whole-number input", () => {
  fc.assert(
    fc.property(scenarios(policyA), fc.constantFrom(0.5, 0.1, 0.001, 1e-6, 1e-9), (scenario, resolution) => {
      const [coarse, fine] = [eventsOf(scenario), eventsOf({ ...scenario, resolution })];
      expect(jobRows(fine)).toEqual(jobRows(coarse));
      expect(phaseRows(fine)).toEqual(phaseRows(coarse));
    }),
  );
});

test("moving every release to an epoch changes no flow", () => {
  fc.assert(
    fc.property(perfect, (scenario) => {
      const at = (start) => {
        const jobs = scenario.workload.jobs.map((job) => ({ ...job, release: start + job.release }));
        const rows = jobRows(eventsOf({ ...scenario, resolution: 1e-6, workload: { jobs } }));
        return rows.map(({ machine, reason, flow }) => ({ machine, reason, flow }));
      };
      expect(at(1_766_000_000_000)).toEqual(at(0));
    }),
    { numRuns: 30 },
  );
});
