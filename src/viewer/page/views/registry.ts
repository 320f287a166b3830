import { type ByModel, modelOf } from "../../../../machines/models.ts";
import { hasPhases, type Setup } from "../../../../machines/setup.ts";
import type { Indexing } from "../../model/recording.ts";
import { Phase } from "../panels/phase.tsx";
import { PhaseChart } from "../panels/phase-chart.tsx";
import { Stack } from "../panels/stack.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { REJECTED } from "../timeline/graphs.ts";
import { ESTIMATE_TRACK, graphTrack } from "../timeline/track.tsx";
import { BATCH_VIEW } from "./batch.ts";
import { ONE_JOB_VIEW } from "./one-job.ts";
import type { Contribution, RunView } from "./view.ts";

const VIEWS: ByModel<RunView> = { "one-job": ONE_JOB_VIEW, batch: BATCH_VIEW };

interface Feature extends Partial<Contribution> {
  isUsedBy(setup: Setup): boolean;
}

/** What a run may use whatever its model. A feature's tracks and panels come before the model's, and its columns after. */
const FEATURES: readonly Feature[] = [
  {
    isUsedBy: ({ policy }) => hasPhases(policy),
    tracks: [ESTIMATE_TRACK],
    sidePanels: [PhaseChart, Phase, Stack],
  },
];

const REJECTED_TRACK = graphTrack(REJECTED);

export const viewOf = ({ recording }: OpenRun): RunView => viewFor(recording.setup);

function viewFor(setup: Setup): RunView {
  const view = VIEWS[modelOf(setup.policy)];
  const features = FEATURES.filter((feature) => feature.isUsedBy(setup));
  return {
    ...view,
    tracks: [...features.flatMap(({ tracks = [] }) => tracks), ...view.tracks, REJECTED_TRACK],
    sidePanels: [...features.flatMap(({ sidePanels = [] }) => sidePanels), ...view.sidePanels],
    lowerPanels: [...features.flatMap(({ lowerPanels = [] }) => lowerPanels), ...view.lowerPanels],
    columns: [...view.columns, ...features.flatMap(({ columns = [] }) => columns)],
  };
}

export function indexingOf(setup: Setup): Indexing {
  const { tracks, congestion } = viewFor(setup);
  return { metrics: tracks.flatMap(({ metrics }) => metrics), congestion };
}
