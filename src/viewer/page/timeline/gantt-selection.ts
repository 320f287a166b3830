import { countUpTo } from "../../../base/search.ts";
import { leading } from "../../../base/shorten.ts";
import { roundUp } from "../../../render/axis-marks.ts";
import type { OpenRun } from "../state/open-run.ts";
import { rowsOf, viewOf } from "../views/registry.ts";
import type { Surface } from "./canvas.tsx";
import { clipped, GUTTER, gutterLabel, strokeWithHalo, timeToX } from "./plot-area.ts";
import { type Rows, TOP_ROW_HEIGHT } from "./rows.ts";

/** How near a click must come to a rejection's mark, in pixels. */
const REACH = 5;

/** The layer above the chart, which changes with the chosen machine and job. */
export function paintSelection(surface: Surface, run: OpenRun): void {
  const rows = rowsOf(run, surface.height);
  paintNames(surface, run, rows);
  if (run.job.value !== undefined) paintLife(surface, run, rows, run.job.value);
}

function paintNames(surface: Surface, run: OpenRun, rows: Rows): void {
  const { hasSeparateRows } = viewOf(run).gantt;
  const chosen = hasSeparateRows ? run.firstRowOf(run.machine.value) : -1;
  const stride = Math.max(1, roundUp((hasSeparateRows ? 13 : 22) / rows.pitch));
  if (run.summary.jobs.rejected > 0)
    gutterLabel(surface, rows.margin > 0 ? "on arrival" : "rejected", rows.marksOf(undefined));
  for (let machine = rows.first; rows.has(machine); machine++) {
    const isChosen = machine === chosen;
    const isClear = !rows.has(chosen) || Math.abs(machine - chosen) * rows.pitch >= 13;
    if (!isChosen && (machine % stride !== 0 || !isClear)) continue;
    const middle = rows.middleOf(machine);
    gutterLabel(
      surface,
      rowName(run, machine),
      Math.max(middle, TOP_ROW_HEIGHT + 4),
      isChosen ? "accent" : "muted",
    );
    const mark = Math.max(rows.work.height, 4);
    if (isChosen) surface.context.fillRect(GUTTER - 4, middle - mark / 2, 2.5, mark);
    if (rows.plan && rows.plan.height >= 9) {
      gutterLabel(surface, "plan", rows.topOf(machine) + rows.plan.offset + rows.plan.height / 2);
    }
  }
}

/** A slot is named by its server's number and its own, as in `2.0`. */
function rowName(run: OpenRun, row: number): string {
  const { slots, groups } = run.recording.setup;
  const machine = Math.floor(row / (slots ?? 1));
  const { group, speed } = run.groupOf(machine);
  const number = slots ? `${machine}.${row % slots}` : String(machine);
  // The gutter has room for a few letters, which are left out if another group starts with them too.
  const letters = group && leading(group, 5);
  const isShared = letters !== group && groups.filter(({ name }) => name.startsWith(letters!)).length > 1;
  return [!isShared && letters, number, speed !== 1 && `×${speed}`].filter(Boolean).join(" ");
}

/** Boxes the job's work, and draws a line for its whole stay, from its arrival on. */
function paintLife(surface: Surface, run: OpenRun, rows: Rows, job: number): void {
  const { jobs } = run.recording;
  const x = timeToX(run.times, surface.width);
  const { from, to } = run.recording.lifeOf(job);
  const machine = run.recording.rowOf(job);
  const outline = new Path2D();
  for (const { left, top, width, height } of viewOf(run).gantt.boxesOf(run, rows, job, x))
    outline.rect(left, top, width, height);
  if (rows.margin === 0 || machine === undefined || rows.has(machine)) {
    const level = rows.marksOf(machine);
    outline.moveTo(x(from) + 2, level);
    outline.arc(x(from), level, 2, 0, 2 * Math.PI);
    if (jobs.outcome[job] === "rejected") outline.arc(x(to) + 0.5, level, 6, -Math.PI, Math.PI);
    else {
      outline.lineTo(x(to), level);
      outline.moveTo(x(to), level - 3);
      outline.lineTo(x(to), level + 3);
    }
  }
  clipped(surface, () => strokeWithHalo(surface, outline, "ink"));
}

/** The job drawn at a point of the chart, and the machine of that row. */
export function pick(
  run: OpenRun,
  x: number,
  y: number,
  { width, height }: DOMRect,
): { machine?: number; job?: number } {
  const { schedule } = run.recording;
  const { gantt } = viewOf(run);
  const rows = rowsOf(run, height);
  const row = rows.machineAt(y);
  const machine = row === undefined ? undefined : Math.floor(row / schedule.rowsPerMachine);
  if (x < GUTTER) return { machine };
  const tick = run.times.at((x - GUTTER) / (width - GUTTER));
  const reach = (REACH * run.times.length) / (width - GUTTER);

  const { time, job } = schedule.rejections;
  const level = rows.marksOf(row);
  const isLevel = machine === undefined || (rows.margin > 0 && Math.abs(y - level) <= REACH);
  let nearest: number | undefined;
  for (let i = countUpTo(time, tick - reach); isLevel && time[i]! <= tick + reach; i++) {
    const isNearer = nearest === undefined || Math.abs(time[i]! - tick) < Math.abs(time[nearest]! - tick);
    if (isNearer && rows.marksOf(run.recording.rowOf(job[i]!)) === level) nearest = i;
  }
  if (nearest !== undefined) return { machine, job: job[nearest] };
  if (row === undefined) return {};
  return { machine, job: gantt.jobAt(run, rows, { machine: row, tick, y }) };
}
