import type { JSX } from "preact";
import type { PartitionAt } from "../../../analysis/state/partition-at.ts";
import type { QueuedJob } from "../../../analysis/state/state.ts";
import { groupInWords, limitInWords } from "../../../analysis/wording/site.ts";
import { formatCount } from "../../../base/format.ts";
import { Card, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { chosenPartition } from "../state/partition.ts";
import { Chip } from "./chips.tsx";

const MOST_ROWS = 40;

/** The start that a job is promised, or the site rule that holds it back. */
function prospectOf(
  run: OpenRun,
  partition: PartitionAt,
  job: QueuedJob,
): { text: string; title?: string } | undefined {
  const promised = partition.promiseTo(job);
  if (promised !== undefined) {
    const text = promised > partition.tick ? `in ${run.duration(promised - partition.tick)}` : "now";
    return { text, title: run.clockAt(promised) };
  }
  if (!partition.hasJoined(job)) return { text: "held", title: `until ${run.clockAt(job.joins)}` };
  if (partition.maintenanceFor(job))
    return { text: "maint.", title: "Its requested time would overlap maintenance." };
  const limit = partition.limitOn(job);
  return (
    limit && { text: "limit", title: `${groupInWords(limit.kind, limit.name)} has ${limitInWords(limit)}` }
  );
}

/** The jobs that wait in the chosen partition, in the scheduler's order. */
export function Queue({ run }: { run: OpenRun }): JSX.Element {
  const partition = chosenPartition(run);
  const waiting = partition.waiting();
  const shown = waiting.slice(0, MOST_ROWS);
  const prospects = shown.map((job) => prospectOf(run, partition, job));
  const wanted = waiting.reduce((sum, { processors }) => sum + processors, 0);
  const isEmpty = waiting.length === 0;
  const hasProspects = prospects.some(Boolean);
  const about = isEmpty
    ? "No job is waiting."
    : `${formatCount(waiting.length, "job")}, for ${formatCount(wanted, "processor")}`;
  return (
    <Card name="queue" title="Queue" about={about} isEmpty={isEmpty}>
      <Scroller label="Waiting jobs">
        {!isEmpty && (
          <table>
            <thead>
              <tr>
                <th>Job</th>
                <th class="figure">Processors</th>
                <th class="figure">Requested</th>
                <th class="figure">Waited</th>
                {hasProspects && <th class="figure">{partition.cluster.site ? "Status" : "Promised"}</th>}
              </tr>
            </thead>
            <tbody>
              {shown.map((job, i) => (
                <tr key={job.arrival.job}>
                  <td>
                    <Chip run={run} job={job.arrival.job} />
                  </td>
                  <td class="figure">{formatCount(job.processors)}</td>
                  <td class="figure">{run.duration(job.requested)}</td>
                  <td class="figure">{run.duration(partition.tick - job.arrival.time)}</td>
                  {hasProspects && (
                    <td class="figure" title={prospects[i]?.title}>
                      {prospects[i]?.text}
                    </td>
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {waiting.length > MOST_ROWS && <p class="hint">and {formatCount(waiting.length - MOST_ROWS)} more</p>}
      </Scroller>
    </Card>
  );
}
