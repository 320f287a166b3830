import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type ChartName, chartsOf } from "../../../../machines/charts.ts";
import { serversOf } from "../../../../machines/setup.ts";
import { THRESHOLD_CHARTS, type ThresholdChartName } from "../../../../machines/threshold-charts.ts";
import { chartKey } from "../../../analysis/state/state.ts";
import { formatCount } from "../../../base/format.ts";
import { chartGraph, chartTitle } from "../../../render/chart/graph.ts";
import { layOut } from "../../../render/chart/layout.ts";
import { CHART_STYLE, chartParts } from "../../../render/chart/svg.ts";
import { whySwitched } from "../../../replay/explain/why-rejected.ts";
import { Card, focusCursor } from "../parts.tsx";
import { useRovingTabindex } from "../roving-tabindex.ts";
import type { OpenRun } from "../state/open-run.ts";
import { useGestures } from "../timeline/pointer.ts";
import { MachineStepper } from "./machine.tsx";

const CARDS: Readonly<Record<ChartName, { name: string; title: string; isOnEachServer?: boolean }>> = {
  phases: { name: "phase-chart", title: "Phase chart" },
  codel: { name: "codel-chart", title: THRESHOLD_CHARTS.codel.title, isOnEachServer: true },
  throttle: { name: "throttle-chart", title: THRESHOLD_CHARTS.throttle.title },
};

/** Whichever state charts the run has, each as it stands at the cursor. */
export function StateCharts({ run }: { run: OpenRun }): JSX.Element | null {
  const charts = chartsOf(run.recording.setup).map((chart) => (
    <StateChart key={chart} run={run} chart={chart} />
  ));
  return charts.length > 0 ? <div class="state-charts">{charts}</div> : null;
}

function StateChart({ run, chart }: { run: OpenRun; chart: ChartName }): JSX.Element {
  const { player, recording } = run;
  const { name, title, isOnEachServer } = CARDS[chart];
  const layout = useMemo(() => layOut(chartGraph(chart)), [chart]);
  const machine = isOnEachServer ? run.machine.value : undefined;
  const isOneOfMany = isOnEachServer && serversOf(recording.setup).machines > 1;
  const history = recording.chart(chart, machine);
  const seq = player.seq.value;
  const state = history.stateAt(seq) ?? layout.states.find(({ initial }) => initial)!.id;
  const marks = { state, trail: history.trailTo(seq), fired: history.firedBy(seq) };

  function goToUse(target: EventTarget | null): void {
    const key = (target as Element).closest("[data-edge]")?.getAttribute("data-edge");
    const use = key ? history.nextUse(key, seq) : undefined;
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
    <Card
      name={`state-chart ${name}`}
      title={isOneOfMany ? `${title} on server ${machine}` : title}
      about="Choose an arrow to go to its next use."
      tools={isOneOfMany && <MachineStepper run={run} />}
    >
      <style>{CHART_STYLE}</style>
      <section
        aria-label={chartTitle(chart)}
        ref={useRovingTabindex({ items: "[data-edge]" })}
        {...gestures}
        onMouseDown={(event) => event.preventDefault()}
        onKeyDown={onKey}
      >
        <svg class="chart" viewBox={`0 0 ${layout.width} ${layout.height}`} role="none">
          {chartParts(layout, marks).map((part, i) => (
            <g key={i} dangerouslySetInnerHTML={{ __html: part }} />
          ))}
        </svg>
      </section>
      {chart !== "phases" && <LastSwitch run={run} chart={chart} machine={machine} />}
    </Card>
  );
}

/** Why a threshold chart is in its state, and how many of the servers' charts have tripped. */
function LastSwitch({
  run,
  chart,
  machine,
}: {
  run: OpenRun;
  chart: ThresholdChartName;
  machine?: number;
}): JSX.Element {
  const { switches, setup } = run.player.moment.value.state;
  const last = switches.get(chartKey({ chart, machine }));
  const tripped = THRESHOLD_CHARTS[chart].states[1].name;
  const count = [...switches.values()].filter(
    (other) => other.chart === chart && other.to === tripped,
  ).length;
  const servers = machine === undefined ? 1 : serversOf(setup).machines;
  return (
    <p class="hint">
      {last
        ? `It moved at ${run.clockAt(last.time)}, since ${whySwitched(last, run.ruler)}.`
        : "It has not moved yet."}
      {servers > 1 &&
        ` Of ${formatCount(servers, "server")}, ${formatCount(count)} ${count === 1 ? "is" : "are"} ${tripped}.`}
    </p>
  );
}
