import { load } from "../../src/index.ts";
import { comparePolicies } from "../../src/studies/compare/compare.ts";
import { story } from "../support/runs.ts";

/** Four jobs at once on one machine. The last is half of the weight and half of the work. */
export const QUEUE = story("a", [
  [0, 10, 2],
  [0, 10, 1],
  [0, 20, 1],
  [0, 40, 4],
]);

export async function compare(source, specs, options = {}) {
  return comparePolicies(
    await load(source),
    specs.map((spec) => ({ spec })),
    options,
  );
}

export const labelsOf = ({ policies }) => policies.map(({ label }) => label);
