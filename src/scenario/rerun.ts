import type { JobArrived } from "../../machines/events.ts";
import { detailsInUnits, detailsOf } from "../../machines/job-details.ts";
import { asRange, countMachines, type MachineSet, machineSet } from "../../machines/machine-set.ts";
import { type ClusterShape, type Setup, statedCluster } from "../../machines/setup.ts";
import type { Timescale } from "../../machines/timescale.ts";
import { groupRanges, type MachineName } from "../workload/machine-names.ts";
import type { JobSpec } from "../workload/workload.ts";
import type { Scenario } from "./schema.ts";

// These turn what a run recorded back into the scenario and the jobs that would repeat it.

export function specOf(arrival: JobArrived, timescale: Timescale): JobSpec {
  const { id, time, size, weight, machines } = arrival;
  const details = detailsOf(arrival) && detailsInUnits(arrival, timescale);
  return { id, release: timescale.timeAt(time), size: timescale.units(size), weight, machines, details };
}

export function numbersOf(set: MachineSet): MachineName[] {
  return set.map((part) => (typeof part === "number" ? part : part.join("-")));
}

/**
 * Returns a function that names the groups which make up a set exactly, if any do.
 * Unlike numbers, names keep their meaning when the cluster is resized.
 */
export function groupNamer(cluster: ClusterShape): (set: MachineSet) => string[] | undefined {
  const byFirst = new Map([...groupRanges(cluster)].map(([name, range]) => [range[0], { name, range }]));
  return (set) => {
    const groups = set.flatMap((part) => {
      const [first, last] = asRange(part);
      const within = [];
      for (
        let group = byFirst.get(first);
        group && group.range[0] <= last;
        group = byFirst.get(group.range[1] + 1)
      )
        within.push(group);
      return within;
    });
    const isExact = JSON.stringify(machineSet(groups.map(({ range }) => range))) === JSON.stringify(set);
    return isExact ? groups.map(({ name }) => name) : undefined;
  };
}

/** A rerun would silently lose any key that `scenarioOf` left out, so it must give all but these, which the jobs already show. */
type RecordedKey = Exclude<keyof Scenario, "$schema" | "load" | "demand" | "widest" | "workload">;

/** The scenario that a run was made from, without its jobs. Constants that were derived are left to be derived. */
export function scenarioOf(setup: Setup): Omit<Scenario, "workload"> {
  const { machines, groups } = statedCluster(setup);
  const { outages, unit, resolution, norm, seed } = setup;
  const constants: Record<string, unknown> = { ...setup.policy };
  // shed-largest takes ε as another name for its budget.
  const chosen = setup.chosen.map((key) => [key, constants[key] ?? constants.budget]);
  const groupsOf = groupNamer(setup);
  const namesOf = (set: MachineSet): MachineName[] | undefined =>
    countMachines(set) === machines ? undefined : (groupsOf(set) ?? numbersOf(set));
  return {
    machines: groups.length > 0 ? undefined : machines,
    groups: groups.length > 0 ? [...groups] : undefined,
    slots: setup.slots,
    outages: outages.map((outage) => ({ ...outage, machines: namesOf(outage.machines) })),
    gpus: setup.gpus,
    site: structuredClone(setup.site) as Scenario["site"],
    unit,
    resolution,
    norm,
    seed,
    policy: { name: setup.policy.name, ...Object.fromEntries(chosen) },
    clients: setup.clients,
  } satisfies Record<RecordedKey, unknown>;
}
