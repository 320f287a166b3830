import { printable } from "../../../base/printable.ts";
import { countUpTo } from "../../../base/search.ts";
import type { Lane } from "../../model/schedule.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import { paintBlocks } from "./gantt-blocks.ts";
import { GanttSummary } from "./gantt-summary.ts";
import { type Palette, paletteOf } from "./palette.ts";
import { clipped, colourOn, GUTTER, labelBox, strokeWithHalo, timeToX } from "./plot-area.ts";
import { DOOR_HEIGHT, Rows, type Strip } from "./rows.ts";

/** Half the width of a rejection's mark. */
const CROSS = 2.5;

/** Whether there is room to draw each stretch of work by itself. */
function hasRoom({ recording, times }: OpenRun, rows: Rows, width: number): boolean {
  if (rows.pitch < 3) return false;
  const { from, to } = times.shown.value;
  let stretches = 0;
  for (let machine = rows.first; rows.has(machine); machine++) {
    const [first, beyond] = recording.schedule.work[machine]!.within(from, to);
    stretches += beyond - first;
  }
  return stretches <= Math.min((rows.count * width) / 3, 12_000);
}

/** Returns whether it had to summarise. */
export function paintGantt(surface: Surface, run: OpenRun): boolean {
  const rows = new Rows(run, surface.height);
  const paintWork = run.recording.isBatch ? paintBlocks : paintMachines;
  let isSummarised = false;
  clipped(surface, () => {
    isSummarised = paintWork(surface, run, rows, paletteOf(run));
    paintRejections(surface, run, rows);
  });
  return isSummarised;
}

function paintMachines(surface: Surface, run: OpenRun, rows: Rows, palette: Palette): boolean {
  const { pen, width } = surface;
  const { work, plan } = run.recording.schedule;
  const summary = hasRoom(run, rows, width) ? undefined : new GanttSummary(surface, run, rows, palette);
  const paintLanes = (lanes: readonly Lane[], strip: Strip): void =>
    summary ? summary.paintLanes(lanes, strip) : paintStretches(surface, run, rows, palette, lanes, strip);
  pen.fillStyle = colour("inset");
  for (let machine = rows.first; rows.has(machine) && rows.pitch >= 5; machine++) {
    pen.fillRect(GUTTER, rows.topOf(machine) + rows.work.offset, width, rows.work.height);
  }
  paintLanes(work, rows.work);
  pen.globalAlpha = 0.75;
  if (rows.plan) paintLanes(plan, rows.plan);
  pen.globalAlpha = 1;
  if (rows.pitch >= 3) paintOutages(surface, run, rows);
  return summary !== undefined;
}

function paintStretches(
  surface: Surface,
  { recording: { jobs, schedule }, times }: OpenRun,
  rows: Rows,
  palette: Palette,
  lanes: readonly Lane[],
  { offset, height }: Strip,
): void {
  const { pen } = surface;
  const x = timeToX(times, surface.width);
  const { from, to } = times.shown.value;
  for (let machine = rows.first; rows.has(machine); machine++) {
    const lane = lanes[machine]!;
    const top = rows.topOf(machine) + offset;
    const [first, beyond] = lane.within(from, to);
    for (let i = first; i < beyond; i++) {
      const [job, left, right] = [lane.job[i]!, x(lane.start[i]!), x(lane.end[i]!)];
      const width = right - left > 4 ? right - left - 1 : right - left;
      const { ink } = palette.swatches[palette.indexOf(job)]!;
      pen.fillStyle = colour(ink);
      pen.fillRect(left, top, width, height);
      if (lanes !== schedule.work || height < 7 || width < 5) continue;

      if (jobs.end[job]! > lane.end[i]!) {
        const size = Math.min(width - 2, height / 2, 7);
        pen.fillStyle = colourOn(ink);
        pen.fill(new Path2D(`M${left + width - 1} ${top + 1}v${size}l${-size} ${-size}z`));
      }
      labelBox(surface, { left, top, width, height }, jobs.id[job]!, ink);
    }
  }
}

function paintOutages({ pen, width }: Surface, { recording, times }: OpenRun, rows: Rows): void {
  const x = timeToX(times, width);
  const { from, to } = times.shown.value;
  const tile = new OffscreenCanvas(6, 6).getContext("2d")!;
  tile.fillStyle = colour("card");
  tile.fillRect(0, 0, 6, 6);
  tile.strokeStyle = colour("down");
  tile.lineWidth = 1.6;
  tile.stroke(new Path2D("M-1 7l8-8M-1 1l2-2M5 7l2-2"));
  pen.fillStyle = pen.createPattern(tile.canvas, "repeat")!;
  for (let machine = rows.first; rows.has(machine); machine++) {
    const lane = recording.schedule.downtime[machine]!;
    const [first, beyond] = lane.within(from, to);
    for (let i = first; i < beyond; i++) {
      const [left, right] = [x(lane.start[i]!), x(lane.end[i]!)];
      if (right - left >= 0.5)
        pen.fillRect(left, rows.topOf(machine) + rows.work.offset, right - left, rows.work.height);
    }
  }
}

/** Crosses, named where there is room. When there are too many to be told apart, dashes. */
function paintRejections({ pen, width }: Surface, { recording, times }: OpenRun, rows: Rows): void {
  const x = timeToX(times, width);
  const { time, job } = recording.schedule.rejections;
  const [first, beyond] = [
    countUpTo(time, times.shown.value.from - 1),
    countUpTo(time, times.shown.value.to),
  ];
  const isCrowded = beyond - first > width / 3;
  const marks = new Path2D();
  /** By level, the places that have a mark, each with its job or, if it has several, none. */
  const levels = new Map<number, Map<number, number | undefined>>();
  for (let i = first; i < beyond; i++) {
    const machine = recording.jobs.machine[job[i]!];
    if (machine !== undefined && rows.margin > 0 && !rows.has(machine)) continue;
    const [left, middle] = [Math.round(x(time[i]!)), Math.round(rows.marksOf(machine))];
    const places = levels.get(middle) ?? new Map();
    levels.set(middle, places.set(left, places.has(left) ? undefined : job[i]));
  }
  pen.fillStyle = colour("rejected");
  pen.textAlign = "left";
  for (const [middle, places] of levels) {
    const lefts = [...places.keys()];
    for (const [i, left] of lefts.entries()) {
      for (const lean of isCrowded ? [0] : [CROSS, -CROSS]) {
        marks.moveTo(left + 0.5 - lean, middle - CROSS);
        marks.lineTo(left + 0.5 + lean, middle + CROSS);
      }
      const id = recording.jobs.id[places.get(left) ?? -1];
      const isAlone = id !== undefined && left - (lefts[i - 1] ?? -Infinity) > 4 * CROSS;
      if (!isAlone || isCrowded || (middle > DOOR_HEIGHT && rows.margin < 10)) continue;
      const name = `job ${printable(id)}`;
      if (left + pen.measureText(name).width + 20 < (lefts[i + 1] ?? width))
        pen.fillText(name, left + 9, middle + 0.5);
    }
  }
  if (isCrowded) {
    pen.strokeStyle = colour("rejected");
    pen.stroke(marks);
  } else strokeWithHalo({ pen }, marks, "rejected");
}
