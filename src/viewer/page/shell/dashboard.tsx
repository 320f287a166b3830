import type { JSX } from "preact";
import { hasPhases } from "../../../../machines/setup.ts";
import { Compare } from "../panels/compare.tsx";
import { Events } from "../panels/events.tsx";
import { Job } from "../panels/job.tsx";
import { Machine } from "../panels/machine.tsx";
import { Phase } from "../panels/phase.tsx";
import { PhaseChart } from "../panels/phase-chart.tsx";
import { Results } from "../panels/results.tsx";
import { Stack } from "../panels/stack.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Timeline } from "../timeline/timeline.tsx";

export function Dashboard({ run }: { run: OpenRun }): JSX.Element {
  return (
    <>
      <div class="replay" style={{ "--machines": run.summary.machines }}>
        {hasPhases(run.summary.policy) && (
          <div class="dispatcher">
            <PhaseChart run={run} />
            <Phase run={run} />
            <Stack run={run} />
          </div>
        )}
        <div class="cluster">
          <Timeline run={run} />
          <div class="pair">
            <Machine run={run} />
            <Events run={run} />
          </div>
        </div>
      </div>
      <Results run={run} />
      <Compare run={run} />
      <ChosenJob run={run} />
    </>
  );
}

function ChosenJob({ run }: { run: OpenRun }): JSX.Element | null {
  return run.job.value === undefined ? null : <Job run={run} job={run.job.value} />;
}
