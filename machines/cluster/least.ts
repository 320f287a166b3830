import { listMachines, type MachineSet } from "../machine-set.ts";
import type { Gauges } from "./gauges.ts";
import type { Pool } from "./pool.ts";
import { type Measure, NO_MACHINE, type Ranking, Tournament } from "./tournament.ts";

/** A range of up to this many machines is faster to scan than to search. */
const LONGEST_SCAN = 16;

/** Has `least` consider enough of the machines from `first` to `last` to find the best of them that is up. */
export type Search = (first: number, last: number, least: Least) => void;

export interface Preference {
  readonly cost: Measure;
  readonly tie?: Measure;
  readonly search: Search;
}

/** Searches by the winner of each ranking. The best machine must win at least one of them. */
export function byRankings(pool: Pool, ...rankings: Ranking[]): Search {
  let tournaments: Tournament[] | undefined;
  return (first, last, least) => {
    tournaments ??= rankings.map((ranking) => new Tournament(pool, ranking));
    for (const tournament of tournaments) {
      const winner = tournament.winner(first, last);
      if (winner !== NO_MACHINE) least.consider(winner);
    }
  };
}

/**
 * Finds the machine with the least cost, then the least tie, then the lowest number. It picks a machine that is
 * down only if all are.
 */
export class Least {
  /** The best machine so far, or in the last search, and its cost. */
  best = NO_MACHINE;
  cost = Infinity;

  constructor(
    private readonly gauges: Gauges,
    private readonly preference: Preference,
  ) {}

  among(set: MachineSet): number {
    this.best = NO_MACHINE;
    this.cost = Infinity;
    for (let i = 0; i < set.length; i++) {
      const part = set[i]!;
      if (typeof part === "number") this.consider(part);
      else if (part[1] - part[0] >= LONGEST_SCAN) this.preference.search(part[0], part[1], this);
      else for (let machine = part[0]; machine <= part[1]; machine++) this.consider(machine);
    }
    if (this.best === NO_MACHINE) for (const machine of listMachines(set)) this.weigh(machine);
    return this.best;
  }

  consider(machine: number): void {
    if (this.gauges.isUp(machine)) this.weigh(machine);
  }

  private weigh(machine: number): void {
    const cost = this.preference.cost(machine);
    if (cost > this.cost || (cost === this.cost && !this.winsTie(machine))) return;
    this.best = machine;
    this.cost = cost;
  }

  private winsTie(machine: number): boolean {
    const { best } = this;
    if (best === NO_MACHINE) return true;
    const { tie } = this.preference;
    const difference = tie ? tie(machine) - tie(best) : 0;
    return difference === 0 ? machine < best : difference < 0;
  }
}
