import { load } from "../../src/index.ts";
import { adviseOn } from "../../src/studies/advise/advise.ts";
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

export const advise = async (source, options = {}) => adviseOn(await load(source), options);

/** Jobs of size 10, all at time 0. */
export const listed = (machines, ...jobs) => ({
  machines,
  resolution: 1,
  workload: { jobs: jobs.map((job) => ({ release: 0, size: 10, ...job })) },
});

export const BUSY = {
  machines: 16,
  unit: "s",
  resolution: 1,
  workload: {
    generate: {
      count: 400,
      arrivals: { process: "poisson", load: 0.85 },
      size: { distribution: "log-normal", mean: 1800, sigma: 1 },
      processors: { distribution: "choice", values: [1, 2, 4, 8] },
      user: 5,
    },
  },
};
