import type { Lane } from "../../model/schedule.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import type { GanttRenderer } from "./gantt-renderer.ts";
import { GanttSummary } from "./gantt-summary.ts";
import type { Palette } from "./palette.ts";
import { colourOn, GUTTER, labelBox, timeToX } from "./plot-area.ts";
import type { Rows, Strip } from "./rows.ts";

/** Draws a lane for each machine or slot, which works on one job at a time. */
export const LANES: GanttRenderer = {
  hasSeparateRows: true,
  paint: paintMachines,
  boxesOf({ recording }, rows, job, x) {
    const machine = recording.rowOf(job);
    if (machine === undefined || !rows.has(machine)) return [];
    const lane = recording.schedule.work[machine]!;
    const { from, to } = recording.lifeOf(job);
    const height = Math.max(rows.work.height, 4);
    const boxes = [];
    for (let [i, beyond] = lane.within(from, to); i < beyond; i++) {
      if (lane.job[i] !== job) continue;
      const left = x(lane.start[i]!);
      boxes.push({ left, top: rows.middleOf(machine) - height / 2, width: x(lane.end[i]!) - left, height });
    }
    return boxes;
  },
  jobAt({ recording: { schedule } }, rows, { machine, tick, y }) {
    const isOnPlan = rows.plan && y - rows.topOf(machine) >= rows.plan.offset;
    const lane = (isOnPlan ? schedule.plan : schedule.work)[machine]!;
    const [first, beyond] = lane.within(tick, tick);
    return first < beyond ? lane.job[first] : undefined;
  },
};

/** Whether there is room to draw each segment of work separately. */
function hasRoom({ recording, times }: OpenRun, rows: Rows, width: number): boolean {
  if (rows.pitch < 3) return false;
  const { from, to } = times.shown.value;
  let segments = 0;
  for (let machine = rows.first; rows.has(machine); machine++) {
    const [first, beyond] = recording.schedule.work[machine]!.within(from, to);
    segments += beyond - first;
  }
  return segments <= Math.min((rows.count * width) / 3, 12_000);
}

function paintMachines(surface: Surface, run: OpenRun, rows: Rows, palette: Palette): boolean {
  const { context, width } = surface;
  const { work, plan } = run.recording.schedule;
  const summary = hasRoom(run, rows, width) ? undefined : new GanttSummary(surface, run, rows, palette);
  const paintLanes = (lanes: readonly Lane[], strip: Strip): void =>
    summary ? summary.paintLanes(lanes, strip) : paintSegments(surface, run, rows, palette, lanes, strip);
  context.fillStyle = colour("inset");
  for (let machine = rows.first; rows.has(machine) && rows.pitch >= 5; machine++) {
    context.fillRect(GUTTER, rows.topOf(machine) + rows.work.offset, width, rows.work.height);
  }
  paintLanes(work, rows.work);
  context.globalAlpha = 0.75;
  if (rows.plan) paintLanes(plan, rows.plan);
  context.globalAlpha = 1;
  if (rows.pitch >= 3) paintOutages(surface, run, rows);
  return summary !== undefined;
}

function paintSegments(
  surface: Surface,
  { recording: { jobs, schedule }, times }: OpenRun,
  rows: Rows,
  palette: Palette,
  lanes: readonly Lane[],
  { offset, height }: Strip,
): void {
  const { context } = surface;
  const x = timeToX(times, surface.width);
  const { from, to } = times.shown.value;
  for (let machine = rows.first; rows.has(machine); machine++) {
    const lane = lanes[machine]!;
    const top = rows.topOf(machine) + offset;
    const [first, beyond] = lane.within(from, to);
    for (let i = first; i < beyond; i++) {
      const [job, left, right] = [lane.job[i]!, x(lane.start[i]!), x(lane.end[i]!)];
      const width = right - left > 4 ? right - left - 1 : right - left;
      const { colourName } = palette.swatches[palette.indexOf(job)]!;
      context.fillStyle = colour(colourName);
      context.fillRect(left, top, width, height);
      if (lanes !== schedule.work || height < 7 || width < 5) continue;

      if (jobs.end[job]! > lane.end[i]!) {
        const size = Math.min(width - 2, height / 2, 7);
        context.fillStyle = colourOn(colourName);
        context.fill(new Path2D(`M${left + width - 1} ${top + 1}v${size}l${-size} ${-size}z`));
      }
      labelBox(surface, { left, top, width, height }, jobs.id[job]!, colourName);
    }
  }
}

function paintOutages({ context, width }: Surface, { recording, times }: OpenRun, rows: Rows): void {
  const x = timeToX(times, width);
  const { from, to } = times.shown.value;
  const tile = new OffscreenCanvas(6, 6).getContext("2d")!;
  tile.fillStyle = colour("card");
  tile.fillRect(0, 0, 6, 6);
  tile.strokeStyle = colour("down");
  tile.lineWidth = 1.6;
  tile.stroke(new Path2D("M-1 7l8-8M-1 1l2-2M5 7l2-2"));
  context.fillStyle = context.createPattern(tile.canvas, "repeat")!;
  for (let machine = rows.first; rows.has(machine); machine++) {
    const lane = recording.schedule.downtime[machine]!;
    const [first, beyond] = lane.within(from, to);
    for (let i = first; i < beyond; i++) {
      const [left, right] = [x(lane.start[i]!), x(lane.end[i]!)];
      if (right - left >= 0.5)
        context.fillRect(left, rows.topOf(machine) + rows.work.offset, right - left, rows.work.height);
    }
  }
}
