import type { JSX, TargetedMouseEvent } from "preact";
import { chartGraph } from "../../../render/chart/graph.ts";
import { layOut } from "../../../render/chart/layout.ts";
import { chartSvg } from "../../../render/chart/svg.ts";
import { Card, Markup } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

const LAYOUT = layOut(chartGraph());

export function PhaseChart({ run: { player, recording } }: { run: OpenRun }): JSX.Element {
  const { phases } = recording;
  const { chart, seq } = player.moment.value.state;
  const marks = { state: chart!, trail: phases.trailTo(seq), fired: phases.firedBy(seq) };

  function goToFiring({ target }: TargetedMouseEvent<HTMLDivElement>): void {
    const key = (target as Element).closest("[data-edge]")?.getAttribute("data-edge") ?? "";
    const firings = phases.firings.get(key);
    if (firings) player.goTo(firings.find((firing) => firing > seq) ?? firings[0]!);
  }

  return (
    <Card
      name="phase-chart"
      title="Phase chart"
      about="Arrows count their firings. Click one to go to its next."
    >
      <Markup markup={chartSvg(LAYOUT, marks)} onPointerDown={goToFiring} />
    </Card>
  );
}
