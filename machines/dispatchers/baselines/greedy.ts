import type { Cluster } from "../../cluster/cluster.ts";
import { Least } from "../../cluster/least.ts";
import { type Measure, NO_MACHINE, Tournament } from "../../cluster/tournament.ts";
import type { Job } from "../../job.ts";
import type { Densest } from "../../machine/densest.ts";
import type { MachineView } from "../../machine/machine.ts";
import { DelayBounds } from "./delay-bounds.ts";
import type { Placement } from "./placement.ts";

/** Sends each job where Σ weight·flow grows least. An idle machine wins a tie. */
export class Greedy implements Placement {
  private readonly cheapest: Least;
  private readonly busyness: Measure;
  /** For each machine, the last of the consecutive machines that have its speed. */
  private readonly lastAlike: Int32Array;
  private idlest: Tournament | undefined = undefined;
  private bounds: DelayBounds | undefined = undefined;
  private job!: Job;

  constructor(
    private readonly cluster: Cluster,
    private readonly leastWork: Placement,
  ) {
    const { size, speeds, world } = cluster;
    this.busyness = (machine) => Math.sign(world.gauges.jobs(machine));
    this.cheapest = new Least(world.gauges, {
      cost: (machine) => this.addedFlow(cluster.machine(machine)),
      tie: this.busyness,
      search: (first, last) => {
        for (let from = first; from <= last; from = this.lastAlike[from]! + 1)
          this.searchAlike(from, Math.min(last, this.lastAlike[from]!));
      },
    });
    this.lastAlike = new Int32Array(size);
    for (let machine = size - 1; machine >= 0; machine--)
      this.lastAlike[machine] =
        speeds[machine] === speeds[machine + 1] ? this.lastAlike[machine + 1]! : machine;
  }

  place(job: Job): number {
    this.job = job;
    // A job of weight 0 adds no flow anywhere.
    if (job.weight === 0) return this.leastWork.place(job);
    return this.cheapest.among(this.cluster.eligible(job));
  }

  cost(): number {
    return this.job.weight === 0 ? 0 : this.cheapest.cost;
  }

  /** Among machines of one speed, nothing beats an idle one. */
  private searchAlike(first: number, last: number): void {
    this.idlest ??= new Tournament(this.cluster, { key: this.busyness });
    const idlest = this.idlest.winner(first, last);
    if (idlest === NO_MACHINE) return;
    if (this.busyness(idlest) === 0) this.cheapest.consider(idlest);
    else {
      this.bounds ??= new DelayBounds(this.cluster);
      this.bounds.search(this.job, first, last, this.cheapest);
    }
  }

  private addedFlow(machine: MachineView): number {
    const { real } = machine;
    const { sizeTicks, weight } = this.job;
    const ticksSinceUpdate = real.ticksSinceUpdate(this.cluster.world.clock.now);
    return (real.discipline as Densest).addedFlow(machine.serviceTicks(sizeTicks), weight, ticksSinceUpdate);
  }
}
