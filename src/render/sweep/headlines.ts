import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { bestUnit } from "../../base/format.ts";
import type { Point, Results } from "../../studies/sweep/results.ts";
import type { Figure } from "../../studies/sweep/run-result.ts";
import type { Estimate } from "../../studies/sweep/statistics.ts";
import { sharedPresentation } from "../models.ts";
import type { Heading } from "../outline.ts";

/** A figure that the terminal and the report show, in one unit throughout so that points can be compared. */
export interface Headline {
  readonly figure: Figure;
  readonly title: string;
  /** The title with the unit. */
  readonly heading: string;
  /** The same in two rows, which take less width. */
  readonly stacked: Heading;
  at(point: Point): Estimate | undefined;
}

/** Each figure's title, and its group and name in a table. */
const NAMES = {
  "requests.successShare": ["Succeeded", "Requests", "succeeded"],
  "requests.latency.mean": ["Mean latency", "Latency", "mean"],
  "requests.latency.p99": ["p99 latency", "Latency", "p99"],
  "requests.attemptsEach": ["Attempts each", "Attempts", "each"],
  "requests.wastedShare": ["Wasted work", "Attempts", "wasted"],
  "requests.endsCollapsed": ["Never recovered", "Recovered", "never"],
  "requests.recovery.recoveredAfter": ["Recovered after", "Recovered", "after"],
  "flow.mean": ["Mean flow", "Flow", "mean"],
  "flow.p99": ["p99 flow", "Flow", "p99"],
  "flow.norm": ["Flow norm", "Flow", "norm"],
  "wait.mean": ["Mean wait", "Wait", "mean"],
  "wait.p99": ["p99 wait", "Wait", "p99"],
  "slowdown.mean": ["Slowdown", "Slowdown", "mean"],
  "rejected.weightShare": ["Rejected weight", "Rejected", "weight"],
  "rejected.workShare": ["Rejected work", "Rejected", "work"],
} as const satisfies Partial<Record<Figure, readonly string[]>>;

type Shown = keyof typeof NAMES;

/** The leading figure comes first and is always shown. Any other figure that no point has is left out. */
export function headlinesOf(results: Results): Headline[] {
  const points = results.points();
  const time = (figure: Shown): Headline => timeHeadline(figure, points, results.plan.unit);
  const share = (figure: Shown): Headline => headline(figure, "%", 100);
  const ofRequests = [
    share("requests.successShare"),
    time("requests.latency.mean"),
    time("requests.latency.p99"),
    headline("requests.attemptsEach"),
    share("requests.wastedShare"),
    share("requests.endsCollapsed"),
    time("requests.recovery.recoveredAfter"),
  ];
  const ofJobs = [
    ...sharedPresentation(results.models()).sweepFigures.map((figure) =>
      figure === "slowdown.mean" ? headline(figure) : time(figure),
    ),
    share("rejected.weightShare"),
    share("rejected.workShare"),
  ];
  // Jobs are attempts where there are clients, so their figures are shown only if some row has nothing else.
  const showsJobs =
    !results.hasClients || points.some((point) => point.runs > 0 && !ofRequests[0]!.at(point));
  return [...(results.hasClients ? ofRequests : []), ...(showsJobs ? ofJobs : [])].filter(
    ({ at }, i) => i === 0 || points.some(at),
  );
}

/** In the unit that suits the least mean above 0. */
function timeHeadline(figure: Shown, points: readonly Point[], unit: TimeUnit | undefined): Headline {
  if (unit === undefined) return headline(figure);
  const least = points.reduce((low, point) => Math.min(low, point.estimate(figure)?.mean || low), Infinity);
  const best = least < Infinity ? bestUnit(least, unit) : unit;
  return headline(figure, best, SECONDS_IN[unit] / SECONDS_IN[best]);
}

function headline(figure: Shown, unit?: string, factor = 1): Headline {
  const [title, group, name] = NAMES[figure];
  const inUnit = unit ? ` (${unit})` : "";
  return {
    figure,
    title,
    heading: title + inUnit,
    stacked: { group, name: name + inUnit },
    at(point) {
      const estimate = point.estimate(figure);
      // Where the seeds agree, there is no interval to show.
      const margin = estimate?.margin ? estimate.margin * factor : undefined;
      return estimate && { mean: estimate.mean * factor, margin };
    },
  };
}
