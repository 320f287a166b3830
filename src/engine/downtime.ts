import { listMachines } from "../../machines/machine-set.ts";
import type { Outage, Setup } from "../../machines/setup.ts";
import { LAST_TICK, type Timescale } from "../../machines/timescale.ts";
import { exponential, type Random, seededRandom } from "../workload/random.ts";

/** One cause of one machine's downtime. Its ticks are a failure, a recovery, a failure, and so on. */
interface Cause {
  readonly machine: number;
  readonly ticks: Iterator<number, void>;
  active: boolean;
}

function* ticksOf(outage: Outage, timescale: Timescale, random: Random): Generator<number, void> {
  if ("from" in outage) {
    const from = Math.max(0, timescale.tickAt(outage.from));
    const to = timescale.tickAt(outage.to);
    if (from < to) yield* [from, to];
    return;
  }
  for (let tick = 0; ; ) {
    for (const mean of [outage.mttf, outage.mttr]) {
      tick += timescale.positiveTicks(exponential(random, mean));
      yield tick;
    }
  }
}

/** When machines fail and recover. The times depend on the seed alone, so every policy meets the same outages. */
export class Downtime {
  private readonly causes: readonly Cause[];
  /** Outages may overlap: a machine is down while any cause is active. */
  private readonly activeCauses: Int32Array;

  constructor({ outages, seed, machines }: Setup, timescale: Timescale) {
    this.activeCauses = new Int32Array(machines);
    this.causes = outages.flatMap((outage, index) =>
      listMachines(outage.machines).map((machine) => ({
        machine,
        ticks: ticksOf(outage, timescale, seededRandom(seed, `outage ${index} on ${machine}`)),
        active: false,
      })),
    );
  }

  get count(): number {
    return this.causes.length;
  }

  /** When a cause next starts or ends; Infinity if never. */
  nextTick(index: number): number {
    const { ticks, active } = this.causes[index]!;
    const tick = ticks.next().value ?? Infinity;
    // A failure past the end of the clock never comes, but a recovery there is an overflow.
    return tick > LAST_TICK && !active ? Infinity : tick;
  }

  /** Starts or ends a cause, and says what that does to its machine, if anything. */
  toggle(index: number): { machine: number; type: "fail" | "recover" } | undefined {
    const cause = this.causes[index]!;
    const { machine } = cause;
    cause.active = !cause.active;
    if (cause.active) return this.activeCauses[machine]!++ === 0 ? { machine, type: "fail" } : undefined;
    return --this.activeCauses[machine]! === 0 ? { machine, type: "recover" } : undefined;
  }
}
