import { tidy } from "../../base/numbers.ts";

export interface Estimate {
  readonly mean: number;
  /** Half the width of the 95% confidence interval. One sample gives none. */
  readonly margin: number | undefined;
}

/** P(|T| < √df·tan θ) under Student's t. For whole df the integral is a finite series in cos θ. */
function coverage(theta: number, df: number): number {
  const cos = Math.cos(theta);
  const isOdd = df % 2 === 1;
  let sum = 0;
  let term = isOdd ? cos : 1;
  for (let power = df % 2; power <= df - 2; power += 2) {
    sum += term;
    term *= (cos * cos * (power + 1)) / (power + 2);
  }
  return isOdd ? (theta + Math.sin(theta) * sum) / (Math.PI / 2) : Math.sin(theta) * sum;
}

const criticalValues = new Map<number, number>();

/** The t that 95% of Student's distribution lies within. */
export function criticalValue(df: number): number {
  if (!criticalValues.has(df)) {
    let [low, high] = [0, Math.PI / 2];
    for (let step = 0; step < 60; step++) {
      const middle = (low + high) / 2;
      if (coverage(middle, df) < 0.95) low = middle;
      else high = middle;
    }
    criticalValues.set(df, Math.sqrt(df) * Math.tan(low));
  }
  return criticalValues.get(df)!;
}

export function estimate(samples: readonly number[]): Estimate | undefined {
  const [first] = samples;
  if (first === undefined) return undefined;
  const n = samples.length;
  // Samples are measured from the first one, so that equal samples have a margin of exactly 0.
  const mean = first + samples.reduce((sum, sample) => sum + (sample - first), 0) / n;
  const variance = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / (n - 1);
  const margin = n > 1 ? criticalValue(n - 1) * Math.sqrt(variance / n) : undefined;
  return { mean: tidy(mean), margin: margin && Number(margin.toPrecision(6)) };
}
