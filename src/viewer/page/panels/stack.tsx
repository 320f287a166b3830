import type { JSX } from "preact";
import { formatCount, formatNumber } from "../../../base/format.ts";
import { Card, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Chips } from "./chips.tsx";

const MOST_ENTRIES = 40;

export function Stack({ run }: { run: OpenRun }): JSX.Element {
  const { stack, machines, chart, lastEnding } = run.player.moment.value.state;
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
            // An entry is pushed with its whole weight, and its jobs are then shelved one event at a time.
            const shelved = jobs.reduce((sum, { arrival }) => sum + arrival.weight, 0);
            const isFilling =
              chart === "endedGood" && lastEnding?.phase === phase && shelved < weight * (1 - 1e-9);
            const { areWeighted } = run.recording.jobs;
            const whole = areWeighted ? `weight ${formatNumber(weight)}` : formatCount(weight, "job");
            const held = `${formatCount(unfinished.length)} of ${formatCount(jobs.length, "job")} unfinished`;
            return (
              <li key={phase}>
                <b>Phase {formatCount(phase)}</b>
                <span>T = {run.amount(run.recording.phases.estimate[phase] ?? 0)}</span>
                <span class="figure">
                  {isFilling && `shelving ${whole}: ${formatNumber(shelved)} so far`}
                  {!isFilling &&
                    (jobs.length === 0 ? "nothing was queued" : areWeighted ? `${held}, ${whole}` : held)}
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
