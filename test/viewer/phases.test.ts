import { expect, test } from "vitest";
import { loadInput } from "../../src/inputs/load.ts";
import { edgeKey } from "../../src/render/chart/graph.ts";
import { phaseOutcomeOf, phaseProgressOf } from "../../src/viewer/model/phase-progress.ts";
import { eventsOf, ofType } from "../support/runs.ts";
import { record } from "./record.ts";

const { scenario } = await loadInput("every-ending");
const events = eventsOf(scenario);
const recording = record(events);
const endings = ofType(events, "phase.ended");
const { epsilon } = recording.setup.policy;

test("at every event, the phase's panel has the log's ending once that has begun, and no ending before", () => {
  let [state, phase, isEnding] = [undefined, undefined, false];
  const seen = new Set();
  for (const event of events) {
    if (event.type === "phase.started") [phase, isEnding] = [event.phase, false];
    if (event.type === "chart.moved" && /^(lowering|ended)/.test(event.to)) isEnding = true;
    state = recording.history.stateAt(event.seq, state);
    const outcome = phaseOutcomeOf(recording, state);
    expect(outcome?.ended).toEqual(isEnding ? endings[phase] : undefined);
    if (!outcome) continue;
    const { ending, value, limit, arrived, rejected } = endings[phase];
    const scale = ending === "early-big-job" ? 1 : epsilon;
    expect(outcome.decided).toEqual({ value: value * scale, limit: limit * scale });
    // The counts that the panel showed while the phase was open lead up to the log's.
    const { quota, rejections } = phaseProgressOf(state, event.time);
    expect([quota.value, rejections.value]).toEqual([arrived, rejected]);
    seen.add(ending);
  }
  expect(seen.size).toBe(4);
  expect(phaseOutcomeOf(recording, recording.history.stateAt(1000)).decided).toEqual({ value: 10, limit: 8 });
});

test("each use of an arrow is reached with that arrow lit, its own ending shown and the stack changed", () => {
  for (const move of ofType(events, "chart.moved")) {
    const seq = recording.chart("phases").nextUse(edgeKey(move), move.seq - 1);
    const state = recording.history.stateAt(seq);
    expect(state.lastMove).toEqual(move);
    const ended = /^(lowering|ended)/.test(move.to) ? endings.find((one) => one.seq > move.seq) : undefined;
    expect(phaseOutcomeOf(recording, state)?.ended).toEqual(ended);
    if (move.to !== "endedGood") continue;
    const { phase, weight, jobs } = state.stack.at(-1);
    expect([phase, jobs.length]).toEqual([ended.phase, weight]);
  }
});
