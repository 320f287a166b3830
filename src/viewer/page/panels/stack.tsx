import type { JSX } from "preact";
import { formatCount, formatNumber } from "../../../base/format.ts";
import { Card, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Chips } from "./chips.tsx";

const MOST_ENTRIES = 40;

export function Stack({ run }: { run: OpenRun }): JSX.Element {
  const { stack, machines } = run.player.moment.value.state;
  const entries = stack.slice(-MOST_ENTRIES).reverse();
  const isEmpty = stack.length === 0;
  const about = isEmpty
    ? "Empty. A good phase shelves the queued jobs here."
    : "Jobs that good phases shelved. The top is first.";
  return (
    <Card name="stack" title="Stack" about={about} isEmpty={isEmpty}>
      <Scroller label="Shelved jobs">
        <ol>
          {entries.map(({ phase, weight, jobs }) => {
            const unfinished = jobs.filter(({ arrival, machine }) =>
              machines[machine]!.real.jobs.has(arrival.job),
            );
            return (
              <li key={phase}>
                <b>Phase {formatCount(phase)}</b>
                <span>T = {run.amount(run.recording.phases.estimate[phase] ?? 0)}</span>
                <span class="figure">
                  {jobs.length === 0
                    ? "no jobs"
                    : `${formatCount(unfinished.length)} of ${formatCount(jobs.length, "job")} unfinished`}
                  {weight !== jobs.length && `, weight ${formatNumber(weight)}`}
                </span>
                {unfinished.length > 0 && <Chips run={run} jobs={unfinished} />}
              </li>
            );
          })}
          {stack.length > MOST_ENTRIES && (
            <li class="hint">and {formatCount(stack.length - MOST_ENTRIES)} more</li>
          )}
        </ol>
      </Scroller>
    </Card>
  );
}
