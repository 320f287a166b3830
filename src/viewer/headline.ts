import type { RequestFigures, Summary } from "../analysis/summary/summary.ts";
import { formatCount, formatDuration, formatNumber, formatShare } from "../base/format.ts";
import { presentationOf } from "../render/models.ts";

export interface Figure {
  readonly name: string;
  readonly text: string;
  readonly means: string;
  /** Set if the figure belongs to one job, which is the slowest by this measure. */
  readonly longest?: "flow" | "wait";
}

/** The few figures that head the page. With clients they are of requests, since a job is then only an attempt. */
export function headlineFigures(summary: Summary): Figure[] {
  return summary.requests ? requestFigures(summary.requests, summary) : jobFigures(summary);
}

function requestFigures(requests: RequestFigures, { unit }: Summary): Figure[] {
  const { count, succeeded, successShare, latency, attemptsEach, wastedShare } = requests;
  const ifAny = (text: string): string => (count > 0 ? text : "–");
  const time = (length: number): string => (succeeded > 0 ? formatDuration(length, unit) : "–");
  const { collapsedAfter, recoveredAfter } = requests.recovery;
  const recovery = recoveredAfter === null ? "never" : `at +${formatDuration(recoveredAfter, unit)}`;
  return [
    {
      name: "Succeeded",
      text: ifAny(formatShare(successShare)),
      means: "The share of requests that were answered while their client waited.",
    },
    { name: "Requests", text: formatCount(count), means: "All that arrived, without their retries." },
    {
      name: "Median latency",
      text: time(latency.p50),
      means: "From a request's first attempt to its success. Those that failed are left out.",
    },
    {
      name: "99% latency",
      text: time(latency.p99),
      means: "The 99th percentile, p99, of the requests that succeeded.",
    },
    {
      name: "Attempts each",
      text: ifAny(formatNumber(attemptsEach)),
      means: "The mean number of attempts for a request.",
    },
    {
      name: "Work wasted",
      text: ifAny(formatShare(wastedShare)),
      means: "Of the work done, the share that made no request succeed.",
    },
    {
      name: "Collapse",
      text: collapsedAfter === null ? "none" : `at +${formatDuration(collapsedAfter, unit)}`,
      means: "When most attempts first began to fail, counted from the first request.",
    },
    {
      name: "Recovery",
      text: collapsedAfter === null ? "–" : recovery,
      means: "When most attempts succeeded again, if they did before the last request.",
    },
  ];
}

function jobFigures(summary: Summary): Figure[] {
  const { policy, jobs, flow, wait, slowdown, rejected, offeredLoad, unit } = summary;
  const ifAny = (text: string): string => (jobs.completed > 0 ? text : "–");
  const time = (length: number): string => ifAny(formatDuration(length, unit));
  const { lead } = presentationOf(policy);
  const times = summary[lead];
  const meanFlow = {
    name: "Mean flow",
    text: time(flow.mean),
    means: "From a job's arrival to its completion.",
  };
  const meanSlowdown = {
    name: "Mean slowdown",
    text: ifAny(formatNumber(slowdown.mean)),
    means: "A job's flow time over its size.",
  };
  return [
    { name: "Jobs", text: formatCount(jobs.arrived), means: "All that arrived." },
    {
      name: "Offered load",
      text: formatShare(offeredLoad),
      means: "The work that arrived, over what the cluster can do.",
    },
    {
      name: "Mean wait",
      text: time(wait.mean),
      means: "A job's time in the cluster, less its own time running.",
    },
    lead === "wait" ? meanSlowdown : meanFlow,
    flow.weightedMean === flow.mean || lead !== "flow"
      ? {
          name: `99% ${lead} within`,
          text: time(times.p99),
          means: "The 99th percentile, p99. One job in a hundred took longer.",
        }
      : {
          name: "Weighted flow",
          text: time(flow.weightedMean),
          means: "The mean flow, with each job counted by its weight.",
        },
    { name: `Longest ${lead}`, text: time(times.max), means: "Of the jobs that completed.", longest: lead },
    {
      name: "Jobs rejected",
      text: formatShare(rejected.countShare),
      means: "A share of the jobs that arrived.",
    },
    {
      name: "Work lost",
      text: formatShare(rejected.workShare),
      means: "The rejected jobs' share of all the work.",
    },
  ];
}
