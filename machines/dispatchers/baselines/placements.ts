import type { Cluster } from "../../cluster/cluster.ts";
import { byRankings, Least, type Preference } from "../../cluster/least.ts";
import type { Measure } from "../../cluster/tournament.ts";
import type { Job } from "../../job.ts";
import type { MachineView } from "../../machine/machine.ts";
import { countMachines, type MachineSet, nextMachine, nthMachine } from "../../machine-set.ts";
import type { BASELINES } from "../../policies.ts";
import { Greedy } from "./greedy.ts";
import type { Placement } from "./placement.ts";

const MOST_DRAWS = 16;

const jobsHeld = (machine: MachineView): number => machine.real.count;

function minimising(cluster: Cluster, preference: Preference): Placement {
  const least = new Least(cluster.world.gauges, preference);
  return { place: (job) => cluster.machine(least.among(cluster.eligible(job))), cost: () => least.cost };
}

/** Draws again while it draws a machine that is down, since listing those that are up costs a step for each. */
function drawUp(cluster: Cluster, job: Job, draw: (machines: MachineSet) => number[]): MachineView[] {
  for (let tries = 1; ; tries++) {
    const isLast = tries === MOST_DRAWS;
    const numbers = draw(isLast ? cluster.candidates(job) : cluster.eligible(job));
    const drawn = numbers.map((number) => cluster.machine(number));
    if (isLast || drawn.every((machine) => machine.up)) return drawn;
  }
}

function random(cluster: Cluster): Placement {
  function one(machines: MachineSet): number[] {
    return [nthMachine(machines, Math.floor(cluster.world.random() * countMachines(machines)))];
  }
  return { place: (job) => drawUp(cluster, job, one)[0]! };
}

function roundRobin(cluster: Cluster): Placement {
  let last = -1;
  return {
    place(job) {
      const eligible = cluster.eligible(job);
      const first = nextMachine(eligible, last + 1);
      for (last = first; !cluster.machine(last).up; ) {
        last = nextMachine(eligible, last + 1);
        if (last === first) break;
      }
      return cluster.machine(last);
    },
  };
}

/** The shorter queue of two machines drawn without replacement. The first draw wins a tie, which keeps it fair. */
function powerOfTwo(cluster: Cluster): Placement {
  let chosen: MachineView;
  function two(machines: MachineSet): number[] {
    const count = countMachines(machines);
    const first = Math.floor(cluster.world.random() * count);
    const second = (first + 1 + Math.floor(cluster.world.random() * (count - 1))) % count;
    return [nthMachine(machines, first), nthMachine(machines, second)];
  }
  return {
    place(job) {
      chosen = drawUp(cluster, job, two).reduce((one, other) =>
        jobsHeld(other) < jobsHeld(one) ? other : one,
      );
      return chosen;
    },
    cost: () => jobsHeld(chosen),
  };
}

function shortestQueue(cluster: Cluster): Placement {
  const jobs: Measure = (machine) => cluster.world.gauges.jobs(machine);
  return minimising(cluster, { cost: jobs, search: byRankings(cluster, { key: jobs }) });
}

function leastWork(cluster: Cluster): Placement {
  const { gauges, clock } = cluster.world;
  return minimising(cluster, {
    cost: (machine) => gauges.backlogTicks(machine, clock.now),
    search: byRankings(cluster, { key: (machine) => gauges.freeAt(machine) }),
  });
}

const greedy = (cluster: Cluster): Placement => new Greedy(cluster, leastWork(cluster));

export const PLACEMENTS: Readonly<Record<(typeof BASELINES)[number], (cluster: Cluster) => Placement>> = {
  random,
  "round-robin": roundRobin,
  "shortest-queue": shortestQueue,
  "power-of-two": powerOfTwo,
  "least-work": leastWork,
  greedy,
  "shed-largest": greedy,
};
