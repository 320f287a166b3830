import { printable } from "../../../base/printable.ts";
import { countUpTo } from "../../../base/search.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import { rowsOf, viewOf } from "../views/registry.ts";
import type { Surface } from "./canvas.tsx";
import { paletteOf } from "./palette.ts";
import { clipped, strokeWithHalo, timeToX } from "./plot-area.ts";
import { type Rows, TOP_ROW_HEIGHT } from "./rows.ts";
import { paintShades } from "./shades.ts";

/** Half the width of a rejection's mark. */
const CROSS = 2.5;

/** Returns whether it had to summarise. */
export function paintGantt(surface: Surface, run: OpenRun): boolean {
  const { gantt, shades = [] } = viewOf(run);
  const rows = rowsOf(run, surface.height);
  let isSummarised = false;
  clipped(surface, () => {
    isSummarised = gantt.paint(surface, run, rows, paletteOf(run));
    paintShades(surface, run, shades, (machines) => Math.max(rows.topOf(machines), TOP_ROW_HEIGHT));
    paintRejections(surface, run, rows);
  });
  return isSummarised;
}

/** Draws each rejection as a cross, labelled where there is room, or as a dash when there are too many to tell apart. */
function paintRejections({ context, width }: Surface, { recording, times }: OpenRun, rows: Rows): void {
  const x = timeToX(times, width);
  const { time, job } = recording.schedule.rejections;
  const [first, beyond] = [
    countUpTo(time, times.shown.value.from - 1),
    countUpTo(time, times.shown.value.to),
  ];
  const isCrowded = beyond - first > width / 3;
  const marks = new Path2D();
  /** Maps each mark's y and then its x to its job, or to undefined where several jobs share the mark. */
  const levels = new Map<number, Map<number, number | undefined>>();
  for (let i = first; i < beyond; i++) {
    const machine = recording.rowOf(job[i]!);
    if (machine !== undefined && rows.margin > 0 && !rows.has(machine)) continue;
    const [left, middle] = [Math.round(x(time[i]!)), Math.round(rows.marksOf(machine))];
    const places = levels.get(middle) ?? new Map();
    levels.set(middle, places.set(left, places.has(left) ? undefined : job[i]));
  }
  context.fillStyle = colour("rejected");
  context.textAlign = "left";
  for (const [middle, places] of levels) {
    const lefts = [...places.keys()];
    for (const [i, left] of lefts.entries()) {
      for (const lean of isCrowded ? [0] : [CROSS, -CROSS]) {
        marks.moveTo(left + 0.5 - lean, middle - CROSS);
        marks.lineTo(left + 0.5 + lean, middle + CROSS);
      }
      const id = recording.jobs.id[places.get(left) ?? -1];
      const isAlone = id !== undefined && left - (lefts[i - 1] ?? -Infinity) > 4 * CROSS;
      if (!isAlone || isCrowded || (middle > TOP_ROW_HEIGHT && rows.margin < 10)) continue;
      const name = `job ${printable(id)}`;
      if (left + context.measureText(name).width + 20 < (lefts[i + 1] ?? width))
        context.fillText(name, left + 9, middle + 0.5);
    }
  }
  if (isCrowded) {
    context.strokeStyle = colour("rejected");
    context.stroke(marks);
  } else strokeWithHalo({ context }, marks, "rejected");
}
