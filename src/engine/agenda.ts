import { ClockOverflow } from "../../machines/errors.ts";
import { LAST_TICK } from "../../machines/timescale.ts";

const OFF = -1;

/** A fixed set of alarms, each on or off. The earliest rings first, and of two at one tick, the lower number. */
export class Agenda {
  private readonly ticks: Float64Array;
  /** A binary heap of the alarms that are on, and each alarm's place in it. */
  private readonly heap: Int32Array;
  private readonly places: Int32Array;
  private size = 0;

  constructor(alarms: number) {
    this.ticks = new Float64Array(alarms).fill(Infinity);
    this.heap = new Int32Array(alarms);
    this.places = new Int32Array(alarms).fill(OFF);
  }

  /** The next alarm. It stays on until it is set again. */
  get next(): number {
    return this.heap[0]!;
  }

  /** Infinity when all are off. */
  get nextTick(): number {
    return this.size === 0 ? Infinity : this.ticks[this.next]!;
  }

  /** Infinity turns the alarm off. */
  set(alarm: number, tick: number): void {
    if (tick === this.ticks[alarm]) return;
    if (tick > LAST_TICK && tick !== Infinity) throw new ClockOverflow();
    this.ticks[alarm] = tick;
    const place = this.places[alarm]!;
    if (tick !== Infinity) {
      this.settle(alarm, place === OFF ? this.size++ : place);
      return;
    }
    this.places[alarm] = OFF;
    const last = this.heap[--this.size]!;
    if (last !== alarm) this.settle(last, place);
  }

  /** Moves the alarm up or down from `start` to where it belongs. */
  private settle(alarm: number, start: number): void {
    const { heap, size } = this;
    let place = start;
    while (place > 0 && this.before(alarm, heap[(place - 1) >> 1]!)) {
      this.put(heap[(place - 1) >> 1]!, place);
      place = (place - 1) >> 1;
    }
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && this.before(heap[child + 1]!, heap[child]!)) child++;
      if (!this.before(heap[child]!, alarm)) break;
      this.put(heap[child]!, place);
      place = child;
    }
    this.put(alarm, place);
  }

  private put(alarm: number, place: number): void {
    this.heap[place] = alarm;
    this.places[alarm] = place;
  }

  private before(a: number, b: number): boolean {
    const aTick = this.ticks[a]!;
    const bTick = this.ticks[b]!;
    return aTick < bTick || (aTick === bTick && a < b);
  }
}
