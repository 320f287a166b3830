import type { JSX } from "preact";
import { inQueueOrder } from "../../../analysis/state/partitions.ts";
import { formatCount } from "../../../base/format.ts";
import { Card, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { chosenPartition } from "../state/partition.ts";
import { Chip } from "./chips.tsx";

const MOST_ROWS = 40;

/** The jobs that wait in the chosen partition, in the scheduler's order. */
export function Queue({ run }: { run: OpenRun }): JSX.Element {
  const { tick } = run.player.moment.value;
  const waiting = inQueueOrder(chosenPartition(run));
  const wanted = waiting.reduce((sum, { processors }) => sum + processors, 0);
  const isEmpty = waiting.length === 0;
  const hasReservations = waiting.some(({ reserved }) => reserved !== undefined);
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
                {hasReservations && <th class="figure">Promised</th>}
              </tr>
            </thead>
            <tbody>
              {waiting.slice(0, MOST_ROWS).map(({ arrival, processors, requested, reserved }) => (
                <tr key={arrival.job}>
                  <td>
                    <Chip run={run} job={arrival.job} />
                  </td>
                  <td class="figure">{formatCount(processors)}</td>
                  <td class="figure">{run.duration(requested)}</td>
                  <td class="figure">{run.duration(tick - arrival.time)}</td>
                  {hasReservations && (
                    <td class="figure" title={reserved === undefined ? undefined : run.clockAt(reserved)}>
                      {reserved === undefined
                        ? ""
                        : reserved > tick
                          ? `in ${run.duration(reserved - tick)}`
                          : "now"}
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
