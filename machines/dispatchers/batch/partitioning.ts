import { asRange, countMachines, type MachineRange, type MachineSet } from "../../machine-set.ts";

/** Returns a function that gives the partitions which make up a set exactly, or undefined if it cuts through one. */
export function partitionFinder(
  ranges: readonly MachineRange[],
): (set: MachineSet | undefined) => readonly number[] | undefined {
  const all = ranges.map((_, partition) => partition);
  const byFirst = new Map(ranges.map(([first], partition) => [first, partition]));
  // Answers are cached by set, since the jobs of one group mostly share one.
  const known = new WeakMap<MachineSet, readonly number[] | undefined>();

  function find(set: MachineSet): number[] | undefined {
    const found: number[] = [];
    let next = 0;
    for (const part of set) {
      const [first, last] = asRange(part);
      for (next = Math.max(next, first); next <= last; next = ranges[found.at(-1)!]![1] + 1) {
        const partition = byFirst.get(next);
        if (partition === undefined) return undefined;
        found.push(partition);
      }
    }
    return countMachines(found.map((partition) => ranges[partition]!)) === countMachines(set)
      ? found
      : undefined;
  }

  return (set) => {
    if (!set) return all;
    if (!known.has(set)) known.set(set, find(set));
    return known.get(set);
  };
}
