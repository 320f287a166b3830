import type { RunEvent } from "../../machines/events.ts";
import { LAST_TICK } from "../../machines/timescale.ts";
import type { Fold } from "../analysis/events/fold.ts";
import type { Ruler } from "../base/ruler.ts";
import type { TypedTime } from "../base/typed-time.ts";

/** A time that the user typed. An offset counts from the first arrival, so it is resolved as the events come. */
export class TargetTime implements Fold {
  /** On the input's clock. Until the first job arrives, an offset lies after every event. */
  time: number;
  private firstTick: number | undefined;
  private last: RunEvent | undefined;

  constructor(
    private readonly typed: TypedTime,
    private readonly ruler: Ruler,
  ) {
    this.time = ruler.read(typed, LAST_TICK);
  }

  /** Whether no further event can move it, or change its caveat. */
  get isPassed(): boolean {
    return this.firstTick !== undefined && this.ruler.timeAt(this.last!.time) > this.time;
  }

  /** A warning if the time lies outside the run. Read it once `isPassed` holds or the events have ended. */
  get caveat(): string | undefined {
    const { ruler, time, firstTick, last } = this;
    const given = ruler.reading(time);
    if (firstTick !== undefined && time < ruler.timeAt(firstTick))
      return `${given} is before the run's start, at ${ruler.moment(firstTick)}.`;
    if (!last || time <= ruler.timeAt(last.time)) return undefined;
    const end = last.type === "run.ended" ? "the run's end" : "the log breaks off";
    return `${firstTick === undefined ? this.typed : given} is after ${end}, at ${ruler.moment(last.time)}.`;
  }

  add(event: RunEvent): void {
    this.last = event;
    if (this.firstTick !== undefined || (event.type !== "job.arrived" && event.type !== "run.ended")) return;
    this.firstTick = event.time;
    this.time = this.ruler.read(this.typed, event.time);
  }
}
