import { countUpTo } from "../../model/search.ts";
import type { OpenRun } from "../state/open-run.ts";
import { roundUp } from "./axis.ts";
import type { Surface } from "./canvas.tsx";
import { clipped, GUTTER, gutterLabel, strokeWithHalo, timeToX } from "./plot-area.ts";
import { DOOR_HEIGHT, Rows } from "./rows.ts";

/** How near a click must come to a rejection's mark, in pixels. */
const REACH = 5;

/** The layer above the chart, which changes with the chosen machine and job. */
export function paintSelection(surface: Surface, run: OpenRun): void {
  const rows = new Rows(run, surface.height);
  paintNames(surface, run, rows);
  if (run.job.value !== undefined) paintLife(surface, run, rows, run.job.value);
}

function paintNames(surface: Surface, run: OpenRun, rows: Rows): void {
  const chosen = run.machine.value;
  const stride = Math.max(1, roundUp(13 / rows.pitch));
  gutterLabel(surface, "on arrival", rows.marksOf(undefined));
  for (let machine = rows.first; rows.has(machine); machine++) {
    const isChosen = machine === chosen;
    const isClear = !rows.has(chosen) || Math.abs(machine - chosen) * rows.pitch >= 13;
    if (!isChosen && (machine % stride !== 0 || !isClear)) continue;
    const { group, speed } = run.traitsOf(machine);
    const name = [group?.slice(0, 5), String(machine), speed !== 1 && `×${speed}`].filter(Boolean).join(" ");
    const middle = rows.middleOf(machine);
    gutterLabel(surface, name, Math.max(middle, DOOR_HEIGHT + 4), isChosen ? "accent" : "muted");
    const mark = Math.max(rows.work.height, 4);
    if (isChosen) surface.pen.fillRect(GUTTER - 4, middle - mark / 2, 2.5, mark);
    if (rows.plan && rows.plan.height >= 9) {
      gutterLabel(surface, "plan", rows.topOf(machine) + rows.plan.offset + rows.plan.height / 2);
    }
  }
}

/** Boxes the job's work, and draws a line through its waits from its arrival on. */
function paintLife(surface: Surface, { recording, times }: OpenRun, rows: Rows, job: number): void {
  const machine = recording.jobs.machine[job];
  if (machine !== undefined && !rows.has(machine)) return;
  const x = timeToX(times, surface.width);
  const { from, to } = recording.lifeOf(job);
  const level = rows.marksOf(machine);
  const outline = new Path2D();
  if (machine !== undefined) {
    const lane = recording.schedule.work[machine]!;
    const height = Math.max(rows.work.height, 4);
    const [first, beyond] = lane.within(from, to);
    outline.arc(x(from), level, 2, 0, 2 * Math.PI);
    for (let i = first; i < beyond; i++) {
      if (lane.job[i] !== job) continue;
      const [left, right] = [x(lane.start[i]!), x(lane.end[i]!)];
      outline.lineTo(left, level);
      outline.rect(left, rows.middleOf(machine) - height / 2, right - left, height);
      outline.moveTo(right, level);
    }
  }
  if (recording.jobs.outcome[job] === "rejected") outline.arc(x(to), level, 6.5, -Math.PI, Math.PI);
  else outline.lineTo(x(to), level);
  clipped(surface, () => strokeWithHalo(surface, outline, "ink"));
}

/** The job drawn at a point of the chart, and the machine of that row. */
export function pick(
  run: OpenRun,
  x: number,
  y: number,
  { width, height }: DOMRect,
): { machine?: number; job?: number } {
  const { schedule, jobs } = run.recording;
  const rows = new Rows(run, height);
  const machine = rows.machineAt(y);
  if (x < GUTTER) return { machine };
  const tick = run.times.at((x - GUTTER) / (width - GUTTER));
  const reach = (REACH * run.times.length) / (width - GUTTER);

  const { time, job } = schedule.rejections;
  const isLevel = machine === undefined || Math.abs(y - rows.marksOf(machine)) <= REACH;
  let nearest: number | undefined;
  for (let i = countUpTo(time, tick - reach); isLevel && time[i]! <= tick + reach; i++) {
    const isNearer = nearest === undefined || Math.abs(time[i]! - tick) < Math.abs(time[nearest]! - tick);
    if (isNearer && jobs.machine[job[i]!] === machine) nearest = i;
  }
  if (nearest !== undefined) return { machine, job: job[nearest] };
  if (machine === undefined) return {};
  const isOnPlan = rows.plan && y - rows.topOf(machine) >= rows.plan.offset;
  const lane = (isOnPlan ? schedule.plan : schedule.work)[machine]!;
  const [first, beyond] = lane.within(tick, tick);
  return { machine, job: first < beyond ? lane.job[first] : undefined };
}
