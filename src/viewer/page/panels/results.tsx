import type { JSX } from "preact";
import { REJECTION_REASONS } from "../../../../machines/events.ts";
import type { Summary } from "../../../analysis/summary.ts";
import { REASON_IN_WORDS } from "../../../analysis/vocabulary.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { flowPlot } from "../../../render/html/comparison.ts";
import { formatSummary } from "../../../render/text/summary.ts";
import { tailOf } from "../../../studies/compare/tail.ts";
import { Bar, Card, Definitions, Markup } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

/** The printed summary, whose sections each begin with a label at the margin. The reasons are drawn apart. */
function sectionsOf(summary: Summary): Record<string, string> {
  const printed = formatSummary({ ...summary, rejected: { ...summary.rejected, byReason: {} } });
  const sections = printed.trimEnd().split(/\n(?=\S)/);
  return Object.fromEntries(
    sections.map((section) => [section.split(" ")[0], section.replace(/^\S* +/gm, "")]),
  );
}

function Reasons({ rejected }: Pick<Summary, "rejected">): JSX.Element {
  return (
    <ul class="reasons">
      {REJECTION_REASONS.filter((reason) => reason in rejected.byReason).map((reason) => (
        <li key={reason}>
          <b>{reason}</b>
          <span class="hint">{REASON_IN_WORDS[reason]}</span>
          <span class="figure">
            {formatCount(rejected.byReason[reason]!, "job")},{" "}
            {formatShare(rejected.weightShareByReason[reason]!)}
          </span>
          <Bar share={rejected.weightShareByReason[reason]! / rejected.weightShare || 0} ink="rejected" />
        </li>
      ))}
    </ul>
  );
}

export function Results({ run: { summary, recording } }: { run: OpenRun }): JSX.Element {
  return (
    <div class="pair">
      <Card name="summary" title="Summary" about="The whole run.">
        <Definitions of={sectionsOf(summary)} />
        {summary.jobs.rejected > 0 && <h3>Why jobs were rejected</h3>}
        <Reasons rejected={summary.rejected} />
      </Card>
      <Card
        name="flows"
        title="Flow times"
        about="From a job's arrival to its completion. The curve's foot is the slowest job."
      >
        {summary.jobs.completed === 0 ? (
          <p class="empty">No job completed.</p>
        ) : (
          <Markup markup={flowPlot([{ label: "", tail: tailOf(recording.tally) }], summary.unit).markup} />
        )}
      </Card>
    </div>
  );
}
