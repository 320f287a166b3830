import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { stateModelOf } from "./models.ts";
import type { ClusterState } from "./state.ts";

/** The cluster before its first event. */
export function initialState(setup: Setup): ClusterState {
  return {
    setup,
    seq: 0,
    time: 0,
    ended: false,
    chart: hasPhases(setup.policy) ? "waiting" : undefined,
    lastMove: undefined,
    switches: new Map(),
    phase: undefined,
    lastEnding: undefined,
    stack: [],
    machines: [],
    partitions: [],
    site: undefined,
    ...stateModelOf(setup).empty(setup, setup.policy),
    slotsInUse: 0,
    arriving: undefined,
    dropped: new Map(),
    totals: {
      arrived: 0,
      completed: 0,
      rejected: 0,
      arrivedWeight: 0,
      rejectedWeight: 0,
      arrivedWork: 0,
      rejectedWork: 0,
    },
  };
}
