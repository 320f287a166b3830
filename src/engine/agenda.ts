import { ClockOverflow } from "../../machines/errors.ts";
import { LAST_TICK } from "../../machines/timescale.ts";

const OFF = -1;

/** A fixed set of alarms, each on or off. The earliest rings first, and of two at one tick, the lower number. */
export class Agenda {
  /** A binary heap of the alarms that are on, with their ticks beside them, and each alarm's place in it. */
  private readonly alarms: Int32Array;
  private readonly ticks: Float64Array;
  private readonly places: Int32Array;
  private size = 0;

  constructor(count: number) {
    this.alarms = new Int32Array(count);
    this.ticks = new Float64Array(count);
    this.places = new Int32Array(count).fill(OFF);
  }

  /** The next alarm. It stays on until it is set again. */
  get next(): number {
    return this.alarms[0]!;
  }

  /** Infinity when all are off. */
  get nextTick(): number {
    return this.size === 0 ? Infinity : this.ticks[0]!;
  }

  /** Infinity turns the alarm off. */
  set(alarm: number, tick: number): void {
    const place = this.places[alarm]!;
    if (tick <= LAST_TICK) {
      if (place === OFF) this.settle(alarm, tick, this.size++);
      else if (tick !== this.ticks[place]) this.settle(alarm, tick, place);
    } else if (tick !== Infinity) throw new ClockOverflow();
    else if (place !== OFF) {
      this.places[alarm] = OFF;
      const last = --this.size;
      if (place !== last) this.settle(this.alarms[last]!, this.ticks[last]!, place);
    }
  }

  /** Moves the alarm up or down from `start` to where it belongs. */
  private settle(alarm: number, tick: number, start: number): void {
    const { alarms, ticks, size } = this;
    let place = start;
    for (
      let parent = (place - 1) >> 1;
      place > 0 && !this.isBefore(parent, tick, alarm);
      parent = (place - 1) >> 1
    ) {
      this.put(alarms[parent]!, ticks[parent]!, place);
      place = parent;
    }
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && this.isBefore(child + 1, ticks[child]!, alarms[child]!)) child++;
      if (!this.isBefore(child, tick, alarm)) break;
      this.put(alarms[child]!, ticks[child]!, place);
      place = child;
    }
    this.put(alarm, tick, place);
  }

  private put(alarm: number, tick: number, place: number): void {
    this.alarms[place] = alarm;
    this.ticks[place] = tick;
    this.places[alarm] = place;
  }

  private isBefore(place: number, tick: number, alarm: number): boolean {
    return this.ticks[place]! < tick || (this.ticks[place] === tick && this.alarms[place]! < alarm);
  }
}
