import { type MachineRange, type MachineSet, machineSet } from "../../machines/machine-set.ts";
import { type ClusterShape, partitionsOf } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";

/** A machine's number, a range such as `0-3`, or a group's name. */
export type MachineName = number | string;

export function groupRanges(cluster: ClusterShape): Map<string, MachineRange> {
  const ranges = partitionsOf(cluster);
  return new Map(cluster.groups.map(({ name }, i) => [name, ranges[i]!]));
}

/** Returns a function that turns names into this cluster's machines, or throws an InputError without a place. */
export function machineResolver(cluster: ClusterShape): (names: readonly MachineName[]) => MachineSet {
  const groups = groupRanges(cluster);

  function rangeOf(name: MachineName): MachineRange {
    const group = typeof name === "string" ? groups.get(name) : undefined;
    if (group) return group;
    const numbers = /^(\d+)(?:-(\d+))?$/.exec(String(name));
    if (!numbers) {
      const remedy =
        groups.size > 0
          ? suggest(String(name), [...groups.keys()])
          : "Use machine numbers or ranges such as 0-3, or define the group under groups in a scenario.";
      throw new InputError(`There is no machine or group ${quoted(String(name))}.`, remedy);
    }
    const first = Number(numbers[1]);
    const last = Number(numbers[2] ?? first);
    if (last < first) throw new InputError(`The range ${name} runs backwards.`, `Write ${last}-${first}.`);
    if (last >= cluster.machines) {
      throw new InputError(
        `There is no machine ${last}: the cluster's machines are numbered 0 to ${cluster.machines - 1}.`,
        `Correct the number, or use --machines ${last + 1} or more.`,
      );
    }
    return [first, last];
  }

  return (names) => machineSet(names.map(rangeOf));
}

/** The names in what a scenario gives as `machines`: one, several separated by spaces, or a list. */
export function splitNames(names: MachineName | readonly MachineName[]): readonly MachineName[] {
  if (typeof names === "object") return names;
  return typeof names === "number" ? [names] : names.split(/\s+/);
}
