import type { Statistics, Summary } from "../../analysis/summary/summary.ts";

/** The mean, percentiles and maximum as phrases. The percentiles are marked if the run's are not exact. */
export function spreadOf(
  of: Statistics,
  show: (value: number) => string,
  { percentileError }: Pick<Summary["flow"], "percentileError">,
): string[] {
  const about = percentileError > 0 ? "≈" : "";
  const percentiles = (["p50", "p95", "p99"] as const).map((name) => `${name} ${about}${show(of[name])}`);
  return [`mean ${show(of.mean)}`, ...percentiles, `max ${show(of.max)}`];
}
