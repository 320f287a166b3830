/** Machines `first` to `last`, both included. */
export type MachineRange = readonly [first: number, last: number];

/** Machine numbers and ranges, ascending and disjoint. Ranges keep a group of thousands small in a log. */
export type MachineSet = readonly (number | MachineRange)[];

const firstOf = (part: number | MachineRange): number => (typeof part === "number" ? part : part[0]);
const lastOf = (part: number | MachineRange): number => (typeof part === "number" ? part : part[1]);

export const asRange = (part: number | MachineRange): MachineRange => [firstOf(part), lastOf(part)];

/** Most jobs have only a few parts, and for so few an insertion sort is faster than the built-in one. */
function sortedParts(parts: readonly (number | MachineRange)[]): (number | MachineRange)[] {
  if (parts.length > 8) return parts.toSorted((a, b) => firstOf(a) - firstOf(b));
  const sorted = parts.slice();
  for (let i = 1; i < sorted.length; i++) {
    let place = i;
    for (; place > 0 && firstOf(sorted[place - 1]!) > firstOf(parts[i]!); place--)
      sorted[place] = sorted[place - 1]!;
    sorted[place] = parts[i]!;
  }
  return sorted;
}

/** Appends consecutive machines to a set. Three or more become a range, and fewer are listed. */
export function appendRange(set: (number | MachineRange)[], first: number, last: number): void {
  if (last - first >= 2) set.push([first, last]);
  else if (last > first) set.push(first, last);
  else set.push(first);
}

/** Sorts and merges any parts, so that equal sets are written alike. */
export function machineSet(parts: readonly (number | MachineRange)[]): MachineSet {
  const sorted = sortedParts(parts);
  const set: (number | MachineRange)[] = [];
  for (let i = 0; i < sorted.length; ) {
    const first = firstOf(sorted[i]!);
    let last = lastOf(sorted[i++]!);
    while (i < sorted.length && firstOf(sorted[i]!) <= last + 1) last = Math.max(last, lastOf(sorted[i++]!));
    appendRange(set, first, last);
  }
  return set;
}

export function hasMachine(set: MachineSet, machine: number): boolean {
  return set.some((part) => firstOf(part) <= machine && machine <= lastOf(part));
}

export function countMachines(set: MachineSet): number {
  let count = 0;
  for (const part of set) count += lastOf(part) - firstOf(part) + 1;
  return count;
}

/** The member at `position`, counting from 0. */
export function nthMachine(set: MachineSet, position: number): number {
  let rest = position;
  for (const part of set) {
    const length = lastOf(part) - firstOf(part) + 1;
    if (rest < length) return firstOf(part) + rest;
    rest -= length;
  }
  throw new RangeError(`The set has no machine at position ${position}.`);
}

/** The lowest member that is `machine` or above, wrapping round to the first. */
export function nextMachine(set: MachineSet, machine: number): number {
  const part = set.find((candidate) => lastOf(candidate) >= machine);
  return part === undefined ? firstOf(set[0]!) : Math.max(machine, firstOf(part));
}

export function lowestMachine(set: MachineSet): number {
  return firstOf(set[0]!);
}

export function highestMachine(set: MachineSet): number {
  return lastOf(set.at(-1)!);
}

export function listMachines(set: MachineSet): number[] {
  const machines: number[] = [];
  for (const part of set) {
    for (let machine = firstOf(part); machine <= lastOf(part); machine++) machines.push(machine);
  }
  return machines;
}

/** Writes a set as a job CSV does, such as `0-3 7`. */
export function formatMachines(set: MachineSet): string {
  return set.map((part) => (typeof part === "number" ? part : part.join("-"))).join(" ");
}
