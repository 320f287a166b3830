import fc from "fast-check";
import { expect, test } from "vitest";
import { evolve } from "../../src/analysis/state/evolve.ts";
import { initialState } from "../../src/analysis/state/initial-state.ts";
import { backlogTicks } from "../../src/analysis/state/queues.ts";
import { copyState, packState, unpackState } from "../../src/analysis/state/state.ts";
import { precise, Ruler } from "../../src/base/ruler.ts";
import { load } from "../../src/index.ts";
import { changesOf } from "../../src/replay/changes.ts";
import { runsAt, stateAfter } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";
import { anyCluster } from "./support.ts";

function changesAt(events, seq) {
  const changes = changesOf(stateAfter(events.slice(0, seq)), events[seq], new Ruler(events[0].setup));
  return changes.map(({ what, from, to }) => `${what}: ${from} → ${to}`);
}

test("under b, a dispatch changes the real backlog and the plan's load apart", async () => {
  expect(changesAt(eventsOf(await load("dozen"), { settings: { policy: "b" } }), 43)).toEqual([
    "job j7: arriving → waiting",
    "machine 0's real backlog: 7 → 12",
    "machine 0's planned load in class 0: 1 → 6",
    "the phase's arrived weight: 5 → 6",
  ]);
});

test("the head's start takes processors, shortens the queue and ends its reservation", async () => {
  expect(changesAt(eventsOf(await load("backfill")), 22)).toEqual([
    "job j2: waiting → running",
    "processors in use: 2 → 8",
    "jobs waiting: 2 → 1",
    "reservation: job j2 by 10 → none",
  ]);
});

test("the sums given are those of the whole state after the event, and the state before is left alone", () => {
  let compared = 0;
  fc.assert(
    fc.property(anyCluster, fc.nat(), (scenario, pick) => {
      const events = eventsOf(scenario);
      const { setup } = events[0];
      const [state, ruler] = [initialState(setup), new Ruler(setup)];
      for (const event of events) {
        const checkpoint = event.seq === pick % events.length && packState(state);
        const changes = changesOf(state, event, ruler);
        if (checkpoint) expect(unpackState(checkpoint)).toEqual(copyState(state));
        evolve(state, event);
        for (const { what, to } of changes) {
          const whole =
            what === "jobs waiting"
              ? state.partitions[0].queue.size
              : what.endsWith("backlog")
                ? backlogTicks(state.machines[event.machine].real, event.time)
                : undefined;
          if (whole === undefined) continue;
          compared++;
          if (to !== precise(whole)) expect.fail(`At event ${event.seq}, ${what} is ${whole} and not ${to}.`);
        }
      }
    }),
    runsAt(0.3),
  );
  expect(compared).toBeGreaterThan(300);
});
