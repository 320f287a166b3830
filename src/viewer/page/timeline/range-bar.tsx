import type { JSX } from "preact";
import { formatCount, formatNumber, formatShare } from "../../../base/format.ts";
import { rangeFigures } from "../../model/range.ts";
import { Definitions, IconButton, Key } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import type { Pair } from "../state/pair.ts";

function figuresOf(run: OpenRun): Record<string, string> {
  const range = run.range.value;
  if (!range) return {};
  const { arrived, rejected, rejectedWorkShare, utilisation, times } = rangeFigures(run.recording, range);
  return {
    Busy: formatShare(utilisation),
    Arrived: formatCount(arrived),
    ...(rejected > 0 && { Rejected: `${formatCount(rejected)}, ${formatShare(rejectedWorkShare)} of work` }),
    ...(times && {
      "Mean wait": run.amount(times.wait.mean),
      "Mean slowdown": formatNumber(times.slowdown.mean),
      "Mean flow": run.amount(times.flow.mean),
      "Longest flow": run.amount(times.flow.max),
    }),
  };
}

/** The figures of the range that the user has marked. */
export function RangeBar({ run, pair }: { run: OpenRun; pair?: Pair }): JSX.Element | null {
  const range = run.range.value;
  if (!range) return null;
  const { from, to } = range;
  return (
    <section class="range-bar" aria-label="The marked range">
      <header>
        <b>
          {run.ruler.moment(from)} to {run.ruler.moment(to)}
        </b>
        <span class="hint">
          {run.duration(to - from)} long. The figures are of the jobs that arrived in it.
        </span>
        <span class="tools">
          <button
            type="button"
            class="link"
            onClick={() => document.querySelector<HTMLElement>(".jobs h2")!.focus()}
          >
            Its jobs
          </button>
          <button type="button" class="link" onClick={() => run.times.show(from, to - from)}>
            Zoom to it
          </button>
          <IconButton icon="close" label="Clear the range (Esc)" onClick={() => run.selectRange(undefined)} />
        </span>
      </header>
      {(pair?.runs ?? [run]).map((own, side) => (
        <div key={side}>
          {pair && <Key colourName={`run-${side}`}>{pair.names[side]!}</Key>}
          <Definitions of={figuresOf(own)} />
        </div>
      ))}
    </section>
  );
}
