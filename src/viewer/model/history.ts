import { evolve } from "../../analysis/state/evolve.ts";
import { type ClusterState, type PackedState, packState, unpackState } from "../../analysis/state/state.ts";
import { countWhile } from "../../base/search.ts";
import type { EventStore } from "./event-store.ts";

/** Each machine and each job in a state delays the next checkpoint by this many events, in proportion to its memory. */
const EVENTS_PER = { machine: 8, job: 1 / 6 };

/** The cluster's state at any event, from checkpoints and the reducer that `replay` uses. */
export class History {
  private readonly checkpoints: PackedState[] = [];
  private nextCheckpoint = 0;

  constructor(private readonly store: EventStore) {}

  /** Is given every state of the run in turn, and keeps some as checkpoints. */
  offer(state: ClusterState): void {
    if (state.seq < this.nextCheckpoint) return;
    this.checkpoints.push(packState(state));
    // The larger the state, the rarer its copies: together they stay in proportion to the store.
    const { arrived, completed, rejected } = state.totals;
    const inFlight = arrived - completed - rejected;
    const size = EVENTS_PER.machine * state.machines.length + state.stack.length + EVENTS_PER.job * inFlight;
    this.nextCheckpoint = state.seq + 2048 + size;
  }

  /**
   * The state just after an event. If `spare` lies between the checkpoint and that event, it is advanced in
   * place, which saves a copy.
   */
  stateAt(seq: number, spare?: ClusterState): ClusterState {
    const { checkpoints } = this;
    const checkpoint =
      checkpoints[countWhile(checkpoints.length, (i) => checkpoints[i]!.bare.seq <= seq) - 1]!;
    const { bare } = checkpoint;
    const isOnTheWay = spare?.setup === bare.setup && spare.seq >= bare.seq && spare.seq <= seq;
    const state = isOnTheWay ? spare : unpackState(checkpoint);
    while (state.seq < seq) evolve(state, this.store.at(state.seq + 1));
    return state;
  }
}
