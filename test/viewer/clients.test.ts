import { expect, test } from "vitest";
import { Ruler } from "../../src/base/ruler.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { describeEvent } from "../../src/replay/event-words.ts";
import { accountFrom } from "../../src/replay/explain/explain.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { validateScenario } from "../../src/scenario/validate.ts";
import { headlineFigures } from "../../src/viewer/headline.ts";
import { RETRY_STORM_TOUR, STORM_CURE } from "../../src/viewer/page/lessons/tours.ts";
import { offeredPolicies } from "../../src/viewer/page/panels/offered-policies.ts";
import { CLIENTS } from "../../src/viewer/page/views/clients.ts";
import { viewOf } from "../../src/viewer/page/views/registry.ts";
import { eventsOf, ofType, story, summaryOf } from "../support/runs.ts";
import { record } from "./record.ts";

const { scenario: STORM } = await loadInput("retry-storm");

test("the tour of retry-storm gives the figures that its runs have", async () => {
  const storm = record(eventsOf(STORM));
  const [attempts, goodput] = CLIENTS.graphs.map(({ lines }) => storm.seriesOf(lines[0].metric));
  const rate = (series, from, to) => series.means(from * 1e6, to * 1e6, 1)[0];
  expect(
    RETRY_STORM_TOUR.map(({ viewState }) => Math.round(storm.store.timeOf(Number(viewState.seq)) / 1e6)),
  ).toEqual([10, 23, 26, 40, 60]);
  expect(rate(goodput, 1, 15) / 52).toBeCloseTo(1, 1);
  expect(rate(attempts, 30, 60) / 160).toBeCloseTo(1, 1);
  expect(rate(goodput, 30, 60)).toBe(0);
  const tries = storm.attempts.of(storm.jobs.named("1500")[1]);
  expect(tries.map((job) => storm.jobs.outcome[job])).toEqual(["late", "late", "late"]);
  const figures = Object.fromEntries(
    headlineFigures(storm.tally.summary()).map(({ name, text }) => [name, text]),
  );
  expect(figures).toMatchObject({ Succeeded: "29.1%", Requests: "3,948", Recovery: "never" });

  const { requests } = await summaryOf(eventsOf(STORM, { policy: STORM_CURE }));
  expect(requests.successShare).toBeCloseTo(0.9, 2);
  expect(requests.recovery.recoveredAfter).toBeLessThan(23 + 3);
});

const CROWD = Array.from({ length: 40 }, (_, i) => [i, 7]);
const CODEL = { serve: "codel", target: 1, interval: 20 };

test("each server's chart and the throttle's follow their own moves", () => {
  const clients = { retries: 2, throttle: { tokens: 4 } };
  const events = eventsOf(story({ name: "round-robin", ...CODEL }, CROWD, { machines: 2, clients }));
  const recording = record(events);
  const switches = ofType(events, "chart.switched");
  expect(new Set(switches.map(({ chart, machine }) => `${chart} ${machine}`)).size).toBe(3);
  for (const { seq, chart, machine, from, to } of switches) {
    const history = recording.chart(chart, machine);
    expect([history.stateAt(seq - 1) ?? from, history.stateAt(seq)]).toEqual([from, to]);
    expect(history.nextUse(history.trailTo(seq)[0], seq - 1)).toBe(seq);
  }

  const { job, seq } = ofType(events, "job.rejected")[0];
  const { steps } = accountFrom(recording.history.stateAt(0), job, recording.store.from(1));
  expect(steps.at(-1)).toMatchObject({ kind: "failed", seq: seq + 1 });
});

test("no event of a shared queue names a machine", () => {
  const events = eventsOf(story({ name: "shared-queue", ...CODEL }, CROWD, { machines: 2 }));
  const ruler = new Ruler(events[0].setup);
  const words = events.map((event) => describeEvent({ id: "1", ...event }, ruler)).join("\n");
  expect(words).toContain("CoDel in the shared pool");
  expect(words).not.toContain("machine");
});

const RECORDED = { jobs: [{ release: 0, size: 2, recordedStart: 1, user: "ann" }] };

test.for([
  [{ policy: "easy" }, "conservative"],
  [{ policy: "easy", site: { limits: [{ user: "*", jobs: 1 }] } }, "recorded"],
  [{ policy: "easy", gpus: 2 }, "fcfs"],
  [{ policy: "easy", clients: { retries: 1 } }, "conservative"],
  [{ policy: "round-robin", slots: 2, unit: "s" }, "round-robin:serve=codel"],
  [{ policy: "round-robin", slots: 2 }, "shared-queue"],
  [{ policy: "round-robin", slots: 2, outages: [{ from: 5, to: 6 }] }, "random"],
  [{ policy: "random", slots: 2, workload: { jobs: [{ release: 0, size: 1, machines: [0] }] } }, "random"],
])("Compare offers only policies that can run %j", ([keys, wanted]) => {
  const scenario = validateScenario({ machines: 2, workload: RECORDED, ...keys });
  const recording = record(eventsOf(scenario));
  const specs = offeredPolicies(recording, viewOf({ recording }).comparison).map(({ spec }) => spec);
  expect(specs).toContain(wanted);
  for (const policy of specs) expect(() => prepare({ scenario }, { policy }), policy).not.toThrow();
});
