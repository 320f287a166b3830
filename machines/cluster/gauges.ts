// These are the offsets of one machine's readings, which lie together in the array.
const SINCE = 0;
const BACKLOG = 1;
const JOBS = 2;
const DRAINING = 3;
const STRIDE = 4;

const IDLE = -1;

/**
 * The figures by which dispatchers compare machines, as each machine last reported them. They are kept in typed
 * arrays because, with thousands of machines, reading each machine's own objects is a cache miss at every step.
 * They also cover the machines that have not been created yet.
 */
export class Gauges {
  /** How many machines are down. */
  down = 0;
  private readonly readings: Float64Array;
  private readonly isDown: Uint8Array;
  private readonly loadsByClass = new Map<number, Float64Array>();

  constructor(private readonly machines: number) {
    this.readings = new Float64Array(STRIDE * machines);
    this.isDown = new Uint8Array(machines);
    for (let machine = 0; machine < machines; machine++) this.report(machine, 0, 0, 0, Number.NaN);
  }

  /** `draining` is the class of the live queue that is being worked on, or NaN. */
  report(machine: number, now: number, backlogTicks: number, jobs: number, draining: number): void {
    const { readings } = this;
    readings[STRIDE * machine + SINCE] = now;
    readings[STRIDE * machine + BACKLOG] = backlogTicks;
    readings[STRIDE * machine + JOBS] = jobs;
    readings[STRIDE * machine + DRAINING] = draining;
  }

  reportChange(machine: number, change: "failed" | "recovered"): void {
    this.isDown[machine] = Number(change === "failed");
    this.down += change === "failed" ? 1 : -1;
  }

  isUp(machine: number): boolean {
    return this.down === 0 || this.isDown[machine] === 0;
  }

  /** The tick of the machine's last report. */
  since(machine: number): number {
    return this.readings[STRIDE * machine + SINCE]!;
  }

  jobs(machine: number): number {
    return this.readings[STRIDE * machine + JOBS]!;
  }

  /** The machine's unfinished real work, whether it is live or shelved. */
  backlogTicks(machine: number, now: number): number {
    const reported = this.readings[STRIDE * machine + BACKLOG]!;
    return this.isUp(machine) ? Math.max(0, reported - (now - this.since(machine))) : reported;
  }

  /** When a machine that is up will have finished all its work. Idle machines tie, ahead of the rest. */
  freeAt(machine: number): number {
    const reported = this.readings[STRIDE * machine + BACKLOG]!;
    return reported > 0 ? this.since(machine) + reported : IDLE;
  }

  drains(machine: number, jobClass: number): boolean {
    return this.readings[STRIDE * machine + DRAINING] === jobClass;
  }

  /** load(i,k): the remaining work in a live queue. A caller that asks often can pass the class's `loads`. */
  loadTicks(
    machine: number,
    jobClass: number,
    now: number,
    loads: Float64Array = this.loads(jobClass),
  ): number {
    return loads[machine]! - Number(this.drains(machine, jobClass)) * (now - this.since(machine));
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
