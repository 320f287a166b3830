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
    let [low, high] = [0, this.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle]! <= tick) low = middle;
      else high = middle;
    }
    return low;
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

  /** Changes what is free over [from, to). */
  add(from: number, to: number, processors: number): void {
    const first = this.split(from);
    const end = this.split(to);
    const { free } = this;
    for (let step = first; step < end; step++) free[step]! += processors;
    this.merge(end);
    this.merge(first);
  }

  /** Drops the steps that are over. */
  forgetBefore(now: number): void {
    const step = this.stepAt(now);
    if (step > 0) this.shift(step, 0);
  }

  /** Returns the step that starts at `tick`, having made one if need be. */
  private split(tick: number): number {
    const step = this.stepAt(tick);
    if (this.times[step] === tick) return step;
    if (this.length === this.times.length) this.grow();
    this.shift(step, step + 1);
    this.times[step + 1] = tick;
    return step + 1;
  }

  private merge(step: number): void {
    if (step > 0 && this.free[step - 1] === this.free[step]) this.shift(step + 1, step);
  }

  /** Moves the steps from `from` on, so that they start at `to`. */
  private shift(from: number, to: number): void {
    this.times.copyWithin(to, from, this.length);
    this.free.copyWithin(to, from, this.length);
    this.length += to - from;
  }

  private grow(): void {
    const { times, free } = this;
    this.times = new Float64Array(2 * times.length);
    this.free = new Int32Array(2 * times.length);
    this.times.set(times);
    this.free.set(free);
  }
}
