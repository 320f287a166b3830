import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX, TargetedWheelEvent } from "preact";
import { useCallback } from "preact/hooks";
import { hasPhases } from "../../../../machines/setup.ts";
import { backlogTicks } from "../../../analysis/queues.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { Card, IconButton, Key, Segments } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { GanttChart } from "./gantt-chart.tsx";
import { paletteOf } from "./palette.ts";
import { GUTTER } from "./plot-area.ts";
import { scrubbing } from "./scrubbing.ts";
import { paintAxis, paintBacklog, paintEstimate, paintRejectedShare, targetOf } from "./tracks.ts";

/** Past this many machines the rows are too thin to read, and can be zoomed. */
const ROOMY_MACHINES = 12;

export function Timeline({ run }: { run: OpenRun }): JSX.Element {
  const isSummarised = useSignal(false);
  const target = targetOf(run);
  const tools = (
    <>
      <span class="hint">Drag a graph to scrub, the machines to pan. Ctrl + scroll zooms.</span>
      <IconButton icon="minus" label="Zoom out (−)" onClick={() => run.zoom(2)} />
      <IconButton icon="plus" label="Zoom in (+)" onClick={() => run.zoom(0.5)} />
      <IconButton icon="fit" label="Show the whole run (0)" onClick={() => run.showAll()} />
    </>
  );
  return (
    <Card name="timeline" title="Timeline" tools={tools}>
      <div class="tracks" onWheel={(event) => onWheel(run, event)}>
        {run.recording.phases.estimate.length > 0 && (
          <Track run={run} name="Estimate T" reading={estimateAt} paint={paintEstimate} size="tall">
            <span>log scale</span>
            <Key ink="good">good phase: T rose or stayed</Key>
            <Key ink="bad">bad phase: T fell</Key>
          </Track>
        )}
        <Track run={run} name="Backlog" reading={backlogAt} paint={paintBacklog} />
        <Track run={run} name="Rejected so far" reading={shareAt} paint={paintRejectedShare}>
          {target && <Key shape="dashes">{`${target.name} = ${formatShare(target.share)}`}</Key>}
        </Track>
        <GanttHeading run={run} isSummarised={isSummarised.value} />
        <GanttChart run={run} isSummarised={isSummarised} />
        <Track run={run} name="Time" paint={paintAxis} size="axis" />
        <CursorLine run={run} />
      </div>
    </Card>
  );
}

function onWheel({ times, rows }: OpenRun, event: TargetedWheelEvent<HTMLDivElement>): void {
  const box = event.currentTarget.querySelector(".gantt")!.getBoundingClientRect();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const factor = Math.exp(Math.min(Math.max(event.deltaY * pixels * 0.01, -0.4), 0.4));
  const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
  if (event.ctrlKey || event.metaKey) {
    times.scale(factor, times.at(Math.max(0, event.clientX - box.left - GUTTER) / (box.width - GUTTER)));
  } else if (event.altKey) rows.scale(factor, rows.at(Math.max(0, event.clientY - box.top) / box.height));
  else if (Math.abs(sideways) >= Math.abs(event.deltaY)) times.pan((sideways * pixels) / box.width);
  else return;
  event.preventDefault();
}

function estimateAt(run: OpenRun): string {
  const { phase } = run.player.moment.value.state;
  return phase ? run.amount(phase.start.estimate) : "not set";
}

function backlogAt(run: OpenRun): string {
  const { state, tick } = run.player.moment.value;
  const held = state.machines.reduce((sum, { real }) => sum + real.jobs.size, 0);
  const ticks = state.machines.reduce((sum, { real }) => sum + backlogTicks(real, tick), 0);
  const work = `${run.duration(ticks)}${state.setup.unit ? "" : " time units"}`;
  return held === 0 ? "none" : `${work} of work in ${formatCount(held, "job")}`;
}

function shareAt(run: OpenRun): string {
  const { rejected, rejectedWeight, arrivedWeight } = run.player.moment.value.state.totals;
  return rejected === 0
    ? "none"
    : `${formatShare(rejectedWeight / arrivedWeight || 0)} of weight, ${formatCount(rejected, "job")}`;
}

interface TrackProps {
  readonly run: OpenRun;
  readonly name: string;
  /** Its value at the cursor. A track without one has no heading. */
  readonly reading?: (run: OpenRun) => string;
  readonly paint: (surface: Surface, run: OpenRun) => void;
  readonly size?: "tall" | "axis";
  readonly children?: ComponentChildren;
}

function Track({ run, name, reading, paint, size, children }: TrackProps): JSX.Element {
  const paintRun = useCallback((surface: Surface) => paint(surface, run), [run, paint]);
  return (
    <>
      {reading && (
        <div class="track-heading">
          <h3>{name}</h3>
          <Reading run={run} reading={reading} />
          <div class="keys">{children}</div>
        </div>
      )}
      <div
        class={`plot-area ${size ?? ""}`}
        {...scrubbing(GUTTER, (share) => run.player.seekTime(run.times.at(share)))}
      >
        <Canvas paint={paintRun} label={`${name}, over the run`} />
      </div>
    </>
  );
}

/** A component of its own, so that nothing else is drawn again when the cursor moves. */
function Reading({ run, reading }: { run: OpenRun; reading: (run: OpenRun) => string }): JSX.Element {
  return <span class="reading">{reading(run)}</span>;
}

function GanttHeading({ run, isSummarised }: { run: OpenRun; isSummarised: boolean }): JSX.Element {
  const { setup } = run.recording;
  // Fewer rows have room to name their plans, and more have no room to draw them.
  const hasUnnamedPlans =
    setup.policy.name === "b" && run.rows.length > 4 && run.rows.length <= ROOMY_MACHINES;
  const zoomRows = (factor: number): void => {
    run.rows.reveal(run.machine.value + 0.5);
    run.rows.scale(factor, run.machine.value + 0.5);
  };
  return (
    <div class="track-heading gantt-heading">
      <h3>Machines</h3>
      {setup.machines > ROOMY_MACHINES && (
        <span class="tools">
          <IconButton icon="minus" label="Show more machines (Alt + scroll)" onClick={() => zoomRows(3)} />
          <IconButton
            icon="plus"
            label="Show fewer machines (Alt + scroll)"
            onClick={() => zoomRows(1 / 3)}
          />
        </span>
      )}
      <Segments
        label="Colour by"
        value={run.colouring}
        options={{ class: hasPhases(setup.policy) ? "Class" : "Size", outcome: "Outcome" }}
      />
      <div class="keys own">
        {paletteOf(run).swatches.map(({ ink, label }) => (
          <Key key={ink} ink={ink}>
            {label}
          </Key>
        ))}
      </div>
      <div class="keys">
        {isSummarised ? (
          <span title="Each pixel has the colour that held it longest, and is as strong as it was busy.">
            summarised
          </span>
        ) : (
          <Key shape="corner">preempted</Key>
        )}
        {hasUnnamedPlans && <span>thin lane: plan</span>}
        {setup.outages.length > 0 && <Key shape="hatch">down</Key>}
        {run.summary.jobs.rejected > 0 && <Key shape="cross">rejected</Key>}
      </div>
    </div>
  );
}

function CursorLine({ run }: { run: OpenRun }): JSX.Element {
  const share = run.times.shareOf(Math.max(run.player.cursor.value.tick, run.times.whole.from));
  return (
    <div class="cursor-lane">{share >= 0 && share <= 1 && <i style={{ left: `${100 * share}%` }} />}</div>
  );
}
