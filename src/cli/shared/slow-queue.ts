import type { RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { formatCount, formatDuration } from "../../base/format.ts";

/** An earlier estimate would mostly measure the time that V8 takes to compile the code. */
const FIRST_LOOK_SECONDS = 3;
const SLOW_SECONDS = 10;
/** With a shorter queue, rebooking is not what takes the time. */
const LONG_QUEUE = 300;
/** The warning is repeated, with a better estimate, once the run has lasted this many times as long. */
const REPEAT_FACTOR = 5;

/**
 * Estimates how long a run under `conservative` has left. Each completion books every waiting job again, so the time
 * follows the number of those rebookings, and the share of the jobs that have arrived says little about it.
 */
export class SlowQueueWarning implements Fold {
  private arrived = 0;
  private waiting = 0;
  private rebookings = 0;
  private quietUntil = FIRST_LOOK_SECONDS;

  constructor(private readonly jobs: number) {}

  add(event: RunEvent): void {
    if (event.type === "job.arrived") {
      this.arrived++;
      this.waiting++;
    } else if (event.type === "job.completed") this.rebookings += this.waiting;
    else if (event.type === "job.allocated" || (event.type === "job.rejected" && event.machine === undefined))
      this.waiting--;
  }

  /** Returns the warning if one is due, when the events so far have taken this long. */
  after(seconds: number): string | undefined {
    if (seconds < this.quietUntil || this.waiting < LONG_QUEUE || this.rebookings === 0) return undefined;
    const left = (seconds * this.rebookingsLeft()) / this.rebookings;
    if (left < SLOW_SECONDS) return undefined;
    this.quietUntil = REPEAT_FACTOR * seconds;
    const rounded = left < 120 ? Number(left.toPrecision(1)) : 60 * Number((left / 60).toPrecision(1));
    const condition = this.arrived < this.jobs ? " if the queue goes on growing as it has" : "";
    return (
      `This run is slow: ${formatCount(this.waiting, "job")} are waiting, and conservative books each again whenever a job ends. ` +
      `Expect roughly ${formatDuration(rounded, "s")} more${condition}. --policy easy is much quicker.`
    );
  }

  /** Assumes that the queue keeps its share of the arrivals until the last one, and then drains. */
  private rebookingsLeft(): number {
    const { arrived, waiting } = this;
    const jobs = Math.max(this.jobs, arrived);
    const longest = (waiting * jobs) / arrived;
    const startsMeanwhile = jobs - arrived - (longest - waiting);
    return (startsMeanwhile * (waiting + longest)) / 2 + longest ** 2 / 2;
  }
}
