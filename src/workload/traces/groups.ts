import { LIMITS } from "../../base/limits.ts";
import { copyOf, pastLimit } from "../columns.ts";
import type { NamedMachines } from "../job-table.ts";

export type Measure = "work" | "processorWork";

/** The groups that some jobs may run in, with the total work of those jobs. */
export class GroupSet implements NamedMachines {
  work = 0;
  processorWork = 0;
  widest = 1;

  constructor(readonly names: readonly string[]) {}

  add(size: number, processors: number): void {
    this.work += size;
    this.processorWork += size * processors;
    if (processors > this.widest) this.widest = processors;
  }
}

/** The groups that a trace's jobs name. */
export class Groups {
  private readonly sets = new Map<string, GroupSet>();
  private characters = 0;

  /** Returns the same object whenever the names are the same, so that jobs share it. */
  intern(names: readonly string[]): GroupSet {
    const key = JSON.stringify(names);
    let set = this.sets.get(key);
    if (!set) {
      this.characters += key.length;
      if (this.characters > LIMITS.nameCharacters)
        throw pastLimit(LIMITS.nameCharacters, "characters of group names");
      set = new GroupSet(names.map(copyOf));
      this.sets.set(key, set);
    }
    return set;
  }

  /** The widest job among those that may run only in this group. */
  widestIn(name: string): number {
    return this.sets.get(JSON.stringify([name]))?.widest ?? 1;
  }

  /** Each group's work, in the order of their names. */
  totals(measure: Measure): [name: string, work: number][] {
    const totals = new Map<string, number>();
    for (const { names, [measure]: work } of this.sets.values()) {
      if (work === 0) continue;
      for (const name of names) totals.set(name, (totals.get(name) ?? 0) + work / names.length);
    }
    const sortKey = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
    const keys = new Map([...totals.keys()].map((name) => [name, `${sortKey(name)} ${name}`]));
    return [...totals].sort(([a], [b]) => (keys.get(a)! < keys.get(b)! ? -1 : 1));
  }
}
