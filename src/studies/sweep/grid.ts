import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { tidy } from "../../base/numbers.ts";
import { quoted } from "../../base/printable.ts";
import { keysOf } from "../../scenario/policy.ts";
import { parseValue, type Settings, withPolicyKeys } from "../../scenario/settings.ts";

export const MAX_RUNS = 100_000;

/** A scenario key, and the values that a sweep gives it. */
export interface Axis {
  readonly key: string;
  readonly values: readonly unknown[];
}

/** Runs are numbered from 0 like the readings of an odometer: the last axis, which is the seed, turns fastest. */
export type Grid = readonly Axis[];

export function runCount(grid: Grid): number {
  return grid.reduce((count, { values }) => count * values.length, 1);
}

export function seedCount(grid: Grid): number {
  return grid.at(-1)!.values.length;
}

/** Each axis's value in one run. */
export function valuesAt(grid: Grid, run: number): unknown[] {
  let stride = runCount(grid);
  return grid.map(({ values }) => {
    stride /= values.length;
    return values[Math.floor(run / stride) % values.length];
  });
}

export function settingsAt(grid: Grid, run: number): Settings {
  const values = valuesAt(grid, run);
  const settings = withPolicyKeys(Object.fromEntries(grid.map(({ key }, i) => [key, values[i]])));
  // A list of ε applies only to the policies that have an ε, so it must not conflict with another policy's budget.
  const name = settings["policy.name"];
  const isBystander = typeof name === "string" && !keysOf(name).includes("epsilon");
  return isBystander && "policy.budget" in settings ? { ...settings, "policy.epsilon": undefined } : settings;
}

/** A value as tables and messages show it. */
export function label(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

export function describeRun(grid: Grid, run: number): string {
  const settings = valuesAt(grid, run).map((value, i) => `${grid[i]!.key}=${label(value)}`);
  return `Run ${run + 1} (${settings.join(" ")})`;
}

/** A row of the table of means, by the keys that vary. The seed is not one of them. */
export function describeRow(grid: Grid, values: readonly unknown[]): string {
  const varied = grid
    .slice(0, -1)
    .flatMap(({ key, values: all }, i) => (all.length > 1 ? `${key}=${label(values[i])}` : []));
  return varied.join(" ");
}

/** The grid of these axes, with the seed last. */
export function gridOf(axes: readonly Axis[], defaultSeed: number): Grid {
  const repeatedKey = firstRepeat(axes.map(({ key }) => key));
  if (repeatedKey !== undefined) {
    throw new InputError(`${quoted(repeatedKey)} is set twice.`, "List all its values in one option.");
  }
  for (const { key, values } of axes) {
    const repeated = firstRepeat(values.map(label));
    if (repeated !== undefined) {
      throw new InputError(
        `${quoted(key)} has the value ${quoted(repeated)} twice.`,
        "Give each value once.",
      );
    }
  }
  const seeds = axes.find(({ key }) => key === "seed") ?? { key: "seed", values: [defaultSeed] };
  const grid = [...axes.filter((axis) => axis !== seeds), seeds];
  refuseTooMany(runCount(grid));
  return grid;
}

function firstRepeat(texts: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return texts.find((text) => seen.has(text) || !seen.add(text));
}

function refuseTooMany(runs: number): void {
  if (runs <= MAX_RUNS) return;
  const problem = `This makes ${formatCount(runs, "run")}, and a sweep may have ${formatCount(MAX_RUNS)}.`;
  throw new InputError(problem, "Use fewer values, or split it into several sweeps.");
}

/** Values between commas: numbers, text, JSON, and ranges such as `1..10` or `0.5..0.9:0.1`. */
export function parseValues(text: string): unknown[] {
  const json = parseValue(`[${text}]`);
  if (Array.isArray(json) && json.length > 0) return json;
  return text.split(",").flatMap((untrimmed) => {
    const item = untrimmed.trim();
    if (item === "")
      throw new InputError(`The list ${quoted(text)} has a gap.`, "Put one comma between values.");
    return rangeOf(item) ?? [parseValue(item)];
  });
}

function rangeOf(text: string): number[] | undefined {
  const match = /^([-\d.e]*\d)\.\.([-\d.e]+)(?::([-\d.e]+))?$/.exec(text);
  if (!match) return undefined;
  const [first, last, step] = [Number(match[1]), Number(match[2]), Number(match[3] ?? 1)];
  const lacksStep = match[3] === undefined && ![first, last].every(Number.isInteger);
  if (!(first <= last && step > 0) || lacksStep) {
    const remedy = "Write it from low to high, as 1..10, or with a step, as 0.5..0.9:0.1.";
    throw new InputError(`${quoted(text)} is not a range.`, remedy);
  }
  // In binary, 0.1 + 2 × 0.1 is just over 0.3.
  const length = Math.floor((last - first) / step + 1e-9) + 1;
  refuseTooMany(length);
  const values = Array.from({ length }, (_, i) => first + i * step);
  return values.map((value) => (Number.isInteger(value) ? value : tidy(value)));
}
