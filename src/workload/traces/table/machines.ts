import { type MachineSet, machineSet } from "../../../../machines/machine-set.ts";
import { InputError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { LIMITS } from "../../../base/limits.ts";
import { machineResolver } from "../../machine-names.ts";
import { BadRow } from "../bad-row.ts";
import type { GroupSet, Groups } from "../groups.ts";
import type { Row } from "../row.ts";

const resolveNumbers = machineResolver({ machines: Number.POSITIVE_INFINITY, groups: [] });

/**
 * Reads machine numbers, ranges and group names, as in `0-3 7 gpu` or `[0, 1]`. Undefined means that the job may
 * run anywhere.
 */
export function readMachines(row: Row, column: number, groups: Groups): MachineSet | GroupSet | undefined {
  const numbers = row.plainList(column, LIMITS.machines);
  if (numbers) return asMachineSet(numbers);

  // A column of single machines with gaps in it comes out of pandas as 1.0, 2.0.
  const names = row
    .cell(column)
    .normalize()
    .replace(/^(\d+)\.0+$/, "$1")
    .match(/[^\s,;|[\](){}"']+/g);
  if (!names || names.includes("*")) return undefined;
  if (!names.every((name) => /^\d+(-\d+)?$/.test(name))) return groups.intern(names);
  const tooHigh = names
    .flatMap((name) => name.split("-"))
    .find((number) => Number(number) >= LIMITS.machines);
  if (tooHigh !== undefined) {
    const problem = `There is no machine ${tooHigh.slice(0, 20)}: the limit is ${formatCount(LIMITS.machines)} machines.`;
    throw new BadRow(problem, "Number the machines from 0.", "unknown-machine");
  }
  try {
    return resolveNumbers(names);
  } catch (error) {
    throw error instanceof InputError ? new BadRow(error.problem, error.remedy) : error;
  }
}

/** As `machineSet`, but quick for a list that it would leave alone: ascending, with no run of three. */
export function asMachineSet(numbers: readonly number[]): MachineSet {
  for (let i = 1; i < numbers.length; i++) {
    if (numbers[i]! <= numbers[i - 1]! || (i > 1 && numbers[i]! - numbers[i - 2]! === 2))
      return machineSet(numbers);
  }
  return numbers;
}
