import type { JSX } from "preact";
import { groupWaitsHtml, lossesHtml, summaryHtml, timesCard } from "../../result.ts";
import { Card, Markup } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

export function Results({ run: { summary, recording } }: { run: OpenRun }): JSX.Element {
  const waits = groupWaitsHtml(summary);
  const times = timesCard(recording.tally);
  return (
    <div class="results">
      <Card name="summary" title="Summary" about="The whole run.">
        <Markup markup={summaryHtml(summary).markup} />
      </Card>
      {waits && (
        <Card name="waits" title="Who waits" about="Over completed jobs.">
          <Markup markup={waits.markup} />
        </Card>
      )}
      {summary.jobs.rejected > 0 && (
        <Card name="losses" title="What was rejected">
          <Markup markup={lossesHtml(summary).markup} />
        </Card>
      )}
      {times && (
        <Card name="flows" title={times.title} about={times.about}>
          <Markup markup={times.plot.markup} />
        </Card>
      )}
    </div>
  );
}
