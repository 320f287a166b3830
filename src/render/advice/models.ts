import { type ByModel, modelOf } from "../../../machines/models.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { formatShare } from "../../base/format.ts";
import type { Advice } from "../../studies/advise/advice.ts";
import { MOST_FAILED } from "../../studies/advise/models.ts";
import { failedShareOf, latencyOf } from "../../studies/advise/pairing.ts";

type TimeFormat = (length: number) => string;

/** The words of advice that differ by the model of the cluster. */
interface AdviceWords {
  readonly job: string;
  readonly flow: string;
  /** Follows a target, with whatever else meeting it requires. */
  readonly alsoMet: string;
  /** Why a cluster can be too small to have a figure. */
  readonly tooSmall: string;
  /** What happens today. It opens the advice where there is no record to diagnose. */
  today(summary: Summary, time: TimeFormat): string;
}

const JOBS: AdviceWords = {
  job: "job",
  flow: "flow",
  alsoMet: "",
  tooSmall: "jobs do not fit",
  today: ({ wait, utilisation }, time) =>
    `In the model, jobs wait ${time(wait.mean)} on average, with the cluster ${formatShare(utilisation)} busy.`,
};

const WORDS: ByModel<AdviceWords> = {
  batch: JOBS,
  "one-job": JOBS,
  service: {
    job: "request",
    flow: "latency",
    alsoMet: ` and failures within ${formatShare(MOST_FAILED)}`,
    tooSmall: `over ${formatShare(MOST_FAILED)} fail`,
    today: serviceToday,
  },
};

export const wordsFor = ({ unshed }: Advice): AdviceWords => WORDS[modelOf(unshed.policy)];

function serviceToday(summary: Summary, time: TimeFormat): string {
  const { wait, flow, offeredLoad, requests } = summary;
  const load = `at an offered load of ${formatShare(offeredLoad)}`;
  const failed = failedShareOf(summary);
  if (failed === 0)
    return `In the model, ${formatShare(wait.mean / (flow.mean || 1))} of the latency is queueing, ${load}. The p99 latency is ${time(latencyOf(summary).p99)}.`;
  const waste = requests?.wastedShare
    ? `, and ${formatShare(requests.wastedShare)} of the work is done for clients that have gone`
    : "";
  const retries = requests && requests.attempts > requests.count ? ", retries included" : "";
  return `In the model, ${formatShare(failed)} of the requests fail, ${load}${retries}${waste}.`;
}
