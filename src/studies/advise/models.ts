import { type ByModel, modelOf } from "../../../machines/models.ts";
import type { PolicySettings } from "../../../machines/setup.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import type { Figures } from "../trials/same-jobs.ts";
import type { Effect, LeverFigure } from "./lever.ts";
import { failedShareOf, latencyOf } from "./pairing.ts";

/** Latency leaves out the requests that fail, so a service meets no target if more than this share do. */
export const MOST_FAILED = 0.01;

/** How advice judges a model of a cluster. */
interface Judging {
  /** The time of each job that two runs are paired by. */
  readonly keeps: "wait" | "flow";
  /** Shedding goes by size, which a server cannot know. */
  readonly sheds: boolean;
  /** Whether the advice tries more demand and a spike. */
  readonly triesGrowth: boolean;
  /** A run misses every target if a greater share of its jobs fail. */
  readonly mostFailed: number;
  /** What the levers are ranked by. */
  figure(today: Summary): LeverFigure;
  /** What a target on flow limits. */
  flow(figures: Figures & Pick<Summary, "requests">): Figures["flow"];
  /** The fields that a lever has in this model alone. */
  effect(summary: Summary): Pick<Effect, "latency">;
  /** The caveats on what the model leaves out. */
  notes(today: Summary): (string | false)[];
}

const JOBS: Judging = {
  keeps: "wait",
  sheds: true,
  triesGrowth: false,
  mostFailed: 1,
  figure: () => "wait.mean",
  flow: ({ flow }) => flow,
  effect: () => ({}),
  notes: () => [],
};

const JUDGING: ByModel<Judging> = {
  batch: JOBS,
  "one-job": JOBS,
  service: {
    keeps: "flow",
    sheds: false,
    triesGrowth: true,
    mostFailed: MOST_FAILED,
    figure: (today) => (failedShareOf(today) > 0 ? "failedShare" : "latency.p99"),
    // What clients feel is their requests' latency, and not the flow of each attempt.
    flow: ({ flow, requests }) => ({ ...flow, ...requests?.latency }),
    effect: (summary) => ({ latency: latencyOf(summary).p99 }),
    notes: ({ clients }) => [
      "Each server is taken to keep its speed however busy it is, with nothing behind it that fills up, such as a database.",
      !clients &&
        "No clients are stated, so none gives up or retries. To try the throttle and cancelling too, state yours, as in --clients timeout=2s:retries=2.",
    ],
  },
};

export const judgingOf = (policy: PolicySettings): Judging => JUDGING[modelOf(policy)];
