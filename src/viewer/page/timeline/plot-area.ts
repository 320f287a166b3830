import { printable } from "../../../base/printable.ts";
import { colour } from "../state/theme.ts";
import type { Zoom } from "../state/zoom.ts";
import type { Surface } from "./canvas.tsx";

/** The room for labels at the left of every track. The style sheet has it as --gutter. */
export const GUTTER = 68;

/** Maps a tick to its x on a track. Far-off ticks are clamped, because a canvas draws huge coordinates inexactly. */
export function timeToX(times: Zoom, width: number): (tick: number) => number {
  const { from, to } = times.shown.value;
  const scale = (width - GUTTER) / (to - from);
  return (tick) => GUTTER + Math.min(Math.max((tick - from) * scale, -8), width);
}

/** Adds to each column of pixels, counted from `base`, how much of it lies between `left` and `right`. */
export function addCover(cover: Float32Array, base: number, left: number, right: number): void {
  for (let column = Math.floor(left); column < right; column++) {
    cover[base + column]! += Math.min(right, column + 1) - Math.max(left, column);
  }
}

/** Clips the drawing to the plot, so that it cannot cover the labels. */
export function clipped({ context, width, height }: Surface, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(GUTTER, 0, width - GUTTER, height);
  context.clip();
  draw();
  context.restore();
}

/** Strokes a path with a contrasting outline, so that it shows on any colour. */
export function strokeWithHalo(
  { context }: Pick<Surface, "context">,
  path: Path2D,
  colourName: string,
): void {
  context.lineCap = "round";
  context.strokeStyle = colour("card");
  context.lineWidth = 3.6;
  context.stroke(path);
  context.strokeStyle = colour(colourName);
  context.lineWidth = 1.8;
  context.stroke(path);
}

export function gutterLabel(
  { context, height }: Surface,
  text: string,
  y: number,
  colourName = "muted",
): void {
  context.fillStyle = colour(colourName);
  context.textAlign = "right";
  context.fillText(text, GUTTER - 7, Math.min(Math.max(y, 6), height - 5), GUTTER - 8);
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The colour for text and marks on a background of this colour. */
export const colourOn = (colourName: string): string => colour(`on-${colourName}`) || colour("card");

/** Writes a job's id in the part of its box that is in view, if there is room. */
export function labelBox({ context, width }: Surface, box: Box, id: string, colourName: string): void {
  if (box.height < 12 || box.width < 16) return;
  const [text, start, end] = [
    printable(id),
    Math.max(box.left, GUTTER),
    Math.min(box.left + box.width, width),
  ];
  if (context.measureText(text).width + 4 >= end - start) return;
  context.fillStyle = colourOn(colourName);
  context.textAlign = "center";
  context.fillText(text, (start + end) / 2, box.top + box.height / 2 + 0.5);
}

/** A labelled line across the track. */
export function gridLine(surface: Surface, text: string, y: number): void {
  surface.context.fillStyle = colour("grid");
  surface.context.fillRect(GUTTER, Math.round(y), surface.width, 1);
  gutterLabel(surface, text, y);
}
