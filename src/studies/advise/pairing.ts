import type { Summary } from "../../analysis/summary/summary.ts";
import { ratio, tidy } from "../../base/numbers.ts";
import type { Trial } from "../trials/trial.ts";
import { type JobFacts, type JobGroup, quantile } from "./job-facts.ts";
import type { GroupEffect, LeverFigure, Pairing } from "./lever.ts";
import { estimate, MEAN, P99, type Statistic } from "./resample.ts";

export const failedShareOf = ({ requests, rejected }: Summary): number =>
  requests ? tidy(ratio(requests.count - requests.succeeded, requests.count)) : rejected.countShare;

/** What a service's clients saw. Without clients, that is the jobs' flow. */
export const latencyOf = ({ requests, flow }: Summary): Summary["wait"] => requests?.latency ?? flow;

interface FigureRules {
  readonly of: (summary: Summary) => number;
  readonly statistic: Statistic;
  /** What a job adds to the figure. One that is undefined in either run is left out of both. */
  readonly sample: (trial: Trial, place: number) => number | undefined;
}

const timeOf: FigureRules["sample"] = ({ completed, times }, place) =>
  completed[place] ? times![place] : undefined;

export const FIGURES: Readonly<Record<LeverFigure, FigureRules>> = {
  "wait.mean": { of: ({ wait }) => wait.mean, statistic: MEAN, sample: timeOf },
  "latency.p99": { of: (summary) => latencyOf(summary).p99, statistic: P99, sample: timeOf },
  failedShare: {
    of: failedShareOf,
    statistic: MEAN,
    sample: ({ completed }, place) => 1 - (completed[place] ?? 0),
  },
};

interface Samples {
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** Sets each job's outcome in one run beside its outcome in another. */
export function pair(
  jobs: JobFacts,
  figure: LeverFigure,
  runs: readonly [Trial, Trial],
  seed: number,
): Pairing {
  const { statistic, sample } = FIGURES[figure];

  function samplesOf(places: readonly number[], of = sample): Samples {
    const [before, after] = [new Float64Array(places.length), new Float64Array(places.length)];
    let count = 0;
    for (const place of places) {
      const [was, is] = [of(runs[0], place), of(runs[1], place)];
      if (was === undefined || is === undefined) continue;
      before[count] = was;
      after[count++] = is;
    }
    return { before: before.subarray(0, count), after: after.subarray(0, count) };
  }

  function effectOn({ name, places }: JobGroup): GroupEffect {
    const { before, after } = samplesOf(places);
    return { name, jobs: before.length, before: MEAN([before])([1]), after: MEAN([after])([1]) };
  }

  const blocks = jobs.blocks.map((places) => samplesOf(places));
  const paired = { before: blocks.map(({ before }) => before), after: blocks.map(({ after }) => after) };
  const times = samplesOf(jobs.places, timeOf);
  const [was, is] = [times.before.sort(), times.after.sort()];
  const isPresent = (group: GroupEffect): boolean => group.jobs > 0;
  return {
    ...estimate(statistic, paired, seed),
    jobs: blocks.reduce((count, { before }) => count + before.length, 0),
    p99: { before: quantile(was, 0.99), after: quantile(is, 0.99) },
    longest: { before: quantile(was, 1), after: quantile(is, 1) },
    users: jobs.users
      .map(effectOn)
      .filter(isPresent)
      .sort((a, b) => b.after - b.before - (a.after - a.before)),
    lengths: jobs.lengths.map((group) => ({ ...effectOn(group), upTo: group.upTo })).filter(isPresent),
  };
}
