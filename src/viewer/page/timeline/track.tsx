import type { ComponentChildren, JSX } from "preact";
import { useCallback } from "preact/hooks";
import { Key } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import type { PanelProps } from "../views/view.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { type Graph, hasGraph } from "./graphs.ts";
import { paintEstimate, paintGraph } from "./paint-tracks.ts";
import { useRangeSelection } from "./pointer.ts";

function estimateAt(run: OpenRun): string {
  const { phase } = run.player.moment.value.state;
  return phase ? run.amount(phase.start.estimate) : "not set";
}

export function EstimateTrack({ run }: PanelProps): JSX.Element {
  const paint = useCallback((surface: Surface) => paintEstimate(surface, run), [run]);
  return (
    <TrackFrame
      run={run}
      name="Estimate T"
      readings={<Reading run={run} reading={estimateAt} />}
      paint={paint}
      isTall
    >
      <span class="spare">a guess at flow times, log scale</span>
      <Key colourName="good">good: T rose or stayed</Key>
      <Key colourName="bad">bad: T fell</Key>
    </TrackFrame>
  );
}

export function GraphTrack({ graph, run, pair }: PanelProps & { graph: Graph }): JSX.Element {
  const paint = useCallback((surface: Surface) => paintGraph(surface, graph, run, pair), [run, pair]);
  const readings = (pair?.runs ?? [run]).map(
    (own, side) =>
      hasGraph(own, graph) && (
        <Reading key={side} run={own} reading={graph.reading} colourName={pair && `run-${side}`} />
      ),
  );
  const mark = graph.mark?.(run);
  return (
    <TrackFrame run={run} name={graph.name} readings={readings} paint={paint} isTall={graph.isTall}>
      {!pair &&
        graph.lines.map(
          ({ colourName, key }) =>
            key && (
              <Key key={colourName} colourName={colourName}>
                {key(run)}
              </Key>
            ),
        )}
      {!pair && mark && <Key shape="dashes">{mark.key}</Key>}
    </TrackFrame>
  );
}

function TrackFrame(props: {
  run: OpenRun;
  name: string;
  readings: ComponentChildren;
  paint: (surface: Surface) => void;
  isTall?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="track" data-track={props.name}>
      <div class="track-heading graph-heading">
        <h3>{props.name}</h3>
        {props.readings}
        <div class="keys">{props.children}</div>
      </div>
      <div
        class={props.isTall ? "plot-area graph tall" : "plot-area graph"}
        {...useRangeSelection(props.run)}
      >
        <Canvas paint={props.paint} label={`${props.name}, over the run`} />
      </div>
    </div>
  );
}

/** A component of its own, so that nothing else is drawn again when the cursor moves. */
function Reading({
  run,
  reading,
  colourName,
}: {
  run: OpenRun;
  reading: (run: OpenRun) => string;
  colourName?: string;
}): JSX.Element {
  return (
    <span class="reading">
      {colourName ? <Key colourName={colourName}>{reading(run)}</Key> : reading(run)}
    </span>
  );
}
