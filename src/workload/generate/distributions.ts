import { exponential, type Random } from "../../base/random.ts";
import type { Distribution } from "./schema.ts";

export interface Sampler {
  readonly mean: number;
  draw(random: Random): number;
}

// Math.pow gives different last digits in different versions of V8, while exp and log do not, so these keep runs
// reproducible.
const power = (x: number, exponent: number): number => Math.exp(exponent * Math.log(x));

/** Draws an index with probability in proportion to its share. */
export function weightedIndex(shares: readonly number[]): (random: Random) => number {
  const total = shares.reduce((sum, share) => sum + share, 0);
  return (random) => {
    let rest = random() * total;
    for (let index = 0; index < shares.length - 1; index++) {
      rest -= shares[index]!;
      if (rest < 0) return index;
    }
    return shares.length - 1;
  };
}

export function samplerOf(spec: Distribution): Sampler {
  if (typeof spec === "number") return { mean: spec, draw: () => spec };
  switch (spec.distribution) {
    case "fixed":
      return samplerOf(spec.value);
    case "uniform":
      return {
        mean: (spec.min + spec.max) / 2,
        draw: (random) => spec.min + random() * (spec.max - spec.min),
      };
    case "exponential":
      return { mean: spec.mean, draw: (random) => exponential(random, spec.mean) };
    case "log-normal":
      return logNormal(spec.mean, spec.sigma);
    case "bounded-pareto":
      return boundedPareto(spec.min, spec.max, spec.shape);
    case "choice":
      return choice(spec.values, spec.shares ?? spec.values.map(() => 1));
  }
}

function logNormal(mean: number, sigma: number): Sampler {
  const mu = Math.log(mean) - (sigma * sigma) / 2;
  return {
    mean,
    draw(random) {
      const normal = Math.sqrt(exponential(random, 2)) * Math.cos(2 * Math.PI * random());
      return Math.exp(mu + sigma * normal);
    },
  };
}

function boundedPareto(min: number, max: number, shape: number): Sampler {
  const mass = 1 - power(min / max, shape);
  const integral = shape === 1 ? Math.log(max / min) : (1 - power(min / max, shape - 1)) / (shape - 1);
  return {
    mean: (shape * min * integral) / mass,
    draw: (random) => min * power(1 - random() * mass, -1 / shape),
  };
}

function choice(values: readonly number[], shares: readonly number[]): Sampler {
  const index = weightedIndex(shares);
  const total = shares.reduce((sum, share) => sum + share, 0);
  return {
    mean: values.reduce((sum, value, i) => sum + value * shares[i]!, 0) / total,
    draw: (random) => values[index(random)]!,
  };
}
