import type { RunEvent } from "../../machines/events.ts";
import type { Setup } from "../../machines/setup.ts";
import type { Fold } from "../analysis/events/fold.ts";
import { evolve } from "../analysis/state/evolve.ts";
import { type Moment, momentOf, type When } from "../analysis/state/moment.ts";
import { type ClusterState, initialState } from "../analysis/state/state.ts";
import { InputError } from "../base/errors.ts";
import { Ruler } from "../base/ruler.ts";
import { TimeMark } from "./time-mark.ts";

/** Folds a run's events up to a moment, and ignores the rest. */
export class MomentFinder implements Fold {
  isDone = false;
  readonly mark: TimeMark | undefined;
  private readonly state: ClusterState;
  private readonly ruler: Ruler;
  private readonly lastSeq: number;

  constructor(setup: Setup, when: When) {
    this.state = initialState(setup);
    this.ruler = new Ruler(setup);
    this.lastSeq = "seq" in when ? when.seq : Infinity;
    this.mark = "time" in when ? new TimeMark(when.time, this.ruler) : undefined;
  }

  get moment(): Moment {
    const { state, mark, lastSeq } = this;
    // Of the time after a log breaks off, nothing is known.
    if (mark)
      return momentOf(state, this.isDone || state.ended ? this.ruler.tickUpTo(mark.time) : state.time);
    if (lastSeq === state.seq || lastSeq === Infinity) return momentOf(state);
    throw new InputError(`There is no event ${lastSeq}.`, `The log's events are numbered 0 to ${state.seq}.`);
  }

  add(event: RunEvent): void {
    if (this.isDone) return;
    const { mark } = this;
    mark?.add(event);
    const isLate = mark ? this.ruler.timeAt(event.time) > mark.time : event.seq > this.lastSeq;
    if (isLate) this.isDone = mark?.isPassed ?? true;
    else evolve(this.state, event);
  }
}
