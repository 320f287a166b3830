import { type ByModel, modelOf } from "../../../machines/models.ts";
import type { Setup } from "../../../machines/setup.ts";
import { countInUse, countWaiting } from "../../analysis/state/partitions.ts";
import { waitingForSlots } from "../../analysis/state/queues.ts";
import type { ClusterState } from "../../analysis/state/state.ts";

export type Counter = readonly [name: string, read: (state: ClusterState) => number];

/** How Perfetto shows the work of one model's cluster. */
interface Tracks {
  /** The name of the group of tracks. */
  readonly title: string;
  /** Stands before the machine's number in a track's name. */
  readonly prefix: string;
  /** These are shown beside the counters that every run has. */
  readonly counters: readonly Counter[];
}

const TRACKS: ByModel<Tracks> = {
  "one-job": { title: "Machines", prefix: "machine", counters: [] },
  service: {
    title: "Servers",
    prefix: "server",
    counters: [
      ["jobs waiting", waitingForSlots],
      ["slots in use", ({ slotsInUse }) => slotsInUse],
    ],
  },
  batch: {
    title: "Jobs, each on its lowest processor",
    prefix: "from processor",
    counters: [
      ["jobs waiting", countWaiting],
      ["processors in use", countInUse],
    ],
  },
};

const GPUS: Counter = ["GPUs in use", ({ site }) => site?.gpusInUse ?? 0];

export function tracksOf({ policy, gpus }: Setup): Tracks {
  const tracks = TRACKS[modelOf(policy)];
  return gpus === undefined ? tracks : { ...tracks, counters: [...tracks.counters, GPUS] };
}
