import type { Clock } from "../../../machines/clock.ts";
import { listMachines, type MachineSet } from "../../../machines/machine-set.ts";
import { type Setup, speedsOf } from "../../../machines/setup.ts";
import { LAST_TICK } from "../../../machines/timescale.ts";
import { AlarmQueue } from "../../engine/alarm-queue.ts";
import { scheduleOutages } from "../../engine/downtime.ts";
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

/** The capacity follows the same outages that a simulated run has. */
export class FailingCapacity implements Capacity {
  private readonly alarms = new AlarmQueue();
  private readonly speeds: readonly number[];
  /** Machines are counted, because adding and subtracting their speeds would accumulate rounding errors. */
  private readonly upBySpeed = new Map<number, number>();

  constructor(setup: Setup, machines: MachineSet) {
    this.speeds = speedsOf(setup);
    for (const machine of listMachines(machines)) this.count(machine, 1);
    const alarm: Clock["alarm"] = (...what) => {
      const inner = this.alarms.alarm(...what);
      // A recovery past the end of the clock is brought forward, which can only lower a bound.
      return { set: (tick) => inner.set(tick === Infinity ? tick : Math.min(tick, LAST_TICK)) };
    };
    scheduleOutages(
      setup,
      { alarm },
      (machine, change) => this.count(machine, change === "fail" ? -1 : 1),
      machines,
    );
  }

  get until(): number {
    return this.alarms.first.tick;
  }

  at(tick: number): number {
    while (this.until <= tick) this.alarms.first.fire();
    let capacity = 0;
    for (const [speed, up] of this.upBySpeed) capacity += speed * up;
    return capacity;
  }

  private count(machine: number, change: number): void {
    const speed = this.speeds[machine]!;
    this.upBySpeed.set(speed, (this.upBySpeed.get(speed) ?? 0) + change);
  }
}
