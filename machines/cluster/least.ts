import type { MachineView } from "../machine/machine.ts";
import { listMachines, type MachineSet } from "../machine-set.ts";
import type { Cluster } from "./cluster.ts";
import { type Measure, type Ranking, Tournament } from "./tournament.ts";

/** Up to this many machines in a row, looking at each beats keeping a tournament. */
const LONGEST_SCAN = 16;

export interface Preference {
  readonly cost: Measure;
  readonly tie?: Measure;
  /** Rankings of which at least one is won by the least costly machine. Without them, every machine is looked at. */
  readonly rankings?: readonly Ranking[];
}

/** Finds the machine with the least cost, then the least tie, then the lowest number. It shuns those that are down. */
export class Least {
  private tournaments: Tournament[] | undefined = undefined;
  private best: MachineView | undefined = undefined;
  private bestCost = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly preference: Preference,
  ) {}

  /** The cost of the machine that was last found. */
  get cost(): number {
    return this.bestCost;
  }

  among(set: MachineSet): MachineView {
    const { machines } = this.cluster;
    this.best = undefined;
    for (const part of set) {
      if (typeof part === "number") this.consider(machines[part]);
      else this.considerRange(part[0], part[1]);
    }
    // Tournaments leave out machines that are down, which matters only if all are.
    if (!(this.best as MachineView | undefined)?.up) {
      for (const number of listMachines(set)) this.consider(machines[number]);
    }
    return this.best!;
  }

  private considerRange(first: number, last: number): void {
    const { rankings } = this.preference;
    if (!rankings || last - first < LONGEST_SCAN) {
      for (let number = first; number <= last; number++) this.consider(this.cluster.machines[number]);
      return;
    }
    this.tournaments ??= rankings.map((ranking) => new Tournament(this.cluster, ranking));
    for (const tournament of this.tournaments) this.consider(tournament.winner(first, last));
  }

  private consider(machine: MachineView | undefined): void {
    if (!machine) return;
    const cost = this.preference.cost(machine);
    if (this.best && !this.beats(machine, cost, this.best)) return;
    this.best = machine;
    this.bestCost = cost;
  }

  private beats(machine: MachineView, cost: number, best: MachineView): boolean {
    if (machine.up !== best.up) return machine.up;
    if (cost !== this.bestCost) return cost < this.bestCost;
    const { tie } = this.preference;
    const difference = tie ? tie(machine) - tie(best) : 0;
    return difference === 0 ? machine.number < best.number : difference < 0;
  }
}
