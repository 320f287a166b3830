import { type Clock, Stage } from "../../machines/clock.ts";
import { hasMachine, listMachines, type MachineSet } from "../../machines/machine-set.ts";
import type { Setup } from "../../machines/setup.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import { exponential, type Random, seededRandom } from "../base/random.ts";

/** Downtime in ticks: from the first, up to but not including the second. */
type Interval = readonly [from: number, to: number];

/** One source of a machine's downtime, in order of start. */
type OutageSource = Iterator<Interval, undefined>;

const NEVER: Interval = [Infinity, Infinity];

function* drawn(mttf: number, mttr: number, timescale: Timescale, random: Random): OutageSource {
  for (let to = 0; ; ) {
    const from = to + timescale.positiveTicks(exponential(random, mttf));
    to = from + timescale.positiveTicks(exponential(random, mttr));
    yield [from, to];
  }
}

/**
 * Yields the ticks of a failure, a recovery, a failure and so on. Intervals that overlap or touch are one outage.
 */
function* changesFrom(causes: readonly OutageSource[]): Iterator<number, undefined> {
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

export type OutageChange = "fail" | "recover";

/** The ticks at which each machine with outages fails, recovers, fails again, and so on. */
function changesByMachine(setup: Setup, only?: MachineSet): [number, Iterator<number, undefined>][] {
  const { outages, seed } = setup;
  const timescale = new Timescale(setup);
  const causes = new Map<number, { listed: Interval[]; drawn: OutageSource[] }>();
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
  return [...causes].map(([machine, { listed, drawn }]) => {
    const inOrder = listed.filter(([from, to]) => from < to).sort(([a], [b]) => a - b);
    return [machine, changesFrom([inOrder.values(), ...drawn])];
  });
}

/**
 * Sets an alarm for each machine that has outages, or for those of them in `only`.
 * The times depend on the seed alone, so every policy meets the same outages.
 */
export function scheduleOutages(
  setup: Setup,
  clock: Pick<Clock, "alarm">,
  onChange: (machine: number, change: OutageChange) => void,
  only?: MachineSet,
): void {
  for (const [machine, changes] of changesByMachine(setup, only)) {
    let isUp = true;
    const alarm = clock.alarm(Stage.outage, machine, () => {
      isUp = !isUp;
      onChange(machine, isUp ? "recover" : "fail");
      alarm.set(changes.next().value ?? Infinity);
    });
    alarm.set(changes.next().value ?? Infinity);
  }
}
