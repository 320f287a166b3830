import { evolve } from "../../analysis/evolve.ts";
import { type ClusterState, copyState, type HeldJob } from "../../analysis/state.ts";
import { countWhile } from "./search.ts";
import type { Tape } from "./tape.ts";

/** A state with each lane's jobs set aside in a list, which takes a fraction of a map's room. */
interface Checkpoint {
  readonly bare: ClusterState;
  readonly lanes: readonly HeldJob[][];
}

/** How many events each puts off the next checkpoint, by the room it takes. A listed job is only a pointer. */
const ROOM = { machine: 8, job: 1 / 6 };

const NO_JOBS = new Map<number, HeldJob>();

function pack(state: ClusterState): Checkpoint {
  const lanes: HeldJob[][] = [];
  const bare = copyState(state, ({ jobs }) => {
    lanes.push([...jobs.values()]);
    return NO_JOBS;
  });
  return { bare, lanes };
}

function unpack({ bare, lanes }: Checkpoint): ClusterState {
  let lane = 0;
  return copyState(bare, () => {
    const jobs = new Map<number, HeldJob>();
    for (const held of lanes[lane++]!) jobs.set(held.arrival.job, held);
    return jobs;
  });
}

/** The cluster's state at any event, from checkpoints and the reducer that `replay` uses. */
export class History {
  private readonly checkpoints: Checkpoint[] = [];
  private nextCheckpoint = 0;

  constructor(private readonly tape: Tape) {}

  /** To be shown each state of the run in turn. */
  offer(state: ClusterState): void {
    if (state.seq < this.nextCheckpoint) return;
    this.checkpoints.push(pack(state));
    // The larger the state, the rarer its copies: together they stay in proportion to the tape.
    const { arrived, completed, rejected } = state.totals;
    const inFlight = arrived - completed - rejected;
    const size = ROOM.machine * state.machines.length + state.stack.length + ROOM.job * inFlight;
    this.nextCheckpoint = state.seq + 2048 + size;
  }

  /** The state just after an event. If `spare` is on the way there, it is used up to save a copy. */
  stateAt(seq: number, spare?: ClusterState): ClusterState {
    const { checkpoints } = this;
    const checkpoint =
      checkpoints[countWhile(checkpoints.length, (i) => checkpoints[i]!.bare.seq <= seq) - 1]!;
    const { bare } = checkpoint;
    const isOnTheWay = spare?.setup === bare.setup && spare.seq >= bare.seq && spare.seq <= seq;
    const state = isOnTheWay ? spare : unpack(checkpoint);
    while (state.seq < seq) evolve(state, this.tape.at(state.seq + 1));
    return state;
  }
}
