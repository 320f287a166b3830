import { statedCluster } from "../../../../machines/setup.ts";
import type { Metric } from "../../model/metrics.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import type { Surface } from "./canvas.tsx";
import { GUTTER } from "./plot-area.ts";

/** Some of the cluster's machines, on which no job can start. The metric counts them. */
export interface Shade {
  readonly metric: Metric;
  readonly colourName: string;
  readonly key: string;
}

/** Running jobs are never stopped, so they must show through a shade. */
const OPACITY = 0.4;

/** Shades the highest-numbered machines, as many as are out of use. `y` gives the level of a number of machines. */
export function paintShades(
  { context, width }: Surface,
  { recording, times }: OpenRun,
  shades: readonly Shade[],
  y: (machines: number) => number,
): void {
  const { from, to } = times.shown.value;
  const { machines } = statedCluster(recording.setup);
  const columns = Math.max(1, Math.floor(width - GUTTER));
  context.save();
  context.globalAlpha = OPACITY;
  for (const { metric, colourName } of shades) {
    const outline = new Path2D();
    outline.moveTo(GUTTER, y(machines));
    for (const [column, count] of recording.seriesOf(metric)!.means(from, to, columns).entries())
      for (const edge of [0, 1]) outline.lineTo(GUTTER + column + edge, y(machines - count));
    outline.lineTo(GUTTER + columns, y(machines));
    context.fillStyle = colour(colourName);
    context.fill(outline);
  }
  context.restore();
}
