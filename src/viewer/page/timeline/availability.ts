import { EXACT_BOOKINGS } from "../../../../machines/dispatchers/batch/conservative.ts";
import type { PartitionAt } from "../../../analysis/state/partition-at.ts";
import { expectedEnd, statedSize } from "../../../analysis/state/partitions.ts";
import { formatCount } from "../../../base/format.ts";
import { timeMarks } from "../../../render/axis-marks.ts";
import type { OpenRun } from "../state/open-run.ts";
import { chosenPartition } from "../state/partition.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import { type Box, GUTTER, gridLine, labelBox } from "./plot-area.ts";

const [TOP, AXIS] = [6, 18];
/** The time axis covers only the first few reservations, since later ones would make those too narrow to read. */
const RESERVATIONS_IN_VIEW = 12;

interface Allocation {
  readonly job: number;
  readonly from: number;
  readonly to: number;
  readonly processors: number;
}

/**
 * The allocations that the scheduler expects: the running jobs, longest first, and the reservations in order
 * of start.
 */
function allocationsOf(
  partition: PartitionAt,
  exact: number,
): [running: Allocation[], promised: Allocation[]] {
  const { running, queue } = partition.state;
  const held = [...running.values()].map((one) => ({
    job: one.arrival.job,
    from: partition.tick,
    to: expectedEnd(one),
    processors: one.processors,
  }));
  const promised = [...queue.values()].slice(0, exact).flatMap((job) => {
    const from = partition.promiseTo(job);
    return from === undefined
      ? []
      : [{ job: job.arrival.job, from, to: from + job.requested, processors: job.processors }];
  });
  return [held.sort((a, b) => b.to - a.to), promised.sort((a, b) => a.from - b.from)];
}

/** Draws a partition's availability profile. A reservation names no particular processors, so the jobs are stacked. */
export function paintAvailability(surface: Surface, run: OpenRun): void {
  const { context, width, height } = surface;
  const partition = chosenPartition(run);
  const { tick: now } = run.player.moment.value;
  // Further back in the queue than this, the log holds only an upper bound on each reservation, and those may overlap.
  const exact = run.recording.setup.policy.name === "conservative" ? EXACT_BOOKINGS : Infinity;
  const [running, promised] = allocationsOf(partition, exact);
  const last = promised
    .slice(0, RESERVATIONS_IN_VIEW)
    .reduce((latest, { to }) => Math.max(latest, to), running[0]?.to ?? 0);
  const reach = 1.05 * Math.max(last - now, 1);
  const size = statedSize(partition.state);
  const most = Math.max(
    size,
    partition.capacity,
    running.reduce((sum, { processors }) => sum + processors, 0),
  );
  const columns = Math.floor(width - GUTTER);
  const columnAt = (tick: number): number =>
    Math.min(Math.max(Math.round(((tick - now) / reach) * columns), 0), columns);
  const y = (processors: number): number => height - AXIS - (processors / most) * (height - AXIS - TOP);

  context.fillStyle = colour("inset");
  context.fillRect(GUTTER, y(partition.capacity), columns, y(0) - y(partition.capacity));
  gridLine(surface, formatCount(size), y(size));
  gridLine(surface, "0", y(0));

  const filled = new Int32Array(columns);
  function stack({ from, to, processors }: Allocation): Box[] {
    const boxes = [];
    for (let left = columnAt(from), right = left, end = columnAt(to); left < end; left = right) {
      const base = filled[left]!;
      while (right < end && filled[right] === base) filled[right++]! += processors;
      const top = y(base + processors);
      boxes.push({ left: GUTTER + left, top, width: right - left, height: y(base) - top });
    }
    return boxes;
  }
  const draw = (allocation: Allocation, colourName: string): Box[] => {
    const boxes = stack(allocation);
    context.fillStyle = colour(colourName);
    for (const box of boxes)
      context.fillRect(box.left, box.top, box.width, box.height - (box.height > 3 ? 1 : 0));
    const [widest] = boxes.toSorted((a, b) => b.width - a.width);
    if (widest) labelBox(surface, widest, run.recording.jobs.id[allocation.job]!, colourName);
    return boxes;
  };
  for (const allocation of running) draw(allocation, "completed");
  context.strokeStyle = colour("bad");
  context.setLineDash([4, 3]);
  for (const allocation of promised) context.stroke(outlineOf(draw(allocation, "bad-wash")));

  const { unit, resolution } = run.recording.setup;
  const horizon = run.ruler.units(reach);
  context.fillStyle = colour("muted");
  context.textAlign = "center";
  for (const { at, label } of timeMarks(
    0,
    0.95 * horizon,
    Math.max((horizon * 64) / columns, resolution),
    unit,
  )) {
    const text = at === 0 ? "now" : `+${label}`;
    const rightmost = GUTTER + columns - context.measureText(text).width / 2;
    context.fillText(text, Math.min(GUTTER + (at / horizon) * columns, rightmost), height - 6);
  }
}

/** The outline around a row of adjoining boxes. */
function outlineOf(boxes: readonly Box[]): Path2D {
  const outline = new Path2D();
  for (const { left, top, width } of boxes) for (const x of [left, left + width]) outline.lineTo(x, top);
  for (const { left, top, width, height } of boxes.toReversed())
    for (const x of [left + width, left]) outline.lineTo(x, top + height);
  outline.closePath();
  return outline;
}
