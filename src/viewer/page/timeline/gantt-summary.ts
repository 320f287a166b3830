import type { Blocks, Lane } from "../../model/schedule.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import type { Palette } from "./palette.ts";
import { addCover, GUTTER } from "./plot-area.ts";
import { type Rows, type Strip, TOP_ROW_HEIGHT } from "./rows.ts";
import { type Slice, summaryBitmap } from "./summary-bitmap.ts";

function channelsOf(context: CanvasRenderingContext2D, colourName: string): number[] {
  // Reading `fillStyle` back converts any opaque colour to #rrggbb.
  context.fillStyle = colour(colourName);
  return [1, 3, 5].map((at) => Number.parseInt(String(context.fillStyle).slice(at, at + 2), 16));
}

function columnFinder({ from, to, columns }: Slice): (tick: number) => number {
  const scale = columns / (to - from);
  return (tick) => Math.min(Math.max((tick - from) * scale, 0), columns - 1e-3);
}

/**
 * The Gantt chart for more jobs or machines than there are pixels. Each pixel takes the colour that held it
 * longest, and is as strong as its machines were busy.
 */
export class GanttSummary {
  private readonly lines: number;
  private readonly colours: readonly number[][];

  constructor(
    private readonly surface: Surface,
    private readonly run: OpenRun,
    private readonly rows: Rows,
    private readonly palette: Palette,
  ) {
    this.lines = Math.min(rows.count, Math.floor(surface.height - TOP_ROW_HEIGHT));
    this.colours = [...palette.swatches.map(({ colourName }) => colourName), "down"].map((colourName) =>
      channelsOf(surface.context, colourName),
    );
  }

  paintLanes(lanes: readonly Lane[], strip: Strip): void {
    this.paint(lanes, strip, (slice) => this.imageOfLanes(lanes, slice));
  }

  paintBlocks(blocks: Blocks): void {
    this.paint(blocks, this.rows.work, (slice) => this.imageOfBlocks(blocks, slice));
  }

  private imageOfLanes(lanes: readonly Lane[], slice: Slice): ImageData {
    const { from, to, columns } = slice;
    const { lines, colours } = this;
    const columnAt = columnFinder(slice);
    const held = new Float32Array(columns * colours.length);
    const add = (lane: Lane, colourOf: (job: number) => number): void => {
      const [first, beyond] = lane.within(from, to);
      for (let i = first; i < beyond; i++)
        addCover(held, colourOf(lane.job[i]!) * columns, columnAt(lane.start[i]!), columnAt(lane.end[i]!));
    };
    const pixels = new Uint8ClampedArray(4 * columns * lines);
    for (let line = 0; line < lines; line++) {
      const [first, beyond] = [this.firstOn(line), this.firstOn(line + 1)];
      held.fill(0);
      for (let machine = first; machine < beyond; machine++) {
        add(lanes[machine]!, this.palette.indexOf);
        add(this.run.recording.schedule.downtime[machine]!, () => colours.length - 1);
      }
      for (let column = 0; column < columns; column++)
        this.setPixel(pixels, line * columns + column, held, column, columns, beyond - first);
    }
    return new ImageData(pixels, columns);
  }

  private imageOfBlocks(blocks: Blocks, slice: Slice): ImageData {
    const [{ columns }, { lines }] = [slice, this];
    const stride = lines + 2;
    const length = this.palette.swatches.length * stride;
    const corners = this.cornersOf(blocks, slice, stride, length);
    const [leftwards, held] = [new Float64Array(length), new Float32Array(length)];
    const pixels = new Uint8ClampedArray(4 * columns * lines);
    for (let column = 0; column < columns; column++) {
      for (let i = 0, at = column * length, cover = 0; i < length; i++) {
        leftwards[i]! += corners[at + i]!;
        cover += leftwards[i]!;
        held[i] = cover;
      }
      for (let line = 0; line < lines; line++)
        this.setPixel(pixels, line * columns + column, held, line, stride, 1);
    }
    return new ImageData(pixels, columns);
  }

  /**
   * A two-dimensional difference array, by column, then colour, then line. Only a block's corners are written, so its
   * cost does not depend on how many pixels it covers, and the corners of one block lie close together in memory.
   */
  private cornersOf(blocks: Blocks, slice: Slice, stride: number, length: number): Float32Array {
    const { first, count } = this.rows;
    const [columnAt, tops] = [columnFinder(slice), this.topsOfRows()];
    const corners = new Float32Array((slice.columns + 1) * length);
    /** A corner within a pixel is shared between that pixel and its neighbours to the right and below. */
    const corner = (base: number, x: number, y: number, sign: number): void => {
      const at = base + (x | 0) * length + (y | 0);
      const right = sign * (x - (x | 0));
      const down = y - (y | 0);
      corners[at]! += (sign - right) * (1 - down);
      corners[at + 1]! += (sign - right) * down;
      corners[at + length]! += right * (1 - down);
      corners[at + length + 1]! += right * down;
    };
    const topOf = (machine: number): number => tops[Math.min(Math.max(machine - first, 0), count)]!;
    for (const { job, start, end, machines } of blocks.within(slice.from, slice.to)) {
      const [base, left, right] = [this.palette.indexOf(job) * stride, columnAt(start), columnAt(end)];
      for (const part of machines!) {
        const top = topOf(typeof part === "number" ? part : part[0]);
        const bottom = topOf((typeof part === "number" ? part : part[1]) + 1);
        corner(base, left, top, 1);
        corner(base, right, top, -1);
        corner(base, left, bottom, -1);
        corner(base, right, bottom, 1);
      }
    }
    return corners;
  }

  /** Where each row in view begins, and the last one ends, in lines of pixels. */
  private topsOfRows(): Float64Array {
    const { lines, rows } = this;
    const tops = new Float64Array(rows.count + 1).fill(lines);
    for (let line = 0; line < lines; line++) {
      const [first, beyond] = [this.firstOn(line), this.firstOn(line + 1)];
      for (let row = first; row < beyond; row++)
        tops[row - rows.first] = line + (row - first) / (beyond - first);
    }
    return tops;
  }

  private firstOn(line: number): number {
    return this.rows.first + Math.floor((line * this.rows.count) / this.lines);
  }

  /** From `first` on, every `stride`th value of `held` is how much of the pixel a colour covers, out of `full`. */
  private setPixel(
    pixels: Uint8ClampedArray,
    pixel: number,
    held: Float32Array,
    first: number,
    stride: number,
    full: number,
  ): void {
    let best = 0;
    let total = 0;
    for (let at = first, index = 0; at < held.length; at += stride, index++) {
      total += held[at]!;
      if (held[at]! > held[first + best * stride]!) best = index;
    }
    for (let channel = 0; channel < 3; channel++) pixels[4 * pixel + channel] = this.colours[best]![channel]!;
    pixels[4 * pixel + 3] = (255 * total) / full;
  }

  private paint(source: object, strip: Strip, render: (slice: Slice) => ImageData): void {
    const { lines, rows, run } = this;
    const { context, width, height } = this.surface;
    const columns = Math.ceil(width - GUTTER);
    const { from, to } = run.times.shown.value;
    const slice = { from, to: from + ((to - from) * columns) / (width - GUTTER), columns };
    const look = [rows.first, rows.count, run.colouring.value, this.colours].join();
    const bitmap = summaryBitmap(source, look, slice, lines, render);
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
