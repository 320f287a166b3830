import { evolve } from "../../analysis/evolve.ts";
import { type ClusterState, copyState } from "../../analysis/state.ts";
import { countWhile } from "./search.ts";
import type { Tape } from "./tape.ts";

/** The cluster's state at any event, from checkpoints and the reducer that `replay` uses. */
export class History {
  private readonly checkpoints: ClusterState[] = [];
  private nextCheckpoint = 0;

  constructor(private readonly tape: Tape) {}

  /** To be shown each state of the run in turn. */
  offer(state: ClusterState): void {
    if (state.seq < this.nextCheckpoint) return;
    this.checkpoints.push(copyState(state));
    // The larger the state, the rarer its copies: together they stay in proportion to the tape.
    const { arrived, completed, rejected } = state.totals;
    const size = 8 * state.machines.length + state.stack.length + arrived - completed - rejected;
    this.nextCheckpoint = state.seq + 2048 + size;
  }

  /** The state just after an event. If `spare` is on the way there, it is used up to save a copy. */
  stateAt(seq: number, spare?: ClusterState): ClusterState {
    const { checkpoints } = this;
    const checkpoint = checkpoints[countWhile(checkpoints.length, (i) => checkpoints[i]!.seq <= seq) - 1]!;
    const isOnTheWay = spare?.setup === checkpoint.setup && spare.seq >= checkpoint.seq && spare.seq <= seq;
    const state = isOnTheWay ? spare : copyState(checkpoint);
    while (state.seq < seq) evolve(state, this.tape.at(state.seq + 1));
    return state;
  }
}
