import { printable } from "../../../base/printable.ts";
import type { Stretches } from "../../model/schedule.ts";
import { countUpTo } from "../../model/search.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import { paintSummary } from "./gantt-summary.ts";
import { type Palette, paletteOf } from "./palette.ts";
import { clipped, GUTTER, strokeWithHalo, timeToX } from "./plot-area.ts";
import { Rows, type Strip } from "./rows.ts";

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
  const { pen, width, height } = surface;
  const { work, plan } = run.recording.schedule;
  const rows = new Rows(run, height);
  const palette = paletteOf(run);
  const isDetailed = hasRoom(run, rows, width);
  const paintLanes = isDetailed ? paintStretches : paintSummary;
  clipped(surface, () => {
    pen.fillStyle = colour("inset");
    for (let machine = rows.first; rows.has(machine) && rows.pitch >= 5; machine++) {
      pen.fillRect(GUTTER, rows.topOf(machine) + rows.work.offset, width, rows.work.height);
    }
    paintLanes(surface, run, rows, palette, work, rows.work);
    pen.globalAlpha = 0.75;
    if (rows.plan) paintLanes(surface, run, rows, palette, plan, rows.plan);
    pen.globalAlpha = 1;
    if (rows.pitch >= 3) paintOutages(surface, run, rows);
    paintRejections(surface, run, rows);
  });
  return !isDetailed;
}

function paintStretches(
  { pen, width }: Surface,
  { recording: { jobs, tape, schedule }, times }: OpenRun,
  rows: Rows,
  palette: Palette,
  lanes: readonly Stretches[],
  { offset, height }: Strip,
): void {
  const x = timeToX(times, width);
  const { from, to } = times.shown.value;
  pen.textAlign = "center";
  for (let machine = rows.first; rows.has(machine); machine++) {
    const lane = lanes[machine]!;
    const top = rows.topOf(machine) + offset;
    const [first, beyond] = lane.within(from, to);
    for (let i = first; i < beyond; i++) {
      const [job, left, right] = [lane.job[i]!, x(lane.start[i]!), x(lane.end[i]!)];
      const length = right - left > 4 ? right - left - 1 : right - left;
      const { ink } = palette.swatches[palette.indexOf(job)]!;
      pen.fillStyle = colour(ink);
      pen.fillRect(left, top, length, height);
      if (lanes !== schedule.work || height < 7 || length < 5) continue;

      pen.fillStyle = colour(`on-${ink}`) || colour("card");
      const endSeq = jobs.endSeq[job]!;
      if ((endSeq === Infinity ? Infinity : tape.timeOf(endSeq)) > lane.end[i]!) {
        const size = Math.min(length - 2, height / 2, 7);

        pen.fill(new Path2D(`M${left + length - 1} ${top + 1}v${size}l${-size} ${-size}z`));
      }
      if (height < 12 || length < 16) continue;
      const [id, start, end] = [printable(jobs.id[job]!), Math.max(left, GUTTER), Math.min(right, width)];
      if (pen.measureText(id).width + 4 < end - start)
        pen.fillText(id, (start + end) / 2, top + height / 2 + 0.5);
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

/** Crosses, or dashes when there are too many for crosses to be told apart. */
function paintRejections({ pen, width }: Surface, { recording, times }: OpenRun, rows: Rows): void {
  const x = timeToX(times, width);
  const { time, job } = recording.schedule.rejections;
  const [first, beyond] = [
    countUpTo(time, times.shown.value.from - 1),
    countUpTo(time, times.shown.value.to),
  ];
  const isCrowded = beyond - first > width / 3;
  const marks = new Path2D();
  const drawn = new Set<number>();
  for (let i = first; i < beyond; i++) {
    const machine = recording.jobs.machine[job[i]!];
    if (machine !== undefined && !rows.has(machine)) continue;
    const left = Math.round(x(time[i]!));
    const middle = Math.round(rows.marksOf(machine));
    if (drawn.has(left * 4096 + middle)) continue;
    drawn.add(left * 4096 + middle);
    const reach = machine === undefined ? 3 : Math.min(Math.max(rows.pitch / 3, 1), 3);
    for (const lean of isCrowded ? [0] : [reach, -reach]) {
      marks.moveTo(left + 0.5 - lean, middle - reach);
      marks.lineTo(left + 0.5 + lean, middle + reach);
    }
  }
  if (isCrowded) {
    pen.strokeStyle = colour("rejected");
    pen.stroke(marks);
  } else strokeWithHalo({ pen }, marks, "rejected");
}
