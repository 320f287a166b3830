import type { Cluster } from "../../cluster/cluster.ts";
import { Least, type Preference } from "../../cluster/least.ts";
import type { Job } from "../../job.ts";
import type { Densest } from "../../machine/densest.ts";
import type { MachineView } from "../../machine/machine.ts";
import { Task } from "../../machine/task.ts";
import { countMachines, type MachineSet, nextMachine, nthMachine } from "../../machine-set.ts";
import type { BASELINES } from "../../policies.ts";

/** Chooses a job's machine. */
export interface Placement {
  place(job: Job): MachineView;
  /** What the last choice minimised, if it minimised anything. */
  cost?(): number;
}

const MOST_DRAWS = 16;

const jobsHeld = (machine: MachineView): number => machine.real.count;

function minimising(cluster: Cluster, preference: Preference): Placement {
  const least = new Least(cluster, preference);
  return { place: (job) => least.among(cluster.eligible(job)), cost: () => least.cost };
}

/** Draws again while it draws a machine that is down, since listing those that are up costs a step for each. */
function drawUp(cluster: Cluster, job: Job, draw: (machines: MachineSet) => number[]): MachineView[] {
  for (let tries = 1; ; tries++) {
    const isLast = tries === MOST_DRAWS;
    const numbers = draw(isLast ? cluster.candidates(job) : cluster.eligible(job));
    const drawn = numbers.map((number) => cluster.machines[number]!);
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
      for (last = first; !cluster.machines[last]!.up; ) {
        last = nextMachine(eligible, last + 1);
        if (last === first) break;
      }
      return cluster.machines[last]!;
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

/** The least growth of Σ weight·flow. An idle machine wins a tie. */
function greedy(cluster: Cluster): Placement {
  const { clock } = cluster.world;
  const alike = cluster.machines.every((machine) => machine.speed === cluster.machines[0]!.speed);
  let probe: Task;
  let cost = 0;

  function addedFlow(machine: MachineView): number {
    probe.remainingTicks = machine.serviceTicks(probe.sizeTicks);
    return (machine.real.discipline as Densest).addedFlow(probe, machine.real.unbookedTicks(clock.now));
  }
  const cheapest = new Least(cluster, { cost: addedFlow, tie: (machine) => Math.sign(jobsHeld(machine)) });
  const leastWork = PLACEMENTS["least-work"](cluster);

  return {
    place(job) {
      probe = new Task(job, 0, job.sizeTicks, Infinity);
      const emptiest = leastWork.place(job);
      // A job of weight 0 adds no flow anywhere, and among machines of one speed nothing beats an idle one.
      const isSettled = job.weight === 0 || (alike && jobsHeld(emptiest) === 0);
      const chosen = isSettled ? emptiest : cheapest.among(cluster.eligible(job));
      cost = isSettled ? addedFlow(chosen) : cheapest.cost;
      return chosen;
    },
    cost: () => cost,
  };
}

export const PLACEMENTS: Readonly<Record<(typeof BASELINES)[number], (cluster: Cluster) => Placement>> = {
  random,
  "round-robin": roundRobin,
  "shortest-queue": (cluster) => minimising(cluster, { cost: jobsHeld, rankings: [{ key: jobsHeld }] }),
  "power-of-two": powerOfTwo,
  "least-work": (cluster) =>
    minimising(cluster, {
      cost: (machine) => machine.backlogTicks,
      rankings: [{ key: ({ number }) => cluster.world.gauges.freeAt(number) }],
    }),
  greedy,
  "shed-largest": greedy,
};
