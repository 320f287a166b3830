import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { TransitionFilter } from "../../machines/dispatchers/phases/transition-filter.ts";
import { CHART_STATES } from "../../machines/events.ts";
import { phaseChart } from "../../src/index.ts";
import { policyA, policyB, scenarios } from "../support/arbitrary-scenarios.ts";
import { eventsOf, ofType, story } from "../support/runs.ts";

const nameOf = ({ from, to, cause }) => `${from} → ${to}: ${cause}`;
const movesOf = (scenario) => ofType(eventsOf(scenario), "chart.moved").map(nameOf);

const transitions = Object.values(phaseChart.states).flatMap((state) => [
  ...[...state.transitions.values()].flat(),
  ...(state.always ?? []),
]);

test("the chart's states are those that events name", () => {
  expect(Object.keys(phaseChart.states)).toEqual(CHART_STATES);
});

test("each transition logs where it really leads", () => {
  for (const { source, target, meta } of transitions) {
    expect(meta).toMatchObject({ from: source.key, to: target[0].key });
  }
});

test("runs take every transition, and no other", () => {
  const runs = [story("a", []), ...fc.sample(scenarios(policyA), { numRuns: 150, seed: 1 })];
  const taken = new Set(runs.flatMap(movesOf));
  expect([...taken].sort()).toEqual(transitions.map(({ meta }) => nameOf(meta)).sort());
});

test("a run is the same whether the chart is sent every event or only those that pass the filter", () => {
  const runs = fc.sample(scenarios(fc.oneof(policyA, policyB)), { numRuns: 60, seed: 2 });
  const filtered = runs.map((scenario) => eventsOf(scenario));
  const spies = ["passesArrived", "passesCounted"].map((name) =>
    vi.spyOn(TransitionFilter.prototype, name).mockReturnValue(true),
  );
  for (const [i, scenario] of runs.entries()) expect(eventsOf(scenario)).toEqual(filtered[i]);
  for (const spy of spies) expect(spy).toHaveBeenCalled();
});

test("the chart is sent no event that leaves it where it is", () => {
  for (const scenario of fc.sample(scenarios(policyA), { numRuns: 20, seed: 3 })) {
    let sent = 0;
    const inspect = ({ type, actorRef, event }) => {
      if (type === "@xstate.event" && actorRef.id === "dispatcher" && event.type !== "xstate.init") sent++;
    };
    const moves = ofType(eventsOf(scenario, { inspect }), "chart.moved");
    expect(sent).toBe(moves.filter(({ from }) => !phaseChart.states[from].always).length);
  }
});

test("a lone job opens a phase, which ends bad at once", () => {
  expect(movesOf(story("a", [[0, 1]]))).toEqual([
    "waiting → afterGood: first-job",
    "afterGood → lowering: quota-reached",
    "lowering → endedBad: estimate-lowered",
    "endedBad → afterBad: next-phase",
    "afterBad → drained: ran-dry",
  ]);
});

test("an early big job shelves the queues, and is dispatched in the new phase", () => {
  const events = eventsOf(
    story("a", [
      [0, 5],
      [1, 100],
    ]),
  );
  const second = events.findLastIndex(({ type }) => type === "job.arrived");
  expect(events.slice(second + 1, second + 8)).toMatchObject([
    { type: "chart.moved", to: "endedGood", cause: "early-big-job" },
    { type: "phase.ended", value: 0, limit: 10, nextLevel: 3 },
    { type: "stack.pushed", level: 1, weight: 1 },
    { type: "job.shelved", job: 0 },
    { type: "chart.moved", to: "afterGood" },
    { type: "phase.started", level: 3, estimate: 8000, quota: 0 },
    { type: "job.dispatched", job: 1, class: 1 },
  ]);
});
