import { isFairShare } from "../../../../machines/setup.ts";
import { formatCount } from "../../../base/format.ts";
import { gpusInUse, lostProcessors, processorsInMaintenance } from "../../model/site-metrics.ts";
import { FairShare, Limits } from "../panels/site.tsx";
import type { Graph } from "../timeline/graphs.ts";
import type { Feature } from "./view.ts";

const GPUS: Graph = {
  name: "GPUs",
  isAveraged: true,
  lines: [{ metric: gpusInUse, colourName: "shelved" }],
  label: (_, count) => formatCount(Math.round(count)),
  reading: ({ player, recording }) =>
    `${formatCount(player.moment.value.state.site!.gpusInUse)} of ${formatCount(recording.setup.gpus!)} in use`,
  mark: ({ recording: { setup } }) => (setup.gpus ? { value: setup.gpus, key: "all the GPUs" } : undefined),
};

/** Each kind of site rule adds to the page only in a run that has one. */
export const SITE_FEATURES: readonly Feature[] = [
  { isUsedBy: ({ gpus }) => gpus !== undefined, graphs: [GPUS] },
  { isUsedBy: ({ site }) => !!site?.limits.length, sidePanels: [Limits] },
  { isUsedBy: ({ policy }) => isFairShare(policy), sidePanels: [FairShare] },
  {
    isUsedBy: ({ site }) => !!site?.capacity.length,
    shades: [{ metric: lostProcessors, colourName: "down", key: "lost capacity" }],
  },
  {
    isUsedBy: ({ site }) => !!site?.maintenance.length,
    shades: [{ metric: processorsInMaintenance, colourName: "bad", key: "maintenance" }],
  },
];
