import fc from "fast-check";
import { expect, test } from "vitest";
import { evolve } from "../../src/analysis/state/evolve.ts";
import { initialState } from "../../src/analysis/state/initial-state.ts";
import { backlogTicks } from "../../src/analysis/state/queues.ts";
import { dateMarks, timeMarks } from "../../src/render/axis-marks.ts";
import { CHUNK_EVENTS } from "../../src/viewer/model/event-store.ts";
import { sortedJobs } from "../../src/viewer/model/job-query.ts";
import {
  backlog,
  oldestAge,
  processorsInUse,
  rejectedWeightShare,
  rejectedWorkShare,
} from "../../src/viewer/model/metrics.ts";
import { phaseProgressOf } from "../../src/viewer/model/phase-progress.ts";
import { rangeFigures } from "../../src/viewer/model/range.ts";
import { Series, Steps } from "../../src/viewer/model/series.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { baseline, imperfect, policyA, policyB, scenarios } from "../support/arbitrary-scenarios.ts";
import { eventsOf, ofType } from "../support/runs.ts";
import { record } from "./record.ts";

const anyRun = imperfect(scenarios(fc.oneof(policyA, policyB, baseline))).map((scenario) =>
  eventsOf(scenario),
);

const batchRun = batchScenario().map((scenario) => eventsOf(scenario));

const stateAfter = (events, seq) => events.slice(0, seq + 1).reduce(evolve, initialState(events[0].setup));
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("the store gives back every field of every event", () => {
  fc.assert(
    fc.property(fc.oneof(anyRun, batchRun), (events) => {
      expect([...record(events).store.from(0)]).toEqual(events);
    }),
  );
});

test("seeking in any order, across chunks and checkpoints, gives the state that a fold from the start does", () => {
  const size = { distribution: "log-normal", mean: 5, sigma: 1.5 };
  const generate = { count: 3000, arrivals: { process: "poisson", load: 1.1 }, size };
  const events = eventsOf({ machines: 3, policy: "b", workload: { generate } });
  expect(events.length).toBeGreaterThan(2 * CHUNK_EVENTS);
  const { history } = record(events);
  let state: ReturnType<typeof initialState> | undefined;
  for (const far of fc.sample(fc.nat(events.length - 10), 25)) {
    for (const seq of [far + 1, far + 9, far]) {
      state = history.stateAt(seq, state);
      expect(state).toEqual(stateAfter(events, seq));
    }
  }
});

test("the backlog, the rejected shares and the oldest age are the state's, at events and between them", () => {
  fc.assert(
    fc.property(anyRun, fc.double({ min: 0, max: 1, noNaN: true }), (events, share) => {
      const recording = record(events);
      const at = (metric) => recording.seriesOf(metric).at(tick);
      const tick = Math.round(share * events.at(-1).time);
      const { machines, totals } = stateAfter(events, recording.store.seqAt(tick));
      expect(at(backlog)).toBeCloseTo(sum(machines.map(({ real }) => backlogTicks(real, tick))), 3);
      expect(at(rejectedWeightShare)).toBeCloseTo(totals.rejectedWeight / totals.arrivedWeight || 0);
      expect(at(rejectedWorkShare)).toBeCloseTo(totals.rejectedWork / totals.arrivedWork || 0);
      const ages = machines.flatMap(({ real }) =>
        [...real.jobs.values()].map(({ arrival }) => tick - arrival.time),
      );
      expect(at(oldestAge)).toBeCloseTo(Math.max(0, ...ages), 3);
    }),
  );
});

test("the stretches drawn for a completed job add up to its service", () => {
  fc.assert(
    fc.property(anyRun, (events) => {
      const { schedule } = record(events);
      const [arrivals, dispatches] = [ofType(events, "job.arrived"), ofType(events, "job.dispatched")];
      for (const { job, machine } of ofType(events, "job.completed")) {
        const lane = schedule.work[machine];
        const drawn = sum(lane.job.map((owner, i) => (owner === job ? lane.end[i] - lane.start[i] : 0)));
        expect(drawn).toBe(dispatches.find((event) => event.job === job).service ?? arrivals[job].size);
      }
    }),
  );
});

test("the outlook foresees the verdict that the engine then gives", () => {
  const seen = new Set();
  const check = (scenario) => {
    const events = eventsOf(scenario);
    const { history, setup } = record(events);
    const n = 1 / setup.policy.epsilon;
    for (const move of ofType(events, "chart.moved").filter(({ from }) => from.startsWith("after"))) {
      if (move.cause === "ran-dry" || move.cause === "early-big-job") continue;
      const { rejections, trim } = phaseProgressOf(history.stateAt(move.seq), move.time);
      const ended = events.find(({ seq, type }) => seq > move.seq && type === "phase.ended");
      const { value, limit } = move.cause === "quota-reached" ? trim : rejections;
      expect(value * n).toBeCloseTo(ended.value);
      expect(limit * n).toBeCloseTo(ended.limit);
      seen.add(ended.ending);
    }
  };
  fc.assert(fc.property(scenarios(fc.oneof(policyA, policyB)), check));
  expect(seen).toEqual(new Set(["too-many-rejections", "trim-too-costly", "estimate-lowered"]));
});

test("a spike narrower than a pixel still shows", () => {
  const series = new Series();
  for (const [tick, value] of [
    [0, 1],
    [250, 1],
    [251, 9],
    [252, 1],
    [400, 1],
  ])
    series.add(tick, value);
  expect([...series.peaks(0, 400, 4)]).toEqual([1, 1, 9, 1]);
});

test("a pixel of utilisation is its mean, however high its peak", () => {
  const inUse = new Steps();
  for (const [tick, value] of [
    [0, 8],
    [25, 0],
    [150, 4],
  ])
    inUse.set(tick, value);
  expect([...inUse.means(0, 300, 3)]).toEqual([2, 2, 4]);
});

test.for([
  [0, 7200, 1500, "s", "0|30 min|1 h|1 h 30 min|2 h"],
  [0, 100, 40, "h", "0|2 d|4 d"],
  [0.1, 0.31, 0.08, "s", "100 ms|200 ms|300 ms"],
  [86_400, 86_401, 0.4, "s", "1 d|1 d 0.5 s|1 d 1 s"],
  [1000, 3000, 900, undefined, "1,000|2,000|3,000"],
] as const)("an axis from %s to %s has round marks", ([from, to, gap, unit, labels]) => {
  expect(
    timeMarks(from, to, gap, unit)
      .map(({ label }) => label)
      .join("|"),
  ).toBe(labels);
});

test.for([
  ["2024-02-28T20:00", "2024-02-29T09:00", 5 * 3600, "2024-02-29|06:00"],
  ["2024-03-01T09:29:50", "2024-03-01T09:30:40", 20, "2024-03-01 09:30:00|09:30:30"],
  ["2023-11-15", "2024-08-01", 70 * 86_400, "2024-01-01|2024-04-01|2024-07-01"],
] as const)("an axis from %s to %s has round dates", ([from, to, gap, labels]) => {
  const seconds = (date: string) => Date.parse(date.includes("T") ? `${date}Z` : date) / 1000;
  expect(
    dateMarks(seconds(from), seconds(to), gap, "s")
      .map(({ label }) => label)
      .join("|"),
  ).toBe(labels);
});

test("a range over the whole run has the summary's figures", () => {
  fc.assert(
    fc.property(fc.oneof(anyRun, batchRun), (events) => {
      const recording = record(events);
      const { jobs, rejected, wait, slowdown, utilisation } = recording.tally.summary();
      fc.pre(jobs.completed > 0);
      const to = Math.max(...recording.jobs.end);
      const figures = rangeFigures(recording, { from: recording.span.from, to });
      expect([figures.arrived, figures.rejected, figures.times.wait]).toEqual([
        jobs.arrived,
        jobs.rejected,
        wait,
      ]);
      expect(figures.times.slowdown.mean).toBeCloseTo(slowdown.mean);
      expect(figures.rejectedWorkShare).toBeCloseTo(rejected.workShare);
      expect(figures.utilisation).toBeCloseTo(utilisation);
    }),
  );
});

test("jobs sort either way, with ties in order of arrival and those that did not complete last", () => {
  fc.assert(
    fc.property(anyRun, fc.boolean(), (events, isDescending) => {
      const completions = ofType(events, "job.completed");
      completions.sort((a, b) => (isDescending ? b.flow - a.flow : a.flow - b.flow) || a.job - b.job);
      const rejections = ofType(events, "job.rejected").sort((a, b) => a.job - b.job);
      const order = sortedJobs(record(events).jobs, { by: "flow", isDescending });
      expect([...order]).toEqual([...completions, ...rejections].map(({ job }) => job));
    }),
  );
});

test("a batch run samples its own tracks' metrics, which are the state's, and no other model's", () => {
  fc.assert(
    fc.property(batchRun, fc.double({ min: 0, max: 1, noNaN: true }), (events, share) => {
      const recording = record(events);
      const tick = Math.round(share * events.at(-1).time);
      const { partitions } = stateAfter(events, recording.store.seqAt(tick));
      const held = partitions.flatMap(({ running }) => [...running.values()].map((job) => job.processors));
      expect(recording.seriesOf(processorsInUse).at(tick)).toBe(sum(held));
      expect(recording.congestion.at(tick)).toBe(sum(partitions.map(({ queue }) => queue.size)));
      expect(recording.seriesOf(backlog)).toBeUndefined();
    }),
    { numRuns: 30 },
  );
});
