// What is kept for each machine, side by side.
const FREE_AT = 0;
const DRAINING = 1;
const SINCE = 2;
const STRIDE = 3;

const IDLE = -1;

/**
 * What dispatch asks of every eligible machine, as each machine last reported it. They are numbers in arrays
 * because, among thousands of machines, following a machine's own pointers is a cache miss at every step.
 */
export class Gauges {
  private readonly readings: Float64Array;
  private readonly loadsByClass = new Map<number, Float64Array>();

  constructor(private readonly machines: number) {
    this.readings = new Float64Array(STRIDE * machines);
    for (let machine = 0; machine < machines; machine++) this.report(machine, 0, 0, Number.NaN);
  }

  /** `draining` is the class of the live queue that is being worked on, or NaN. */
  report(machine: number, now: number, backlogTicks: number, draining: number): void {
    this.readings[STRIDE * machine + FREE_AT] = backlogTicks > 0 ? now + backlogTicks : IDLE;
    this.readings[STRIDE * machine + DRAINING] = draining;
    this.readings[STRIDE * machine + SINCE] = now;
  }

  /** When a machine that is up will have finished all its work. Idle machines tie, ahead of the rest. */
  freeAt(machine: number): number {
    return this.readings[STRIDE * machine + FREE_AT]!;
  }

  drains(machine: number, jobClass: number): boolean {
    return this.readings[STRIDE * machine + DRAINING] === jobClass;
  }

  /** The tick of the machine's last report. */
  since(machine: number): number {
    return this.readings[STRIDE * machine + SINCE]!;
  }

  /** Every machine's load in a class, as of its last report. Each machine keeps its own up to date. */
  loads(jobClass: number): Float64Array {
    let loads = this.loadsByClass.get(jobClass);
    if (!loads) {
      loads = new Float64Array(this.machines);
      this.loadsByClass.set(jobClass, loads);
    }
    return loads;
  }
}
