import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { hasPhases, placesOf } from "../../../../machines/setup.ts";
import { IconButton, Key, SegmentedControl } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import type { Pair } from "../state/pair.ts";
import { viewOf } from "../views/registry.ts";
import { GanttChart } from "./gantt-chart.tsx";
import { paletteOf } from "./palette.ts";

/** Past this many machines the rows are too thin to read, and can be zoomed. */
const ROOMY_MACHINES = 12;

/** A run's Gantt chart, under its heading and legend. */
export function GanttTrack({ run, pair }: { run: OpenRun; pair?: Pair }): JSX.Element {
  const isSummarised = useSignal(false);
  const { setup } = run.recording;
  const { machineTitle } = run;
  const { gantt } = viewOf(run);
  const side = pair?.runs[1] === run ? 1 : 0;
  const noun = `${machineTitle.toLowerCase()}s`;
  // The legend explains the plan's lane only when the rows are tall enough to draw it but not to label it.
  const hasUnnamedPlans =
    setup.policy.name === "b" && run.rows.length > 2 && run.rows.length <= ROOMY_MACHINES;
  const zoomRows = (factor: number): void => {
    run.rows.reveal(run.firstRowOf(run.machine.value) + 0.5);
    run.rows.scale(factor, run.firstRowOf(run.machine.value) + 0.5);
  };
  return (
    <>
      <div class="track-heading gantt-heading">
        <h3>{pair ? <Key colourName={`run-${side}`}>{pair.names[side]}</Key> : `${machineTitle}s`}</h3>
        {placesOf(setup) > ROOMY_MACHINES && (
          <span class="tools">
            <IconButton icon="minus" label={`Show more ${noun} (Alt + scroll)`} onClick={() => zoomRows(3)} />
            <IconButton
              icon="plus"
              label={`Show fewer ${noun} (Alt + scroll)`}
              onClick={() => zoomRows(1 / 3)}
            />
          </span>
        )}
        <SegmentedControl
          label="Colour by"
          value={run.colouring.value}
          options={{ class: hasPhases(setup.policy) ? "Class" : "Size", wait: "Wait", outcome: "Outcome" }}
          onChoose={(colouring) => {
            run.colouring.value = colouring;
          }}
        />
        <div
          class="keys own"
          title={hasPhases(setup.policy) ? "A class is a band of size per weight." : undefined}
        >
          {paletteOf(run).swatches.map(({ colourName, label }) => (
            <Key key={colourName} colourName={colourName}>
              {label}
            </Key>
          ))}
        </div>
        <div class="keys">
          {isSummarised.value && (
            <span title="Each pixel has the colour that held it longest, and is as strong as it was busy.">
              summarised
            </span>
          )}
          {!isSummarised.value && gantt.hasSeparateRows && !setup.slots && (
            <Key shape="corner">preempted</Key>
          )}
          {hasUnnamedPlans && <span>thin lane: plan</span>}
          {setup.added?.some(Boolean) && <Key shape="dashes">beyond the cluster</Key>}
          {viewOf(run).shades?.map(({ colourName, key }) => (
            <Key key={key} colourName={colourName}>
              {key}
            </Key>
          ))}
          {setup.outages.length > 0 && <Key shape="hatch">down</Key>}
          {run.summary.jobs.rejected > 0 && <Key shape="cross">rejected</Key>}
        </div>
      </div>
      <GanttChart run={run} isSummarised={isSummarised} onTouch={() => pair?.switchTo(side)} />
    </>
  );
}
