import type { Span } from "../../model/recording.ts";

/** Some neighbouring columns of pixels, and the time that they stand for. */
export interface Slice extends Span {
  readonly columns: number;
}

interface Drawn extends Span {
  readonly look: string;
  readonly bitmap: OffscreenCanvas;
}

const lastDrawn = new WeakMap<object, Drawn>();

/**
 * A picture of `source` over a slice of time. If only a pan has happened since the last one, that is moved by whole
 * pixels, and `render` is asked for just the columns that have come into view. `look` names all else that it depends on.
 */
export function summaryBitmap(
  source: object,
  look: string,
  { from, to, columns }: Slice,
  lines: number,
  render: (slice: Slice) => ImageData,
): OffscreenCanvas {
  const perColumn = (to - from) / columns;
  const bitmap = new OffscreenCanvas(columns, lines);
  const context = bitmap.getContext("2d")!;
  const last = lastDrawn.get(source);
  let [start, first, beyond] = [from, 0, columns];
  if (
    last?.look === look &&
    last.bitmap.width === columns &&
    last.bitmap.height === lines &&
    Math.abs(last.to - last.from - (to - from)) < perColumn / 100 &&
    Math.abs(from - last.from) < to - from
  ) {
    const shift = Math.round((from - last.from) / perColumn);
    context.drawImage(last.bitmap, -shift, 0);
    start = last.from + shift * perColumn;
    [first, beyond] = shift < 0 ? [0, -shift] : [columns - shift, columns];
  }
  if (beyond > first) {
    const slice = {
      from: start + first * perColumn,
      to: start + beyond * perColumn,
      columns: beyond - first,
    };
    context.putImageData(render(slice), first, 0);
  }
  lastDrawn.set(source, { look, bitmap, from: start, to: start + (to - from) });
  return bitmap;
}
