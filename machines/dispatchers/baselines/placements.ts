import type { Cluster } from "../../cluster/cluster.ts";
import { byRankings, Least, type Preference } from "../../cluster/least.ts";
import type { Pool } from "../../cluster/pool.ts";
import type { Measure } from "../../cluster/tournament.ts";
import type { Job } from "../../job.ts";
import { countMachines, type MachineSet, nextMachine, nthMachine } from "../../machine-set.ts";
import type { BASELINES } from "../../policies.ts";
import { Greedy } from "./greedy.ts";
import type { Placement } from "./placement.ts";

const MOST_DRAWS = 16;

type Unsized = Pick<Job, "machines">;

function minimising(pool: Pool, preference: Preference): Placement<Unsized> {
  const least = new Least(pool.world.gauges, preference);
  return { place: (job) => least.among(pool.eligible(job)), cost: () => least.cost };
}

/** Draws again while it draws a machine that is down, since listing those that are up costs a step for each. */
function drawUp(pool: Pool, job: Unsized, draw: (machines: MachineSet) => number[]): number[] {
  for (let tries = 1; ; tries++) {
    const isLast = tries === MOST_DRAWS;
    const drawn = draw(isLast ? pool.candidates(job) : pool.eligible(job));
    if (isLast || drawn.every((machine) => pool.world.gauges.isUp(machine))) return drawn;
  }
}

function random(pool: Pool): Placement<Unsized> {
  function one(machines: MachineSet): number[] {
    return [nthMachine(machines, Math.floor(pool.world.random() * countMachines(machines)))];
  }
  return { place: (job) => drawUp(pool, job, one)[0]! };
}

function roundRobin(pool: Pool): Placement<Unsized> {
  const { gauges } = pool.world;
  let last = -1;
  return {
    place(job) {
      const eligible = pool.eligible(job);
      const first = nextMachine(eligible, last + 1);
      for (last = first; !gauges.isUp(last); ) {
        last = nextMachine(eligible, last + 1);
        if (last === first) break;
      }
      return last;
    },
  };
}

/** The shorter queue of two machines drawn without replacement. The first draw wins a tie, which keeps it fair. */
function powerOfTwo(pool: Pool): Placement<Unsized> {
  const { gauges, random } = pool.world;
  let chosen: number;
  function two(machines: MachineSet): number[] {
    const count = countMachines(machines);
    const first = Math.floor(random() * count);
    const second = (first + 1 + Math.floor(random() * (count - 1))) % count;
    return [nthMachine(machines, first), nthMachine(machines, second)];
  }
  return {
    place(job) {
      chosen = drawUp(pool, job, two).reduce((one, other) =>
        gauges.jobs(other) < gauges.jobs(one) ? other : one,
      );
      return chosen;
    },
    cost: () => gauges.jobs(chosen),
  };
}

function shortestQueue(pool: Pool): Placement<Unsized> {
  const jobs: Measure = (machine) => pool.world.gauges.jobs(machine);
  return minimising(pool, { cost: jobs, search: byRankings(pool, { key: jobs }) });
}

function leastWork(cluster: Cluster): Placement {
  const { gauges, clock } = cluster.world;
  return minimising(cluster, {
    cost: (machine) => gauges.backlogTicks(machine, clock.now),
    search: byRankings(cluster, { key: (machine) => gauges.freeAt(machine) }),
  });
}

const greedy = (cluster: Cluster): Placement => new Greedy(cluster, leastWork(cluster));

/** These go by counts of jobs alone, so servers can use them too. */
export const UNSIZED_PLACEMENTS = {
  random,
  "round-robin": roundRobin,
  "shortest-queue": shortestQueue,
  "power-of-two": powerOfTwo,
} as const;

export const PLACEMENTS: Readonly<Record<(typeof BASELINES)[number], (cluster: Cluster) => Placement>> = {
  ...UNSIZED_PLACEMENTS,
  "least-work": leastWork,
  greedy,
  "shed-largest": greedy,
};
