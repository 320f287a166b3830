import { type ByModel, modelOf } from "../../../../machines/models.ts";
import { hasPhases, type Setup } from "../../../../machines/setup.ts";
import type { Indexing } from "../../model/recording.ts";
import { Phase } from "../panels/phase.tsx";
import { Stack } from "../panels/stack.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { REJECTED } from "../timeline/graphs.ts";
import { Rows } from "../timeline/rows.ts";
import { BATCH_VIEW } from "./batch.ts";
import { CLIENTS } from "./clients.ts";
import { ONE_JOB_VIEW } from "./one-job.ts";
import { SERVICE_VIEW } from "./service.ts";
import { SITE_FEATURES } from "./site.ts";
import type { Feature, RunView } from "./view.ts";

const VIEWS: ByModel<RunView> = { "one-job": ONE_JOB_VIEW, batch: BATCH_VIEW, service: SERVICE_VIEW };

/** What a run may use whatever its model. A feature's graphs and panels come before the model's, and its columns after. */
const FEATURES: readonly Feature[] = [
  {
    isUsedBy: ({ policy }) => hasPhases(policy),
    sidePanels: [Phase, Stack],
  },
  CLIENTS,
  ...SITE_FEATURES,
];

/** A view is asked for at every hover and paint, so each run's is put together once. */
const views = new WeakMap<Setup, RunView>();

export function viewOf({ recording: { setup } }: OpenRun): RunView {
  if (!views.has(setup)) views.set(setup, viewFor(setup));
  return views.get(setup)!;
}

export const rowsOf = (run: OpenRun, height: number): Rows =>
  new Rows(run, height, viewOf(run).gantt.hasSeparateRows);

function viewFor(setup: Setup): RunView {
  const view = VIEWS[modelOf(setup.policy)];
  const features = FEATURES.filter((feature) => feature.isUsedBy(setup));
  return {
    ...view,
    graphs: [...features.flatMap(({ graphs = [] }) => graphs), ...view.graphs, REJECTED],
    shades: features.flatMap(({ shades = [] }) => shades),
    sidePanels: [...features.flatMap(({ sidePanels = [] }) => sidePanels), ...view.sidePanels],
    lowerPanels: [...features.flatMap(({ lowerPanels = [] }) => lowerPanels), ...view.lowerPanels],
    columns: [...view.columns, ...features.flatMap(({ columns = [] }) => columns)],
  };
}

export function indexingOf(setup: Setup): Indexing {
  const { graphs, shades = [], congestion } = viewFor(setup);
  const drawn = [...graphs.flatMap(({ lines }) => lines), ...shades];
  return { metrics: drawn.map(({ metric }) => metric), congestion };
}
