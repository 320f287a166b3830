import type { Cluster } from "../../cluster/cluster.ts";
import { byRankings, Least, type Preference } from "../../cluster/least.ts";
import type { Measure } from "../../cluster/tournament.ts";
import type { Job } from "../../job.ts";
import { Task } from "../../machine/task.ts";
import type { Phase } from "./phase.ts";
import type { Rules } from "./rules.ts";

/** Prefers the machine with the least load in the class, and then the one with the least unfinished work. */
function leastLoaded(jobClass: number, cluster: Cluster): Preference {
  const { gauges, clock } = cluster.world;
  const loads = gauges.loads(jobClass);
  const tie: Measure = (machine) => gauges.freeAt(machine);
  // A load is either constant or falling with the clock. Each kind has its own ranking, whose order time does not
  // change.
  const still: Measure = (machine) => (gauges.drains(machine, jobClass) ? Infinity : loads[machine]!);
  const falling: Measure = (machine) =>
    gauges.drains(machine, jobClass) ? gauges.since(machine) + loads[machine]! : Infinity;
  return {
    cost: (machine) => gauges.loadTicks(machine, jobClass, clock.now, loads),
    tie: (machine) => gauges.backlogTicks(machine, clock.now),
    search: byRankings(cluster, { key: still, tie }, { key: falling, tie }),
  };
}

export type DispatchJob = (job: Job, phase: Phase) => Task | undefined;

/** DispatchJob: sends a job to the machine where its class is lightest and returns its task, or rejects it. */
export function createDispatchJob(cluster: Cluster, rules: Rules): DispatchJob {
  const { journal, timescale, gauges } = cluster.world;
  const byClass = new Map<number, Least>();

  function leastIn(jobClass: number): Least {
    let least = byClass.get(jobClass);
    if (!least) {
      least = new Least(gauges, leastLoaded(jobClass, cluster));
      byClass.set(jobClass, least);
    }
    return least;
  }

  return (job, phase) => {
    if (phase.isBig(job)) {
      journal.rejected(job, undefined, {
        reason: "too-big",
        value: rules.bigness(job),
        limit: phase.estimate,
      });
      return undefined;
    }

    const jobClass = rules.classOf(job);
    const least = leastIn(jobClass);
    const machine = cluster.machine(least.among(cluster.eligible(job)));
    const serviceTicks = machine.serviceTicks(job.sizeTicks);

    const load = timescale.units(least.cost + serviceTicks);
    if (load >= phase.loadLimit) {
      journal.rejected(job, undefined, { reason: "queues-full", value: load, limit: phase.loadLimit });
      return undefined;
    }

    const task = new Task(job, machine.number, serviceTicks, phase.settings, jobClass);
    journal.dispatched(job, machine.number, serviceTicks, machine.backlogTicks, least.cost, jobClass);
    cluster.send(machine.number, { type: "accept", task });
    return task;
  };
}
