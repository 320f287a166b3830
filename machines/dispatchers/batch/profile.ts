/** The processors that no job holds or has booked, from now on, as steps in time. */
export class Profile {
  /** Step i has `free[i]` processors from `times[i]` up to `times[i + 1]`. The last time is Infinity. */
  times = new Float64Array(64);
  free = new Int32Array(64);
  private length = 2;

  constructor(processors: number) {
    this.times[1] = Infinity;
    this.free[0] = processors;
  }

  /** The step in force at a tick. */
  stepAt(tick: number): number {
    const { times } = this;
    let step = 0;
    for (let left = this.length - 1; left > 1; left -= left >> 1) {
      // The CPU cannot guess which half holds the tick, so the comparison is used as a number and not as a branch.
      step += (left >> 1) * Number(times[step + (left >> 1)]! <= tick);
    }
    return step;
  }

  /** The earliest tick from `now` at which this many processors stay free for this long. */
  earliest(now: number, processors: number, ticks: number): number {
    const { times, free } = this;
    let start = now;
    for (let step = this.stepAt(now); times[step]! < start + ticks; step++) {
      if (free[step]! < processors) start = times[step + 1]!;
    }
    return start;
  }

  /** Goes back from a step while the one before has this many processors free, and returns where it stops. */
  firstOfRun(step: number, processors: number): number {
    let first = step;
    while (first > 0 && this.free[first - 1]! >= processors) first--;
    return first;
  }

  /** The fewest that are free at any time in [from, to). */
  least(from: number, to: number): number {
    const { times, free } = this;
    let least = Infinity;
    for (let step = this.stepAt(from); times[step]! < to; step++) least = Math.min(least, free[step]!);
    return least;
  }

  /** Changes what is free over [from, to), and returns the step that starts at `from`. */
  add(from: number, to: number, processors: number): number {
    const step = this.stepAt(from);
    // Most changes only make the next step start earlier, so no step has to be inserted.
    const onlyMovesStep =
      this.times[step]! < from &&
      this.times[step + 1] === to &&
      this.free[step]! + processors === this.free[step + 1];
    if (onlyMovesStep) {
      this.times[step + 1] = from;
      return step + 1;
    }
    const first = this.split(step, from);
    let end = first;
    while (this.times[end + 1]! <= to) this.free[end++]! += processors;
    if (this.times[end]! < to) {
      this.split(end, to);
      this.free[end++]! += processors;
    }
    return first;
  }

  /** Drops the steps that are over, and those that change nothing. Doing so at every change costs more. */
  compact(now: number): void {
    const { times, free } = this;
    let kept = 0;
    for (let step = this.stepAt(now); step < this.length - 1; step++) {
      if (kept > 0 && free[kept - 1] === free[step]) continue;
      times[kept] = times[step]!;
      free[kept++] = free[step]!;
    }
    times[kept] = Infinity;
    this.length = kept + 1;
  }

  /** Returns the step that starts at a tick within this one, having made it if need be. */
  private split(step: number, tick: number): number {
    if (this.times[step] === tick) return step;
    if (this.length === this.times.length) this.grow();
    this.times.copyWithin(step + 1, step, this.length);
    this.free.copyWithin(step + 1, step, this.length++);
    this.times[step + 1] = tick;
    return step + 1;
  }

  private grow(): void {
    const { times, free } = this;
    this.times = new Float64Array(2 * times.length);
    this.free = new Int32Array(2 * times.length);
    this.times.set(times);
    this.free.set(free);
  }
}
