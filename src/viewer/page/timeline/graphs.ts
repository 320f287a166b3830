import { statedCluster } from "../../../../machines/setup.ts";
import { backlogTicks } from "../../../analysis/state/queues.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { idInWords } from "../../../base/ruler.ts";
import type { Series } from "../../model/series.ts";
import type { OpenRun } from "../state/open-run.ts";

/** A quantity that the timeline draws over time. */
export interface Graph {
  readonly name: string;
  /** Whether its values are lengths of time, in ticks. */
  readonly isTime?: boolean;
  /** Whether a pixel shows its mean there. Otherwise it shows the peak. */
  readonly isAveraged?: boolean;
  suits(run: OpenRun): boolean;
  lines(run: OpenRun): readonly { readonly series: Series; readonly ink: string; readonly key?: string }[];
  label(run: OpenRun, value: number): string;
  /** Its value at the cursor, in words. */
  reading(run: OpenRun): string;
  /** A level to hold it against. */
  mark?(run: OpenRun): { readonly value: number; readonly key: string } | undefined;
}

const isBatch = ({ recording }: OpenRun): boolean => recording.isBatch;
const asDuration = (run: OpenRun, ticks: number): string => run.duration(ticks);
const asCount = (_: OpenRun, count: number): string => formatCount(Math.round(count));
const inUnits = (run: OpenRun, ticks: number): string =>
  `${run.duration(ticks)}${run.ruler.unit ? "" : " time units"}`;

function inFlight({ player }: OpenRun): number {
  const { totals, arriving } = player.moment.value.state;
  return totals.arrived - totals.completed - totals.rejected - (arriving ? 1 : 0);
}

const BACKLOG: Graph = {
  name: "Backlog",
  isTime: true,
  suits: (run) => !isBatch(run),
  lines: ({ recording }) => [{ series: recording.backlog, ink: "backlog" }],
  label: asDuration,
  reading(run) {
    const { state, tick } = run.player.moment.value;
    const ticks = state.machines.reduce((sum, { real }) => sum + backlogTicks(real, tick), 0);
    return inFlight(run) === 0
      ? "none"
      : `${inUnits(run, ticks)} of work in ${formatCount(inFlight(run), "job")}`;
  },
};

const WAITING: Graph = {
  name: "Queue",
  suits: isBatch,
  lines: ({ recording }) => [{ series: recording.waiting, ink: "backlog" }],
  label: asCount,
  reading({ player }) {
    const waiting = player.moment.value.state.partitions.reduce((sum, { queue }) => sum + queue.size, 0);
    return `${formatCount(waiting, "job")} waiting`;
  },
};

const IN_USE: Graph = {
  name: "Utilisation",
  isAveraged: true,
  suits: isBatch,
  lines: ({ recording }) => [{ series: recording.inUse, ink: "good" }],
  label: asCount,
  reading({ player, recording: { setup } }) {
    const used = player.moment.value.state.partitions.reduce((rest, { free }) => rest - free, setup.machines);
    const { machines } = statedCluster(setup);
    return `${formatShare(used / machines)}, ${formatCount(used)} of ${formatCount(machines, "processor")}`;
  },
  mark: ({ recording }) => ({ value: statedCluster(recording.setup).machines, key: "the whole cluster" }),
};

const OLDEST: Graph = {
  name: "Oldest job",
  isTime: true,
  suits: (run) => !isBatch(run),
  lines: ({ recording }) => [{ series: recording.oldest, ink: "shelved" }],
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

const REJECTED: Graph = {
  name: "Rejected so far",
  suits: ({ summary }) => summary.jobs.rejected > 0,
  lines: ({ recording }) => [
    {
      series: recording.rejectedWeight,
      ink: "rejected",
      key: recording.jobs.areWeighted ? "of weight" : "of jobs",
    },
    { series: recording.rejectedWork, ink: "bad", key: "of work" },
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
  mark({
    recording: {
      setup: { policy },
    },
  }) {
    if (policy.budget !== undefined) return { value: policy.budget, key: "the budget" };
    return "epsilon" in policy ? { value: policy.epsilon, key: "the dial ε" } : undefined;
  },
};

export const GRAPHS: readonly Graph[] = [BACKLOG, WAITING, IN_USE, OLDEST, REJECTED];
