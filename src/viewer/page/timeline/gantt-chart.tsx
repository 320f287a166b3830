import { type Signal, useSignal } from "@preact/signals";
import type { JSX, TargetedPointerEvent } from "preact";
import { useCallback, useRef } from "preact/hooks";
import type { JobArrived } from "../../../../machines/events.ts";
import { printable } from "../../../base/printable.ts";
import { outcomeInWords } from "../panels/job.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Canvas, type Surface } from "./canvas.tsx";
import { paintGantt } from "./gantt.ts";
import { paintSelection, pick } from "./gantt-selection.ts";
import { GUTTER } from "./plot-area.ts";
import { DOOR_HEIGHT } from "./rows.ts";

type Pointer = TargetedPointerEvent<HTMLDivElement>;

interface Hover {
  readonly job: number;
  readonly x: number;
  readonly y: number;
}

/** A press that moves less than this many pixels is a click. */
const SLACK = 4;

export function GanttChart({
  run,
  isSummarised,
}: {
  run: OpenRun;
  isSummarised: Signal<boolean>;
}): JSX.Element {
  const hover = useSignal<Hover | undefined>(undefined);
  const press = useRef<{ x: number; y: number; isDrag: boolean } | undefined>(undefined);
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
    hover.value = job === undefined ? undefined : { job, x, y };
    if (!last || (!last.isDrag && Math.hypot(x - last.x, y - last.y) < SLACK)) return;
    run.times.pan((last.x - x) / (currentTarget.clientWidth - GUTTER));
    if (!run.rows.isWhole) run.rows.pan((last.y - y) / (currentTarget.clientHeight - DOOR_HEIGHT));
    press.current = { x, y, isDrag: true };
  }

  function onRelease(event: Pointer): void {
    if (press.current?.isDrag === false) {
      const { machine, job } = under(event);
      if (job !== undefined) run.selectJob(job);
      else if (machine !== undefined) run.machine.value = machine;
    }
    press.current = undefined;
  }

  return (
    <div
      class="plot-area gantt"
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        press.current = { x: event.clientX, y: event.clientY, isDrag: false };
      }}
      onPointerMove={onMove}
      onPointerUp={onRelease}
      onPointerLeave={() => {
        press.current = hover.value = undefined;
      }}
    >
      <Canvas paint={paintChart} label="Gantt chart of the machines" />
      <Canvas paint={paintOverlay} label="The chosen machine and job" />
      <Tooltip run={run} hover={hover} />
    </div>
  );
}

function Tooltip({ run, hover }: { run: OpenRun; hover: Signal<Hover | undefined> }): JSX.Element | null {
  const { jobs, tape } = run.recording;
  const seq = hover.value && jobs.arrivalSeq[hover.value.job];
  if (!hover.value || seq === undefined) return null;
  const { job, x, y } = hover.value;
  const { id, size, weight } = tape.at(seq) as JobArrived;
  return (
    <div class="tooltip" style={{ left: `${Math.min(x + 12, innerWidth - 260)}px`, top: `${y + 16}px` }}>
      <b>Job {printable(id)}</b>
      <span>
        size {run.duration(size)}
        {weight !== 1 && `, weight ${weight}`}
      </span>
      <span>{outcomeInWords(run, job)}</span>
    </div>
  );
}
