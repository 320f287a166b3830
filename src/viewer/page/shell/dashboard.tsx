import type { JSX } from "preact";
import { chartsOf } from "../../../../machines/charts.ts";
import { modelOf } from "../../../../machines/models.ts";
import { placesOf } from "../../../../machines/setup.ts";
import { Difference } from "../panels/difference.tsx";
import { Events } from "../panels/events.tsx";
import { Job } from "../panels/job.tsx";
import { JobTable } from "../panels/job-table.tsx";
import { Results } from "../panels/results.tsx";
import { StateCharts } from "../panels/state-chart.tsx";
import { Timeline } from "../timeline/timeline.tsx";
import { viewOf } from "../views/registry.ts";
import type { Panel, PanelProps } from "../views/view.ts";

/** One run's timeline stands beside its dispatcher. Two runs' timeline has the whole width, above what differs. */
export function Dashboard({ run, pair }: PanelProps): JSX.Element {
  const { setup } = run.recording;
  const { sidePanels, lowerPanels, studyPanels = [] } = viewOf(run);
  const show = (Component: Panel, i: number): JSX.Element => <Component key={i} run={run} pair={pair} />;
  // State charts alone would leave the side column mostly empty, so the panels from below then join them.
  const isMoved = sidePanels.length === 0 && chartsOf(setup).length > 0;
  const [side, lower] = isMoved ? [lowerPanels, []] : [sidePanels, lowerPanels];
  return (
    <>
      {pair && <Timeline run={run} pair={pair} />}
      {pair && <Difference pair={pair} />}
      <div
        class={`replay ${modelOf(setup.policy)}${pair ? " of-two" : ""}`}
        style={{ "--machines": placesOf(setup) }}
      >
        {side.length > 0 && (
          <div class="dispatcher">
            <StateCharts run={run} />
            {side.map(show)}
          </div>
        )}
        <div class="cluster">
          {!pair && <Timeline run={run} />}
          <div class="pair">
            {lower.map(show)}
            <Events run={run} />
          </div>
        </div>
      </div>
      <JobTable run={run} />
      <Results run={run} />
      {studyPanels.map(show)}
    </>
  );
}

export function ChosenJob({ run, pair }: PanelProps): JSX.Element | null {
  return run.job.value === undefined ? null : <Job run={run} job={run.job.value} pair={pair} />;
}
