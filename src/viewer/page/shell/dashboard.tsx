import type { JSX } from "preact";
import { hasPhases } from "../../../../machines/setup.ts";
import { Difference } from "../panels/difference.tsx";
import { Events } from "../panels/events.tsx";
import { Job } from "../panels/job.tsx";
import { JobTable } from "../panels/job-table.tsx";
import { Machine } from "../panels/machine.tsx";
import { Phase } from "../panels/phase.tsx";
import { PhaseChart } from "../panels/phase-chart.tsx";
import { Processors } from "../panels/processors.tsx";
import { Queue } from "../panels/queue.tsx";
import { Results } from "../panels/results.tsx";
import { Stack } from "../panels/stack.tsx";
import type { OpenRun } from "../state/open-run.ts";
import type { Pair } from "../state/pair.ts";
import { Timeline } from "../timeline/timeline.tsx";

interface Props {
  readonly run: OpenRun;
  readonly pair?: Pair;
}

/** One run's timeline stands beside its dispatcher. Two runs' timeline has the whole width, above what differs. */
export function Dashboard({ run, pair }: Props): JSX.Element {
  const { isBatch, setup } = run.recording;
  return (
    <>
      {pair && <Timeline run={run} pair={pair} />}
      {pair && <Difference pair={pair} />}
      <div
        class={`replay${isBatch ? " batch" : ""}${pair ? " of-two" : ""}`}
        style={{ "--machines": setup.machines }}
      >
        {hasPhases(setup.policy) && (
          <div class="dispatcher">
            <PhaseChart run={run} />
            <Phase run={run} />
            <Stack run={run} />
          </div>
        )}
        {isBatch && (
          <div class="dispatcher">
            <Processors run={run} />
            <Queue run={run} />
          </div>
        )}
        <div class="cluster">
          {!pair && <Timeline run={run} />}
          <div class="pair">
            {!isBatch && <Machine run={run} />}
            <Events run={run} />
          </div>
        </div>
      </div>
      <JobTable run={run} />
      <Results run={run} />
    </>
  );
}

export function ChosenJob({ run, pair }: Props): JSX.Element | null {
  return run.job.value === undefined ? null : <Job run={run} job={run.job.value} pair={pair} />;
}
