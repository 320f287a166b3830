import type { RunEvent } from "../../machines/events.ts";
import type { Setup } from "../../machines/setup.ts";
import type { Fold } from "../analysis/events/fold.ts";
import { evolve } from "../analysis/state/evolve.ts";
import { initialState } from "../analysis/state/initial-state.ts";
import { type Moment, momentOf, type When } from "../analysis/state/moment.ts";
import type { ClusterState } from "../analysis/state/state.ts";
import { InputError } from "../base/errors.ts";
import { Ruler } from "../base/ruler.ts";
import { TargetTime } from "./target-time.ts";

/** Folds a run's events up to a moment, and ignores the rest. */
export class MomentFinder implements Fold {
  isDone = false;
  readonly target: TargetTime | undefined;
  private readonly state: ClusterState;
  private readonly ruler: Ruler;
  private readonly lastSeq: number;

  constructor(setup: Setup, when: When) {
    this.state = initialState(setup);
    this.ruler = new Ruler(setup);
    this.lastSeq = "seq" in when ? when.seq : Infinity;
    this.target = "time" in when ? new TargetTime(when.time, this.ruler) : undefined;
  }

  get moment(): Moment {
    const { state, target, lastSeq } = this;
    // Nothing is known of the time after a log breaks off, so such a log is shown at its last event.
    if (target)
      return momentOf(state, this.isDone || state.ended ? this.ruler.tickUpTo(target.time) : state.time);
    if (lastSeq === state.seq || lastSeq === Infinity) return momentOf(state);
    throw new InputError(`There is no event ${lastSeq}.`, `The log's events are numbered 0 to ${state.seq}.`);
  }

  add(event: RunEvent): void {
    if (this.isDone) return;
    const { target } = this;
    target?.add(event);
    const isLate = target ? this.ruler.timeAt(event.time) > target.time : event.seq > this.lastSeq;
    if (isLate) this.isDone = target?.isPassed ?? true;
    else evolve(this.state, event);
  }
}
