import type { Stretches } from "../../model/schedule.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import type { Palette } from "./palette.ts";
import { addCover, GUTTER } from "./plot-area.ts";
import { DOOR_HEIGHT, type Rows, type Strip } from "./rows.ts";

function channelsOf(pen: CanvasRenderingContext2D, ink: string): number[] {
  // The canvas spells any opaque colour back as #rrggbb.
  pen.fillStyle = colour(ink);
  return [1, 3, 5].map((at) => Number.parseInt(String(pen.fillStyle).slice(at, at + 2), 16));
}

/**
 * The Gantt chart for more jobs or machines than there are pixels. Each pixel takes the colour that held it
 * longest, and is as strong as its machines were busy.
 */
export function paintSummary(
  { pen, width, height }: Surface,
  run: OpenRun,
  rows: Rows,
  palette: Palette,
  lanes: readonly Stretches[],
  strip: Strip,
): void {
  const { from, to } = run.times.shown.value;
  const columns = Math.ceil(width - GUTTER);
  const scale = (width - GUTTER) / (to - from);
  const lines = Math.min(rows.count, Math.floor(height - DOOR_HEIGHT));
  const inks = [...palette.swatches.map(({ ink }) => ink), "down"].map((ink) => channelsOf(pen, ink));
  const image = new ImageData(columns, lines);
  const held = new Float32Array(columns * inks.length);

  function add(stretches: Stretches, inkOf: (job: number) => number): void {
    const [first, beyond] = stretches.within(from, to);
    for (let i = first; i < beyond; i++) {
      const left = Math.max((stretches.start[i]! - from) * scale, 0);
      const right = Math.min((stretches.end[i]! - from) * scale, columns);
      addCover(held, inkOf(stretches.job[i]!) * columns, left, right);
    }
  }

  const firstOn = (line: number): number => rows.first + Math.floor((line * rows.count) / lines);
  for (let line = 0; line < lines; line++) {
    held.fill(0);
    for (let machine = firstOn(line); machine < firstOn(line + 1); machine++) {
      add(lanes[machine]!, palette.indexOf);
      add(run.recording.schedule.downtime[machine]!, () => inks.length - 1);
    }
    const machines = firstOn(line + 1) - firstOn(line);
    for (let column = 0; column < columns; column++) {
      let best = 0;
      let total = 0;
      for (let ink = 0; ink < inks.length; ink++) {
        total += held[ink * columns + column]!;
        if (held[ink * columns + column]! > held[best * columns + column]!) best = ink;
      }
      const at = 4 * (line * columns + column);
      for (let channel = 0; channel < 3; channel++) image.data[at + channel] = inks[best]![channel]!;
      image.data[at + 3] = (255 * total) / machines;
    }
  }

  const bitmap = new OffscreenCanvas(columns, lines);
  bitmap.getContext("2d")!.putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = false;
  if (strip.height === rows.pitch) pen.drawImage(bitmap, GUTTER, DOOR_HEIGHT, columns, height - DOOR_HEIGHT);
  else {
    for (let line = 0; line < lines; line++) {
      const top = rows.topOf(rows.first + line) + strip.offset;
      pen.drawImage(bitmap, 0, line, columns, 1, GUTTER, top, columns, strip.height);
    }
  }
}
