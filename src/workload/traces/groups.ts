import type { ClusterShape } from "../../../machines/setup.ts";
import { LIMITS } from "../../base/limits.ts";
import { resize } from "../cluster-size.ts";
import { pastLimit } from "../columns.ts";
import type { NamedMachines } from "../job-table.ts";
import type { Demand } from "../workload.ts";

/** The offered load that no group exceeds when the file states no machine count. */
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

/** Shares the stated machines among the groups by their work, or else gives each what its work needs. */
export function impliedCluster(
  groups: readonly [name: string, work: number][],
  { jobs, work, firstRelease, lastRelease }: Demand,
  stated: number | undefined,
): ClusterShape {
  if (groups.length > LIMITS.machines) throw pastLimit(LIMITS.machines, "groups");
  const needs = (some: number): number =>
    Math.max(1, Math.min(Math.ceil(some / (lastRelease - firstRelease) / IMPLIED_LOAD), jobs) || 1);
  const shares = groups.map(([name, own]) => {
    const count = stated === undefined ? needs(own) : Math.min(own, Number.MAX_SAFE_INTEGER);
    return { name, count, speed: 1 };
  });
  const total =
    stated ??
    Math.max(
      needs(work),
      shares.reduce((sum, { count }) => sum + count, 0),
    );
  const machines = Math.min(Math.max(total, groups.length), LIMITS.machines);
  return resize({ machines, groups: shares }, machines);
}
