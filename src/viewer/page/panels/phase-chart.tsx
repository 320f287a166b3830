import type { JSX } from "preact";
import { chartGraph, chartTitle } from "../../../render/chart/graph.ts";
import { layOut } from "../../../render/chart/layout.ts";
import { CHART_STYLE, chartParts } from "../../../render/chart/svg.ts";
import { Card, focusCursor } from "../parts.tsx";
import { useRovingTabindex } from "../roving-tabindex.ts";
import type { OpenRun } from "../state/open-run.ts";
import { useGestures } from "../timeline/pointer.ts";

const CHART_LAYOUT = layOut(chartGraph());

export function PhaseChart({ run: { player, recording } }: { run: OpenRun }): JSX.Element {
  const { phases } = recording;
  const { chart, seq } = player.moment.value.state;
  const marks = { state: chart!, trail: phases.trailTo(seq), fired: phases.firedBy(seq) };

  function goToUse(target: EventTarget | null): void {
    const key = (target as Element).closest("[data-edge]")?.getAttribute("data-edge");
    const use = key ? phases.nextUse(key, seq) : undefined;
    if (use !== undefined) player.goTo(use);
  }
  // A click event would be lost during playback, which replaces an arrow between the press and the release.
  const gestures = useGestures({
    onClick({ target }) {
      goToUse(target);
      focusCursor();
    },
  });
  function onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.stopPropagation();
    goToUse(event.target);
  }

  return (
    <Card name="phase-chart" title="Phase chart" about="Choose an arrow to go to its next use.">
      <style>{CHART_STYLE}</style>
      <section
        aria-label={chartTitle("phases")}
        ref={useRovingTabindex({ items: "[data-edge]" })}
        {...gestures}
        onMouseDown={(event) => event.preventDefault()}
        onKeyDown={onKey}
      >
        <svg class="chart" viewBox={`0 0 ${CHART_LAYOUT.width} ${CHART_LAYOUT.height}`} role="none">
          {chartParts(CHART_LAYOUT, marks).map((part, i) => (
            <g key={i} dangerouslySetInnerHTML={{ __html: part }} />
          ))}
        </svg>
      </section>
    </Card>
  );
}
