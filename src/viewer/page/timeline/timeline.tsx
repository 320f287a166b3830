import type { JSX, TargetedWheelEvent } from "preact";
import { useCallback } from "preact/hooks";
import { Card, IconButton } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { viewOf } from "../views/registry.ts";
import type { PanelProps } from "../views/view.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { GanttTrack } from "./gantt-track.tsx";
import { hasGraph } from "./graphs.ts";
import { Overlay } from "./overlay.tsx";
import { paintAxis } from "./paint-tracks.ts";
import { GUTTER } from "./plot-area.ts";
import { tickUnder, useSliding } from "./pointer.ts";
import { RangeBar } from "./range-bar.tsx";
import { EstimateTrack, GraphTrack } from "./track.tsx";

export function Timeline({ run, pair }: PanelProps): JSX.Element {
  const runs = pair?.runs ?? [run];
  // A graph that both runs have is drawn once, after those that only the first has.
  const graphs = runs
    .flatMap((own) => viewOf(own).graphs)
    .filter((graph, i, all) => all.lastIndexOf(graph) === i && runs.some((own) => hasGraph(own, graph)));
  const paintTimes = useCallback((surface: Surface) => paintAxis(surface, run), [run]);
  const axisGestures = useSliding((at) => run.player.seekTime(tickUnder(run, at)));
  const hint = run.isZoomed.value
    ? "Drag the chart to pan, or a graph to mark a range."
    : `Drag to mark a range.${matchMedia("(pointer: fine)").matches ? " Ctrl + scroll zooms." : ""}`;
  const tools = (
    <>
      <IconButton icon="minus" label="Zoom out (−)" onClick={() => run.zoom(2)} />
      <IconButton icon="plus" label="Zoom in (+)" onClick={() => run.zoom(0.5)} />
      <IconButton icon="fit" label="Show the whole run (0)" onClick={() => run.showAll()} />
    </>
  );
  return (
    <Card name="timeline" title="Timeline" about={hint} tools={tools}>
      <div class="tracks" onWheel={(event) => onWheel(run, event)}>
        {runs.map((own, side) => (
          <GanttTrack key={side} run={own} pair={pair} />
        ))}
        <div class="plot-area axis" {...axisGestures}>
          <Canvas paint={paintTimes} label="Time" />
        </div>
        {!pair && run.recording.phases.estimate.length > 0 && <EstimateTrack run={run} />}
        {graphs.map((graph) => (
          <GraphTrack key={graph.name} graph={graph} run={run} pair={pair} />
        ))}
        <Overlay run={run} pair={pair} />
      </div>
      <RangeBar run={run} pair={pair} />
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
