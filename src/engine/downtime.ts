import { hasMachine, listMachines, type MachineSet } from "../../machines/machine-set.ts";
import type { Setup } from "../../machines/setup.ts";
import { LAST_TICK, type Timescale } from "../../machines/timescale.ts";
import { exponential, type Random, seededRandom } from "../base/random.ts";

/** Downtime in ticks: from the first, up to but not including the second. */
type Stretch = readonly [from: number, to: number];

/** One source of a machine's downtime, in order of start. */
type Cause = Iterator<Stretch, undefined>;

const NEVER: Stretch = [Infinity, Infinity];

function* drawn(mttf: number, mttr: number, timescale: Timescale, random: Random): Cause {
  for (let to = 0; ; ) {
    const from = to + timescale.positiveTicks(exponential(random, mttf));
    to = from + timescale.positiveTicks(exponential(random, mttr));
    yield [from, to];
  }
}

/** A failure, a recovery, a failure, and so on. Stretches that overlap or touch are one outage. */
function* changesFrom(causes: readonly Cause[]): Iterator<number, undefined> {
  const heads = causes.map((cause) => cause.next().value ?? NEVER);
  const earliest = (): number => heads.reduce((best, [from], i) => (from < heads[best]![0] ? i : best), 0);
  // A failure past the end of the clock never comes, but a recovery there is an overflow.
  for (let next = earliest(); heads[next]![0] <= LAST_TICK; ) {
    let [to] = heads[next]!;
    yield to;
    for (; heads[next]![0] <= to && to <= LAST_TICK; next = earliest()) {
      to = Math.max(to, heads[next]![1]);
      heads[next] = causes[next]!.next().value ?? NEVER;
    }
    yield Math.min(to, LAST_TICK + 1);
  }
}

/** When machines fail and recover. The times depend on the seed alone, so every policy meets the same outages. */
export class Downtime {
  /** The machines that have outages, by number. Methods take a place in this list. */
  private readonly machines: {
    readonly number: number;
    readonly changes: Iterator<number, undefined>;
    up: boolean;
  }[];

  constructor({ outages, seed }: Setup, timescale: Timescale, only?: MachineSet) {
    const causes = new Map<number, { listed: Stretch[]; drawn: Cause[] }>();
    for (const [index, outage] of outages.entries()) {
      for (const machine of listMachines(outage.machines)) {
        if (only && !hasMachine(only, machine)) continue;
        const own = causes.get(machine) ?? { listed: [], drawn: [] };
        causes.set(machine, own);
        if ("from" in outage) {
          own.listed.push([Math.max(0, timescale.tickAt(outage.from)), timescale.tickAt(outage.to)]);
        } else {
          const random = seededRandom(seed, `outage ${index} on ${machine}`);
          own.drawn.push(drawn(outage.mttf, outage.mttr, timescale, random));
        }
      }
    }
    this.machines = [...causes]
      .sort(([a], [b]) => a - b)
      .map(([number, { listed, drawn }]) => {
        const inOrder = listed.filter(([from, to]) => from < to).sort(([a], [b]) => a - b);
        return { number, changes: changesFrom([inOrder.values(), ...drawn]), up: true };
      });
  }

  get count(): number {
    return this.machines.length;
  }

  /** When a machine next fails or recovers; Infinity if never. Ask once for each change. */
  nextTick(place: number): number {
    return this.machines[place]!.changes.next().value ?? Infinity;
  }

  /** Makes that change, and returns the message for it. */
  toggle(place: number): { machine: number; type: "fail" | "recover" } {
    const machine = this.machines[place]!;
    machine.up = !machine.up;
    return { machine: machine.number, type: machine.up ? "recover" : "fail" };
  }
}
