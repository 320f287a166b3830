import { SECONDS_IN, TIME_UNITS } from "../../../machines/setup.ts";
import type { Point, Results } from "../../studies/sweep/results.ts";
import type { Figure } from "../../studies/sweep/run-result.ts";
import type { Estimate } from "../../studies/sweep/statistics.ts";

/** A figure that the terminal and the report show, in one unit throughout so that points can be compared. */
export interface Headline {
  readonly title: string;
  /** With the unit. */
  readonly heading: string;
  at(point: Point): Estimate | undefined;
}

export function headlinesOf(results: Results): Headline[] {
  return [
    timeHeadline("Mean flow", "flow.mean", results),
    timeHeadline("p99 flow", "flow.p99", results),
    timeHeadline("Flow norm", "flow.norm", results),
    headline("Rejected weight", "rejected.weightShare", "%", 100),
  ];
}

/** In the largest unit of which even the least mean holds two. */
function timeHeadline(title: string, figure: Figure, results: Results): Headline {
  const { unit } = results.plan;
  if (unit === undefined) return headline(title, figure, undefined, 1);
  const least = results
    .points()
    .reduce((low, point) => Math.min(low, point.estimate(figure)?.mean ?? low), Infinity);
  const best = TIME_UNITS.findLast((name) => least * SECONDS_IN[unit] >= 2 * SECONDS_IN[name]) ?? unit;
  return headline(title, figure, best, SECONDS_IN[unit] / SECONDS_IN[best]);
}

function headline(title: string, figure: Figure, unit: string | undefined, factor: number): Headline {
  return {
    title,
    heading: unit ? `${title} (${unit})` : title,
    at(point) {
      const estimate = point.estimate(figure);
      return (
        estimate && { mean: estimate.mean * factor, margin: estimate.margin && estimate.margin * factor }
      );
    },
  };
}
