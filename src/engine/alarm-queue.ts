import { type Alarm, Stage } from "../../machines/clock.ts";
import { AlarmTree } from "./alarm-tree.ts";

/** A priority queue of alarms, ordered by tick, then stage, then rank. */
export class AlarmQueue {
  // There may be a work alarm for each of thousands of processors. The few others are set more often, and in a tree
  // of their own each takes fewer steps.
  private readonly work = new AlarmTree();
  private readonly others = new AlarmTree();

  alarm(stage: Stage, rank: number, fire: (rank: number) => void): Alarm {
    return (stage === Stage.work ? this.work : this.others).alarm(stage, rank, fire);
  }

  /** The next alarm. Work wins a tie, since it is the first stage of a tick. */
  get first(): Pick<AlarmTree, "tick" | "isDue" | "fire"> {
    const { work, others } = this;
    return work.tick <= others.tick ? work : others;
  }
}
