import { hasPhases, statedCluster } from "../../../../machines/setup.ts";
import { countInUse, countWaiting } from "../../../analysis/state/partitions.ts";
import { backlogTicks } from "../../../analysis/state/queues.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { idInWords } from "../../../base/ruler.ts";
import {
  backlog,
  type Metric,
  oldestAge,
  processorsInUse,
  rejectedWeightShare,
  rejectedWorkShare,
  waitingJobs,
} from "../../model/metrics.ts";
import type { OpenRun } from "../state/open-run.ts";

/** A quantity that the timeline draws over time. */
export interface Graph {
  readonly name: string;
  /** Whether its values are lengths of time, in ticks. */
  readonly isTime?: boolean;
  /** Whether a pixel shows its mean there. Otherwise it shows the peak. */
  readonly isAveraged?: boolean;
  /** Whether it counts machines, so that those which are out of use can be shaded. */
  readonly isShaded?: boolean;
  /** Whether it is drawn higher than the others. */
  readonly isTall?: boolean;
  readonly lines: readonly {
    readonly metric: Metric;
    readonly colourName: string;
    key?(run: OpenRun): string;
  }[];
  /** Lets a graph leave itself out of a run in which it would be flat. */
  isEmpty?(run: OpenRun): boolean;
  label(run: OpenRun, value: number): string;
  /** Its value at the cursor, in words. */
  reading(run: OpenRun): string;
  /** A reference level, which is drawn as a dashed line. */
  mark?(run: OpenRun): { readonly value: number; readonly key: string } | undefined;
}

/** Of two runs side by side, one may be of a model that does not have the graph. */
export function hasGraph(run: OpenRun, graph: Graph): boolean {
  return graph.lines.every(({ metric }) => run.recording.seriesOf(metric)) && !graph.isEmpty?.(run);
}

const asDuration = (run: OpenRun, ticks: number): string => run.duration(ticks);
const asCount = (_: OpenRun, count: number): string => formatCount(Math.round(count));
const inUnits = (run: OpenRun, ticks: number): string =>
  `${run.duration(ticks)}${run.ruler.unit ? "" : " time units"}`;

function inFlight({ player }: OpenRun): number {
  const { totals, arriving } = player.moment.value.state;
  return totals.arrived - totals.completed - totals.rejected - (arriving ? 1 : 0);
}

export const BACKLOG: Graph = {
  name: "Backlog",
  isTime: true,
  lines: [{ metric: backlog, colourName: "backlog" }],
  label: asDuration,
  reading(run) {
    const { state, tick } = run.player.moment.value;
    const ticks = state.machines.reduce((sum, { real }) => sum + backlogTicks(real, tick), 0);
    return inFlight(run) === 0
      ? "none"
      : `${inUnits(run, ticks)} of work in ${formatCount(inFlight(run), "job")}`;
  },
};

export const WAITING: Graph = {
  name: "Queue",
  lines: [{ metric: waitingJobs, colourName: "backlog" }],
  label: asCount,
  reading: ({ player }) => `${formatCount(countWaiting(player.moment.value.state), "job")} waiting`,
};

export const IN_USE: Graph = {
  name: "Utilisation",
  isShaded: true,
  isAveraged: true,
  lines: [{ metric: processorsInUse, colourName: "good" }],
  label: asCount,
  reading({ player, recording: { setup } }) {
    const used = countInUse(player.moment.value.state);
    const { machines } = statedCluster(setup);
    return `${formatShare(used / machines)}, ${formatCount(used)} of ${formatCount(machines, "processor")}`;
  },
  mark: ({ recording }) => ({ value: statedCluster(recording.setup).machines, key: "the whole cluster" }),
};

export const OLDEST: Graph = {
  name: "Oldest job",
  isTime: true,
  lines: [{ metric: oldestAge, colourName: "shelved" }],
  label: asDuration,
  reading(run) {
    const { state, tick } = run.player.moment.value;
    // Each machine holds its jobs in order of arrival.
    const firsts = state.machines.flatMap(({ real }) => real.jobs.values().next().value?.arrival ?? []);
    if (firsts.length === 0) return "none";
    const { id, time } = firsts.reduce((oldest, next) => (next.job < oldest.job ? next : oldest));
    return `job ${idInWords(id)}, here for ${inUnits(run, tick - time)}`;
  },
};

export const REJECTED: Graph = {
  name: "Rejected so far",
  isEmpty: ({ summary }) => summary.jobs.rejected === 0,
  lines: [
    {
      metric: rejectedWeightShare,
      colourName: "rejected",
      key: ({ recording }) => (recording.jobs.areWeighted ? "of weight" : "of jobs"),
    },
    { metric: rejectedWorkShare, colourName: "bad", key: () => "of work" },
  ],
  label: (_, share) => formatShare(share),
  reading({ player, recording }) {
    const { rejected, rejectedWeight, arrivedWeight, rejectedWork, arrivedWork } =
      player.moment.value.state.totals;
    const weight = `${formatShare(rejectedWeight / arrivedWeight || 0)} of ${recording.jobs.areWeighted ? "weight" : "jobs"}`;
    return rejected === 0
      ? "none"
      : `${formatCount(rejected)}: ${weight}, ${formatShare(rejectedWork / arrivedWork)} of work`;
  },
  mark({ summary: { policy } }) {
    if (policy.budget !== undefined) return { value: policy.budget, key: "the budget" };
    return hasPhases(policy) ? { value: policy.epsilon, key: "the dial ε" } : undefined;
  },
};
