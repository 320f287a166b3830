import { type Signal, useSignal } from "@preact/signals";
import type { JSX, TargetedPointerEvent } from "preact";
import { useCallback, useRef } from "preact/hooks";
import { printable } from "../../../base/printable.ts";
import { outcomeInWords } from "../panels/job.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { viewOf } from "../views/registry.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { paintGantt } from "./gantt.ts";
import { paintSelection, pick } from "./gantt-selection.ts";
import { GUTTER } from "./plot-area.ts";
import { DRAG_THRESHOLD, tickUnder } from "./pointer.ts";
import { TOP_ROW_HEIGHT } from "./rows.ts";

type Pointer = TargetedPointerEvent<HTMLDivElement>;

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
  const press = useRef<{ x: number; y: number; isDrag: boolean; anchor?: number } | undefined>(undefined);
  const paintChart = useCallback(
    (surface: Surface) => {
      isSummarised.value = paintGantt(surface, run);
    },
    [run],
  );
  const paintOverlay = useCallback((surface: Surface) => paintSelection(surface, run), [run]);

  function under({ currentTarget, clientX, clientY }: Pointer): ReturnType<typeof pick> {
    const box = currentTarget.getBoundingClientRect();
    return pick(run, clientX - box.left, clientY - box.top, box);
  }

  function onMove(event: Pointer): void {
    const { clientX: x, clientY: y, currentTarget } = event;
    const last = press.current;
    const job = last ? undefined : under(event).job;
    const { left, top, width } = currentTarget.getBoundingClientRect();
    hover.value =
      job === undefined
        ? undefined
        : { job, x: Math.min(x - left + 12, width - TOOLTIP_WIDTH), y: y - top + 16 };
    if (!last || (!last.isDrag && Math.hypot(x - last.x, y - last.y) < DRAG_THRESHOLD)) return;
    press.current = { ...last, x, y, isDrag: true };
    if (last.anchor !== undefined) run.selectRange({ from: last.anchor, to: tickUnder(run, event) });
    else {
      run.times.pan((last.x - x) / (currentTarget.clientWidth - GUTTER));
      if (!run.rows.isWhole) run.rows.pan((last.y - y) / (currentTarget.clientHeight - TOP_ROW_HEIGHT));
    }
  }

  function onRelease(event: Pointer): void {
    if (press.current?.isDrag === false) {
      const { machine, job } = under(event);
      if (job !== undefined) run.openJob(job);
      else if (machine !== undefined) run.machine.value = machine;
    }
    press.current = undefined;
  }

  return (
    <div
      class="plot-area gantt"
      style={{ "--rows": run.recording.setup.machines }}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        onTouch?.();
        // With everything in view there is nothing to pan to.
        const marks = event.shiftKey || (run.times.isWhole && run.rows.isWhole);
        const anchor = marks ? tickUnder(run, event) : undefined;
        press.current = { x: event.clientX, y: event.clientY, isDrag: false, anchor };
      }}
      onPointerMove={onMove}
      onPointerUp={onRelease}
      onPointerLeave={() => {
        press.current = hover.value = undefined;
      }}
    >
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
      <b>Job {printable(id)}</b>
      <span>
        {viewOf(run).describeSize(run, job)}
        {weight !== 1 && `, weight ${weight}`}
      </span>
      <span>{outcomeInWords(run, job)}</span>
    </div>
  );
}
