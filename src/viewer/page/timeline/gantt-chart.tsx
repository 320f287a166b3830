import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useCallback } from "preact/hooks";
import { printable } from "../../../base/printable.ts";
import { outcomeInWords } from "../panels/job-outcome.ts";
import type { OpenRun } from "../state/open-run.ts";
import { viewOf } from "../views/registry.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { paintGantt } from "./gantt.ts";
import { paintSelection, pick } from "./gantt-selection.ts";
import { GUTTER } from "./plot-area.ts";
import { type Point, tickUnder, useGestures } from "./pointer.ts";
import { TOP_ROW_HEIGHT } from "./rows.ts";

interface Hover {
  readonly job: number;
  readonly x: number;
  readonly y: number;
}

const TOOLTIP_WIDTH = 250;

/** `onTouch` is called before a click or a drag takes effect. */
export function GanttChart(props: {
  run: OpenRun;
  isSummarised: Signal<boolean>;
  onTouch?: () => void;
}): JSX.Element {
  const { run, isSummarised, onTouch } = props;
  const hover = useSignal<Hover | undefined>(undefined);
  const paintChart = useCallback(
    (surface: Surface) => {
      isSummarised.value = paintGantt(surface, run);
    },
    [run],
  );
  const paintOverlay = useCallback((surface: Surface) => paintSelection(surface, run), [run]);

  function under({ currentTarget, clientX, clientY }: Point): ReturnType<typeof pick> {
    const box = currentTarget.getBoundingClientRect();
    return pick(run, clientX - box.left, clientY - box.top, box);
  }

  const gestures = useGestures({
    onHover(at) {
      const job = at && under(at).job;
      if (!at || job === undefined) hover.value = undefined;
      else {
        const { left, top, width } = at.currentTarget.getBoundingClientRect();
        hover.value = {
          job,
          x: Math.min(at.clientX - left + 12, width - TOOLTIP_WIDTH),
          y: at.clientY - top + 16,
        };
      }
    },
    onClick(at) {
      onTouch?.();
      const { machine, job } = under(at);
      if (job !== undefined) run.openJob(job);
      else if (machine !== undefined) run.machine.value = machine;
    },
    onDrag(at, { start, last }) {
      onTouch?.();
      if (start.shiftKey || !run.isZoomed.value) {
        run.selectRange({ from: tickUnder(run, start), to: tickUnder(run, at) });
        return;
      }
      const { clientWidth, clientHeight } = at.currentTarget;
      run.times.pan((last.clientX - at.clientX) / (clientWidth - GUTTER));
      if (!run.rows.isWhole) run.rows.pan((last.clientY - at.clientY) / (clientHeight - TOP_ROW_HEIGHT));
    },
  });

  return (
    <div class="plot-area gantt" style={{ "--rows": run.recording.schedule.work.length }} {...gestures}>
      <Canvas paint={paintChart} label="Gantt chart. The table of jobs lists what it shows." />
      <Canvas paint={paintOverlay} label="The chosen machine and job" />
      <Tooltip run={run} hover={hover} />
    </div>
  );
}

function Tooltip({ run, hover }: { run: OpenRun; hover: Signal<Hover | undefined> }): JSX.Element | null {
  const { jobs } = run.recording;
  if (!hover.value || hover.value.job >= jobs.count) return null;
  const { job, x, y } = hover.value;
  const [id, weight] = [jobs.id[job]!, jobs.weight[job]!];
  return (
    <div class="tooltip" style={{ left: `${x}px`, top: `${y}px`, maxWidth: `${TOOLTIP_WIDTH}px` }}>
      <b>
        {run.recording.setup.clients
          ? `Request ${printable(id)}, attempt ${jobs.attempt[job]}`
          : `Job ${printable(id)}`}
      </b>
      <span>
        {viewOf(run).describeSize(run, job)}
        {weight !== 1 && `, weight ${weight}`}
      </span>
      <span>{outcomeInWords(run, job)}</span>
    </div>
  );
}
