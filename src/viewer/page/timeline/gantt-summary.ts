import type { Segment } from "../../../analysis/jobs/segments.ts";
import type { Lane } from "../../model/schedule.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import type { Palette } from "./palette.ts";
import { addCover, GUTTER } from "./plot-area.ts";
import { type Rows, type Strip, TOP_ROW_HEIGHT } from "./rows.ts";

function channelsOf(context: CanvasRenderingContext2D, colourName: string): number[] {
  // Reading `fillStyle` back converts any opaque colour to #rrggbb.
  context.fillStyle = colour(colourName);
  return [1, 3, 5].map((at) => Number.parseInt(String(context.fillStyle).slice(at, at + 2), 16));
}

/**
 * The Gantt chart for more jobs or machines than there are pixels. Each pixel takes the colour that held it
 * longest, and is as strong as its machines were busy.
 */
export class GanttSummary {
  private readonly columns: number;
  private readonly lines: number;
  private readonly colours: readonly number[][];

  constructor(
    private readonly surface: Surface,
    private readonly run: OpenRun,
    private readonly rows: Rows,
    private readonly palette: Palette,
  ) {
    this.columns = Math.ceil(surface.width - GUTTER);
    this.lines = Math.min(rows.count, Math.floor(surface.height - TOP_ROW_HEIGHT));
    this.colours = [...palette.swatches.map(({ colourName }) => colourName), "down"].map((colourName) =>
      channelsOf(surface.context, colourName),
    );
  }

  paintLanes(lanes: readonly Lane[], strip: Strip): void {
    const { from, to } = this.run.times.shown.value;
    const { columns, colours } = this;
    const columnAt = this.columnFinder();
    const held = new Float32Array(columns * colours.length);
    const add = (lane: Lane, colourOf: (job: number) => number): void => {
      const [first, beyond] = lane.within(from, to);
      for (let i = first; i < beyond; i++)
        addCover(held, colourOf(lane.job[i]!) * columns, columnAt(lane.start[i]!), columnAt(lane.end[i]!));
    };
    this.paint(strip, (line) => {
      held.fill(0);
      for (let machine = this.firstOn(line); machine < this.firstOn(line + 1); machine++) {
        add(lanes[machine]!, this.palette.indexOf);
        add(this.run.recording.schedule.downtime[machine]!, () => colours.length - 1);
      }
      return held;
    });
  }

  /**
   * Only a block's corners are written, to difference arrays, so its cost does not depend on how many pixels
   * it covers.
   */
  paintBlocks(blocks: readonly Segment[]): void {
    const { columns, lines, colours, rows } = this;
    const columnAt = this.columnFinder();
    const length = columns * colours.length;
    // `within` holds the changes of cover that affect part of one line, and `onwards` those that affect all later lines.
    const [within, onwards] = [0, 1].map(() => new Float32Array((lines + 1) * length + 2)) as [
      Float32Array,
      Float32Array,
    ];
    const note = (changes: Float32Array, at: number, column: number, amount: number): void => {
      const whole = Math.floor(column);
      changes[at + whole]! += amount * (1 - (column - whole));
      changes[at + whole + 1]! += amount * (column - whole);
    };
    const edge = (machine: number, colourIndex: number, left: number, right: number, sign: number): void => {
      const row = Math.min(Math.max(machine - rows.first, 0), rows.count);
      const line = Math.ceil(((row + 1) * lines) / rows.count) - 1;
      if (line >= lines) return;
      const [at, rest] = [line * length + colourIndex * columns, this.firstOn(line + 1) - rows.first - row];
      note(within, at, left, sign * rest);
      note(within, at, right, -sign * rest);
      note(onwards, at + length, left, sign);
      note(onwards, at + length, right, -sign);
    };
    for (const { job, start, end, machines } of blocks) {
      const [colourIndex, left, right] = [this.palette.indexOf(job), columnAt(start), columnAt(end)];
      for (const part of machines!) {
        const [first, last] = typeof part === "number" ? [part, part] : part;
        edge(first, colourIndex, left, right, 1);
        edge(last + 1, colourIndex, left, right, -1);
      }
    }

    const [above, held] = [new Float32Array(length), new Float32Array(length)];
    this.paint(rows.work, (line) => {
      const machines = this.firstOn(line + 1) - this.firstOn(line);
      for (let i = 0, cover = 0; i < length; i++) {
        above[i]! += onwards[line * length + i]!;
        cover += above[i]! * machines + within[line * length + i]!;
        held[i] = cover;
      }
      return held;
    });
  }

  private columnFinder(): (tick: number) => number {
    const { from, to } = this.run.times.shown.value;
    const scale = (this.surface.width - GUTTER) / (to - from);
    return (tick) => Math.min(Math.max((tick - from) * scale, 0), this.columns - 1e-3);
  }

  private firstOn(line: number): number {
    return this.rows.first + Math.floor((line * this.rows.count) / this.lines);
  }

  /** `heldOn` is called for each line of pixels in order, and returns how much of each column each colour covers. */
  private paint(strip: Strip, heldOn: (line: number) => Float32Array): void {
    const { columns, lines, colours, rows } = this;
    const { context, height } = this.surface;
    const image = new ImageData(columns, lines);
    for (let line = 0; line < lines; line++) {
      const held = heldOn(line);
      const machines = this.firstOn(line + 1) - this.firstOn(line);
      for (let column = 0; column < columns; column++) {
        let best = 0;
        let total = 0;
        for (let colourIndex = 0; colourIndex < colours.length; colourIndex++) {
          total += held[colourIndex * columns + column]!;
          if (held[colourIndex * columns + column]! > held[best * columns + column]!) best = colourIndex;
        }
        const at = 4 * (line * columns + column);
        for (let channel = 0; channel < 3; channel++) image.data[at + channel] = colours[best]![channel]!;
        image.data[at + 3] = (255 * total) / machines;
      }
    }

    const bitmap = new OffscreenCanvas(columns, lines);
    bitmap.getContext("2d")!.putImageData(image, 0, 0);
    context.imageSmoothingEnabled = false;
    if (strip.height === rows.pitch)
      context.drawImage(bitmap, GUTTER, TOP_ROW_HEIGHT, columns, height - TOP_ROW_HEIGHT);
    else {
      for (let line = 0; line < lines; line++) {
        const top = rows.topOf(rows.first + line) + strip.offset;
        context.drawImage(bitmap, 0, line, columns, 1, GUTTER, top, columns, strip.height);
      }
    }
  }
}
