import { listMachines, type MachineSet } from "../../../machines/machine-set.ts";
import { type Setup, speedsOf } from "../../../machines/setup.ts";
import { LAST_TICK, Timescale } from "../../../machines/timescale.ts";
import { Agenda } from "../../engine/agenda.ts";
import { Downtime } from "../../engine/downtime.ts";
import type { Pool } from "./instance.ts";

/** The work that a pool can do in one tick, as time goes on. */
export interface Capacity {
  /** The capacity at a tick, which may not be earlier than the last one asked about. */
  at(tick: number): number;
  /** When it next changes after that; Infinity if never. */
  readonly until: number;
}

export function steadyCapacity({ capacity }: Pool): Capacity {
  return { at: () => capacity, until: Infinity };
}

/** Follows the very outages that a run meets. */
export class FailingCapacity implements Capacity {
  private readonly downtime: Downtime;
  private readonly agenda: Agenda;
  private readonly speeds: readonly number[];
  /** Counted, since adding and taking away the speeds themselves would drift. */
  private readonly upBySpeed = new Map<number, number>();

  constructor(setup: Setup, machines: MachineSet) {
    this.downtime = new Downtime(setup, new Timescale(setup), machines);
    this.agenda = new Agenda(this.downtime.count);
    this.speeds = speedsOf(setup);
    for (const machine of listMachines(machines)) this.count(machine, 1);
    for (let place = 0; place < this.downtime.count; place++) this.setAlarm(place);
  }

  get until(): number {
    return this.agenda.nextTick;
  }

  at(tick: number): number {
    while (this.until <= tick) {
      const place = this.agenda.next;
      const { machine, type } = this.downtime.toggle(place);
      this.count(machine, type === "recover" ? 1 : -1);
      this.setAlarm(place);
    }
    let capacity = 0;
    for (const [speed, up] of this.upBySpeed) capacity += speed * up;
    return capacity;
  }

  private count(machine: number, change: number): void {
    const speed = this.speeds[machine]!;
    this.upBySpeed.set(speed, (this.upBySpeed.get(speed) ?? 0) + change);
  }

  private setAlarm(place: number): void {
    // A recovery past the end of the clock is brought forward, which can only lower a bound.
    const tick = this.downtime.nextTick(place);
    this.agenda.set(place, tick === Infinity ? tick : Math.min(tick, LAST_TICK));
  }
}
