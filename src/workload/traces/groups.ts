import type { ClusterShape } from "../../../machines/setup.ts";
import { LIMITS } from "../../limits.ts";
import { pastLimit } from "../columns.ts";
import type { NamedMachines } from "../job-table.ts";
import type { Demand } from "../workload.ts";

/** The offered load that groups are sized for when the file states no machine count. */
export const IMPLIED_LOAD = 0.9;

/** A list of names, with the work of the jobs that gave it. */
export class Pool implements NamedMachines {
  work = 0;

  constructor(readonly names: readonly string[]) {}
}

/** The groups that a trace's jobs name, and the cluster that they imply. */
export class Groups {
  private readonly pools = new Map<string, Pool>();
  private characters = 0;

  /** The same object for the same names. */
  pool(names: readonly string[]): Pool {
    const key = JSON.stringify(names);
    let pool = this.pools.get(key);
    if (!pool) {
      this.characters += key.length;
      if (this.characters > LIMITS.nameCharacters)
        throw pastLimit(LIMITS.nameCharacters, "characters of group names");
      // Parsed afresh, so that the names do not keep the text they were cut from alive.
      pool = new Pool(JSON.parse(key));
      this.pools.set(key, pool);
    }
    return pool;
  }

  /** Each group's work, in the order of their names. */
  work(): [name: string, work: number][] {
    const totals = new Map<string, number>();
    for (const { names, work } of this.pools.values()) {
      if (work === 0) continue;
      for (const name of names) totals.set(name, (totals.get(name) ?? 0) + work / names.length);
    }
    const sortKey = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
    const keys = new Map([...totals.keys()].map((name) => [name, `${sortKey(name)} ${name}`]));
    return [...totals].sort(([a], [b]) => (keys.get(a)! < keys.get(b)! ? -1 : 1));
  }
}

/** Shares the machines among the groups in proportion to their work, with at least one each. */
export function impliedCluster(
  groups: readonly [name: string, work: number][],
  demand: Demand,
  statedMachines: number | undefined,
): ClusterShape {
  if (groups.length > LIMITS.machines) throw pastLimit(LIMITS.machines, "groups");
  const span = demand.lastRelease - demand.firstRelease;
  const needed = Math.min(Math.ceil(demand.work / span / IMPLIED_LOAD), demand.jobs, LIMITS.machines);
  const machines = Math.max(statedMachines ?? needed, groups.length);
  const counts = apportion(
    machines,
    groups.map(([, work]) => work),
  );
  return { machines, groups: groups.map(([name], i) => ({ name, count: counts[i]!, speed: 1 })) };
}

function apportion(total: number, shares: readonly number[]): number[] {
  const whole = shares.reduce((sum, share) => sum + share, 0);
  const spare = total - shares.length;
  let [seen, given] = [0, 0];
  return shares.map((share) => {
    seen += share;
    const extra = Math.round((spare * seen) / whole) - given;
    given += extra;
    return 1 + extra;
  });
}
