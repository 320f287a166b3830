import { createInspector } from "@statelyai/inspect";
import { expect, test, vi } from "vitest";
import { createActor } from "xstate";
import { simulateRun } from "../../src/engine/simulate.ts";
import { phaseChart } from "../../src/index.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { prepare } from "../../src/scenario/prepare.ts";

async function eventsOf(name, settings, inspect) {
  const events = [];
  await simulateRun(prepare(await loadInput(name), settings), { inspect }).forEach((event) => {
    events.push(event);
  });
  return events;
}

async function inspected(name, settings = {}) {
  const seen = [];
  const events = await eventsOf(name, settings, (event) => seen.push(event));
  const snapshotsOf = (id) =>
    seen.flatMap(({ type, actorRef, snapshot }) =>
      type === "@xstate.snapshot" && actorRef.id === id ? snapshot : [],
    );
  return { seen, events, snapshotsOf };
}

test.for(["a", "b", "greedy", "easy"])(
  "under %s, all that an inspector gets is plain data",
  async (policy) => {
    const { seen, events } = await inspected(policy === "easy" ? "backfill" : "dozen", { policy });
    const data = seen.map(({ event = null, snapshot = null, actorRef }) => [
      event,
      snapshot,
      actorRef.getSnapshot(),
    ]);
    expect(JSON.parse(JSON.stringify(data))).toStrictEqual(data);
    expect(events).toEqual(await eventsOf(policy === "easy" ? "backfill" : "dozen", { policy }));
  },
);

test("every actor is announced, even a machine that gets no job", async () => {
  const { seen } = await inspected("dozen", { machines: 20 });
  const ids = seen.filter(({ type }) => type === "@xstate.actor").map(({ actorRef }) => actorRef.id);
  expect(ids).toEqual(["run", "dispatcher", ...Array.from({ length: 20 }, (_, i) => `machine-${i}`)]);
});

test("the dispatcher's snapshots tell the story that the log does", async () => {
  const { events, snapshotsOf } = await inspected("dozen");
  const snapshots = snapshotsOf("dispatcher");
  expect(snapshots[0]).toMatchObject({ value: "waiting", context: { level: null, stack: [] } });
  expect(snapshots.at(-1)).toMatchObject({ status: "done", value: "drained" });
  expect(snapshots.some(({ context }) => context.stack.length > 0)).toBe(true);
  for (const { context } of snapshots.slice(1)) {
    const start = events.findIndex(
      ({ type, phase }) => type === "phase.started" && phase === context.phase.index,
    );
    const count = (wanted) => events.slice(0, start).filter(({ type }) => type === wanted).length;
    expect(context).toMatchObject({ level: events[start].level, estimate: events[start].estimate });
    expect(context.stack).toHaveLength(count("stack.pushed") - count("stack.popped"));
  }
});

test("a machine's snapshots give its state, its job and its loads, as they were then", async () => {
  const { snapshotsOf } = await inspected("dozen", {
    policy: "a",
    workload: { jobs: [{ release: 1, size: 4, machines: [0] }] },
    outages: [{ machines: [0], from: 2, to: 3 }],
  });
  expect(snapshotsOf("machine-0").map(({ value, context }) => [value, context])).toEqual([
    ["idle", { time: 0, job: null, jobs: 0, backlog: 0, loads: {} }],
    ["working", { time: 1, job: 0, jobs: 1, backlog: 4, loads: { 0: 4 } }],
    ["down", { time: 2, job: null, jobs: 1, backlog: 3, loads: { 0: 3 } }],
    ["working", { time: 3, job: 0, jobs: 1, backlog: 3, loads: { 0: 3 } }],
    ["idle", { time: 6, job: null, jobs: 0, backlog: 0, loads: {} }],
  ]);
});

test("Stately's inspector follows a run, on an adapter of our own", async () => {
  const sent = [];
  const { inspect } = createInspector({ send: (event) => sent.push(JSON.parse(JSON.stringify(event))) });
  await eventsOf("dozen", {}, inspect);
  await vi.waitFor(() => expect(sent.at(-1)?.snapshot?.value).toBe("drained"));
  const { definition } = sent.find(({ name }) => name === "dispatcher");
  expect(Object.keys(JSON.parse(definition).states)).toContain("lowering");
  const { sessionId } = sent.find(({ name }) => name === "machine-0");
  expect(sent).toContainEqual(expect.objectContaining({ sessionId, event: { type: "accept", job: 0 } }));
});

test("an inspector's error ends the run with that error", async () => {
  const inspect = ({ event }) => {
    if (event?.type === "accept") throw new Error("mine");
  };
  await expect(eventsOf("dozen", {}, inspect)).rejects.toThrow("mine");
});

test("the chart, started outside a run, says what it is for", () => {
  const error = vi.fn();
  const actor = createActor(phaseChart);
  actor.subscribe({ error });
  actor.start().send({ type: "job.arrived", job: { sizeTicks: 1, weight: 1 } });
  expect(error.mock.calls[0][0].message).toMatch(/for drawing/);
});
