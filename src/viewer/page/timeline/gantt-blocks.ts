import { asRange, hasMachine } from "../../../../machines/machine-set.ts";
import { partitionsOf } from "../../../../machines/setup.ts";
import type { Segment } from "../../../analysis/jobs/segments.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import type { GanttRenderer } from "./gantt-renderer.ts";
import { GanttSummary } from "./gantt-summary.ts";
import type { Palette } from "./palette.ts";
import { type Box, GUTTER, labelBox, timeToX } from "./plot-area.ts";
import { type Rows, TOP_ROW_HEIGHT } from "./rows.ts";

/** With more boxes than this in view, few are large enough to see by themselves. */
const MOST_BOXES = 6000;

/** Draws each job as rectangles over the processors that it holds. */
export const BLOCKS: GanttRenderer = {
  hasSeparateRows: false,
  paint: paintBlocks,
  boxesOf({ recording }, rows, job, x) {
    const block = recording.schedule.blocks.of(job);
    return block ? boxesOf(block, rows, x) : [];
  },
  jobAt: ({ recording }, _, { machine, tick }) =>
    [...recording.schedule.blocks.within(tick, tick)].find(({ machines }) => hasMachine(machines!, machine))
      ?.job,
};

/** A job's processors need not be neighbours, so it has a box for each run of them that is in view. */
function boxesOf({ start, end, machines }: Segment, rows: Rows, x: (tick: number) => number): Box[] {
  const runs: [first: number, beyond: number][] = [];
  for (const part of machines!) {
    const [first, last] = asRange(part);
    if (runs.at(-1)?.[1] === first) runs.at(-1)![1] = last + 1;
    else runs.push([first, last + 1]);
  }
  return runs.flatMap(([first, beyond]) => {
    const top = Math.max(rows.topOf(first), TOP_ROW_HEIGHT);
    const bottom = rows.topOf(Math.min(beyond, rows.first + rows.count));
    return bottom > top ? [{ left: x(start), top, width: x(end) - x(start), height: bottom - top }] : [];
  });
}

function hasTooManyBoxes(blocks: Iterable<Segment>): boolean {
  let boxes = 0;
  for (const { machines } of blocks) {
    boxes += machines!.length;
    if (boxes > MOST_BOXES) return true;
  }
  return false;
}

function paintBlocks(surface: Surface, run: OpenRun, rows: Rows, palette: Palette): boolean {
  const { context, width, height } = surface;
  const { from, to } = run.times.shown.value;
  const { blocks } = run.recording.schedule;
  const isCrowded = hasTooManyBoxes(blocks.within(from, to));
  context.fillStyle = colour("inset");
  context.fillRect(GUTTER, TOP_ROW_HEIGHT, width, height);
  if (isCrowded) new GanttSummary(surface, run, rows, palette).paintBlocks(blocks);
  else paintEach(surface, run, rows, palette, blocks.within(from, to));
  paintBorders(surface, run, rows);
  return isCrowded;
}

function paintEach(
  surface: Surface,
  run: OpenRun,
  rows: Rows,
  palette: Palette,
  blocks: Iterable<Segment>,
): void {
  const { context } = surface;
  const x = timeToX(run.times, surface.width);
  const parted = (length: number): number => (length > 3 ? length - 1 : length);
  for (const block of blocks) {
    const { colourName } = palette.swatches[palette.indexOf(block.job)]!;
    for (const box of boxesOf(block, rows, x)) {
      context.fillStyle = colour(colourName);
      context.fillRect(box.left, box.top, parted(box.width), parted(box.height));
      labelBox(surface, box, run.recording.jobs.id[block.job]!, colourName);
    }
  }
}

/** Draws a line between partitions, and dashes where the processors begin that `recorded` added. */
function paintBorders({ context, width }: Surface, { recording: { setup } }: OpenRun, rows: Rows): void {
  context.fillStyle = colour("ink");
  for (const [i, [first, last]] of partitionsOf(setup).entries()) {
    if (i > 0 && rows.has(first)) context.fillRect(GUTTER, Math.round(rows.topOf(first)) - 1, width, 1);
    const firstAdded = last + 1 - (setup.added?.[i] ?? 0);
    if (firstAdded > last || !rows.has(firstAdded)) continue;
    for (let x = GUTTER; x < width; x += 7) context.fillRect(x, Math.round(rows.topOf(firstAdded)) - 1, 4, 1);
  }
}
