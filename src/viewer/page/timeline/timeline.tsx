import type { ComponentChildren, JSX, TargetedWheelEvent } from "preact";
import { useCallback } from "preact/hooks";
import { Card, IconButton, Key } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import type { Pair } from "../state/pair.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { GanttTrack } from "./gantt-track.tsx";
import { GRAPHS, type Graph } from "./graphs.ts";
import { Overlay } from "./overlay.tsx";
import { GUTTER } from "./plot-area.ts";
import { dragging, tickUnder, useMarking } from "./pointing.ts";
import { RangeBar } from "./range-bar.tsx";
import { paintAxis, paintEstimate, paintGraph } from "./tracks.ts";

interface Props {
  readonly run: OpenRun;
  readonly pair?: Pair;
}

export function Timeline({ run, pair }: Props): JSX.Element {
  const runs = pair?.runs ?? [run];
  const paintTimes = useCallback((surface: Surface) => paintAxis(surface, run), [run]);
  const tools = (
    <>
      <IconButton icon="minus" label="Zoom out (−)" onClick={() => run.zoom(2)} />
      <IconButton icon="plus" label="Zoom in (+)" onClick={() => run.zoom(0.5)} />
      <IconButton icon="fit" label="Show the whole run (0)" onClick={() => run.showAll()} />
    </>
  );
  return (
    <Card name="timeline" title="Timeline" about="Drag to mark a range. Ctrl + scroll zooms." tools={tools}>
      <div class="tracks" onWheel={(event) => onWheel(run, event)}>
        {runs.map((own, side) => (
          <GanttTrack key={side} run={own} pair={pair} />
        ))}
        <div class="plot-area axis" {...dragging((event) => run.player.seekTime(tickUnder(run, event)))}>
          <Canvas paint={paintTimes} label="Time" />
        </div>
        {!pair && run.recording.phases.estimate.length > 0 && <EstimateTrack run={run} />}
        {GRAPHS.filter((graph) => runs.some(graph.suits)).map((graph) => (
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

function estimateAt(run: OpenRun): string {
  const { phase } = run.player.moment.value.state;
  return phase ? run.amount(phase.start.estimate) : "not set";
}

function EstimateTrack({ run }: Props): JSX.Element {
  const paint = useCallback((surface: Surface) => paintEstimate(surface, run), [run]);
  return (
    <Track
      run={run}
      name="Estimate T"
      readings={<Reading run={run} reading={estimateAt} />}
      paint={paint}
      isTall
    >
      <span class="spare">a guess at flow times, log scale</span>
      <Key ink="good">good: T rose or stayed</Key>
      <Key ink="bad">bad: T fell</Key>
    </Track>
  );
}

function GraphTrack({ graph, run, pair }: Props & { graph: Graph }): JSX.Element {
  const paint = useCallback((surface: Surface) => paintGraph(surface, graph, run, pair), [run, pair]);
  const readings = (pair?.runs ?? [run]).map(
    (own, side) =>
      graph.suits(own) && (
        <Reading key={side} run={own} reading={graph.reading} ink={pair && `run-${side}`} />
      ),
  );
  const mark = graph.mark?.(run);
  return (
    <Track run={run} name={graph.name} readings={readings} paint={paint}>
      {!pair &&
        graph.lines(run).map(
          ({ ink, key }) =>
            key && (
              <Key key={key} ink={ink}>
                {key}
              </Key>
            ),
        )}
      {!pair && mark && <Key shape="dashes">{mark.key}</Key>}
    </Track>
  );
}

function Track(props: {
  run: OpenRun;
  name: string;
  readings: ComponentChildren;
  paint: (surface: Surface) => void;
  isTall?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <>
      <div class="track-heading graph-heading">
        <h3>{props.name}</h3>
        {props.readings}
        <div class="keys">{props.children}</div>
      </div>
      <div class={props.isTall ? "plot-area graph tall" : "plot-area graph"} {...useMarking(props.run)}>
        <Canvas paint={props.paint} label={`${props.name}, over the run`} />
      </div>
    </>
  );
}

/** A component of its own, so that nothing else is drawn again when the cursor moves. */
function Reading({
  run,
  reading,
  ink,
}: {
  run: OpenRun;
  reading: (run: OpenRun) => string;
  ink?: string;
}): JSX.Element {
  return <span class="reading">{ink ? <Key ink={ink}>{reading(run)}</Key> : reading(run)}</span>;
}
