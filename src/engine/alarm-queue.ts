import type { Alarm, Stage } from "../../machines/clock.ts";
import { ClockOverflow } from "../../machines/errors.ts";
import { LAST_TICK } from "../../machines/timescale.ts";

const OFF = -1;
/** This exceeds any rank, since a rank is at most a machine's number. */
const RANKS = 2 ** 24;

/** A priority queue of alarms, ordered by tick, then stage, then rank. */
export class AlarmQueue {
  private readonly callbacks: ((rank: number) => void)[] = [];
  /** For each alarm: its stage and rank as one number, and its place in the heap. */
  private orders = new Int32Array(16);
  private places = new Int32Array(16);
  /** A binary heap of the alarms that are on, with their ticks beside them. */
  private alarms = new Int32Array(16);
  private ticks = new Float64Array(16);
  private size = 0;

  alarm(stage: Stage, rank: number, fire: (rank: number) => void): Alarm {
    const number = this.callbacks.push(fire) - 1;
    if (number === this.orders.length) this.grow();
    this.orders[number] = stage * RANKS + rank;
    this.places[number] = OFF;
    return new Handle(this, number);
  }

  /** The tick of the next alarm, or Infinity when all are off. */
  get nextTick(): number {
    return this.size === 0 ? Infinity : this.ticks[0]!;
  }

  /** Whether the next alarm comes before this stage of this tick. */
  isDue(tick: number, stage: Stage): boolean {
    const { nextTick } = this;
    return nextTick < tick || (nextTick === tick && this.orders[this.alarms[0]!]! < stage * RANKS);
  }

  fireNext(): void {
    const alarm = this.alarms[0]!;
    this.callbacks[alarm]!(this.orders[alarm]! % RANKS);
  }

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
    const { alarms, ticks, orders, size } = this;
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
      // The CPU cannot predict which child is earlier, so the comparison is added as a number to avoid a branch.
      if (child + 1 < size) {
        if (ticks[child + 1] !== ticks[child]) child += Number(ticks[child + 1]! < ticks[child]!);
        else child += Number(orders[alarms[child + 1]!]! < orders[alarms[child]!]!);
      }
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
    const { ticks, orders } = this;
    return ticks[place]! < tick || (ticks[place] === tick && orders[this.alarms[place]!]! < orders[alarm]!);
  }

  private grow(): void {
    const length = 2 * this.orders.length;
    this.orders = copied(this.orders, new Int32Array(length));
    this.places = copied(this.places, new Int32Array(length));
    this.alarms = copied(this.alarms, new Int32Array(length));
    this.ticks = copied(this.ticks, new Float64Array(length));
  }
}

class Handle implements Alarm {
  constructor(
    private readonly queue: AlarmQueue,
    private readonly number: number,
  ) {}

  set(tick: number): void {
    this.queue.set(this.number, tick);
  }
}

function copied<Numbers extends Int32Array | Float64Array>(from: Numbers, to: Numbers): Numbers {
  to.set(from);
  return to;
}
