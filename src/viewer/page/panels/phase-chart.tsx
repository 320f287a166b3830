import type { JSX } from "preact";
import { chartGraph } from "../../../render/chart/graph.ts";
import { layOut } from "../../../render/chart/layout.ts";
import { CHART_STYLE, CHART_TITLE, chartParts } from "../../../render/chart/svg.ts";
import { Card } from "../parts.tsx";
import { useRovingTabindex } from "../roving-tabindex.ts";
import type { OpenRun } from "../state/open-run.ts";

const CHART_LAYOUT = layOut(chartGraph());

export function PhaseChart({ run: { player, recording } }: { run: OpenRun }): JSX.Element {
  const { phases } = recording;
  const { chart, seq } = player.moment.value.state;
  const marks = { state: chart!, trail: phases.trailTo(seq), fired: phases.firedBy(seq) };

  function goToFiring({ target }: Event): void {
    const key = (target as Element).closest("[data-edge]")?.getAttribute("data-edge") ?? "";
    const firings = phases.firings.get(key);
    if (firings) player.goTo(firings.find((firing) => firing > seq) ?? firings[0]!);
  }
  function onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.stopPropagation();
    goToFiring(event);
  }

  return (
    <Card name="phase-chart" title="Phase chart" about="Choose an arrow to go to its next use.">
      <style>{CHART_STYLE}</style>
      <section
        aria-label={CHART_TITLE}
        ref={useRovingTabindex({ items: "[data-edge]" })}
        onPointerDown={goToFiring}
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
