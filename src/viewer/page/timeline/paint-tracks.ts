import { countUpTo } from "../../../base/search.ts";
import type { Metric } from "../../model/metrics.ts";
import type { Phases } from "../../model/phases.ts";
import type { Span } from "../../model/recording.ts";
import type { OpenRun } from "../state/open-run.ts";
import { type Pair, tickRatio } from "../state/pair.ts";
import { colour } from "../state/theme.ts";
import { viewOf } from "../views/registry.ts";
import type { Surface } from "./canvas.tsx";
import { type Graph, hasGraph } from "./graphs.ts";
import { addCover, clipped, GUTTER, gridLine, gutterLabel, timeToX } from "./plot-area.ts";
import { paintShades } from "./shades.ts";

const PAD = 5;
/** The strip of full colour under the bands, which are faint so that the line shows. */
const RIBBON = 3;

/** The first phase that reaches into a span, and the first beyond it. */
function phasesWithin({ startTime }: Phases, { from, to }: Span): [number, number] {
  return [Math.max(0, countUpTo(startTime, from) - 1), countUpTo(startTime, to)];
}

/** A band for each phase. Where many share a pixel, it is split by the time that good and bad ones took. */
function paintBands({ context, width, height }: Surface, { recording: { phases }, times }: OpenRun): void {
  // The columns are device pixels, because columns that straddled those would leave seams.
  const ratio = context.getTransform().a;
  const columns = context.canvas.width;
  const x = timeToX(times, width);
  const startOf = (phase: number): number => ratio * x(phases.startTime[phase] ?? Infinity);
  const cover = { good: new Float32Array(columns), bad: new Float32Array(columns) };
  const borders: number[] = [];
  const [first, beyond] = phasesWithin(phases, times.shown.value);
  for (let phase = first; phase < beyond; phase++) {
    const [left, right] = [startOf(phase), Math.min(startOf(phase + 1), columns)];
    const verdict = phases.verdict[phase]!;
    if (right - left >= 12 * ratio) borders.push(left);
    if (verdict !== "open") addCover(cover[verdict], 0, left, right);
  }

  context.save();
  context.scale(1 / ratio, 1);
  for (let column = Math.round(GUTTER * ratio); column < columns; column++) {
    const [good, bad] = [cover.good[column]!, cover.bad[column]!];
    if (good + bad === 0) continue;
    const split = (height * good) / (good + bad);
    context.fillStyle = colour("good-band");
    context.fillRect(column, 0, 1, split);
    context.fillStyle = colour("bad-band");
    context.fillRect(column, split, 1, height - split);
    context.fillStyle = colour(good > bad ? "good" : "bad");
    context.fillRect(column, height - RIBBON, 1, RIBBON);
  }
  for (const left of borders) context.clearRect(Math.round(left), 0, 1, height);
  context.restore();
}

export function paintEstimate(surface: Surface, run: OpenRun): void {
  const { context, width, height } = surface;
  const { phases } = run.recording;
  const levels = [...new Set(phases.estimate)].sort((a, b) => a - b);
  const [low, high] = [Math.log(levels[0]!), Math.log(levels.at(-1)!)];
  const y = (estimate: number): number =>
    high > low ? height - 12 - ((Math.log(estimate) - low) / (high - low)) * (height - 20) : height / 2;

  paintBands(surface, run);
  let labelled = Infinity;
  for (const estimate of levels) {
    if (labelled - y(estimate) < 14) continue;
    labelled = y(estimate);
    gridLine(surface, run.amount(estimate), labelled);
  }

  const x = timeToX(run.times, width);
  const [first, beyond] = phasesWithin(phases, run.times.shown.value);
  clipped(surface, () => {
    context.beginPath();
    // Steps that fall in one pixel are drawn as one vertical line, from the lowest to the highest.
    for (let phase = first; phase < beyond; ) {
      const column = Math.round(x(phases.startTime[phase]!));
      let [top, bottom, last] = [Infinity, -Infinity, 0];
      for (; phase < beyond && Math.round(x(phases.startTime[phase]!)) === column; phase++) {
        last = y(phases.estimate[phase]!);
        [top, bottom] = [Math.min(top, last), Math.max(bottom, last)];
      }
      for (const level of [top, bottom, last]) context.lineTo(column, level);
      context.lineTo(Math.round(x(phases.startTime[phase] ?? Infinity)), last);
    }
    context.strokeStyle = colour("ink");
    context.lineJoin = "round";
    context.lineWidth = beyond - first > width / 6 ? 0.6 : 1.6;
    context.stroke();
  });
}

/** Fills the area under some values, one to each pixel from `left`. */
function paintArea(
  { context, height }: Surface,
  values: Float64Array,
  top: number,
  colourName: string,
  left: number,
): void {
  context.beginPath();
  for (const [i, value] of values.entries())
    context.lineTo(left + i + 0.5, height - 1 - (value / top) * (height - 1 - PAD));
  context.strokeStyle = context.fillStyle = colour(colourName);
  context.lineJoin = "round";
  context.lineWidth = 1.2;
  context.stroke();
  context.lineTo(left + values.length, height);
  context.lineTo(left, height);
  context.globalAlpha = 0.16;
  context.fill();
  context.globalAlpha = 1;
}

/** A graph's lines, on one scale. With two runs, each has its first line, in the run's own colour. */
export function paintGraph(surface: Surface, graph: Graph, run: OpenRun, pair: Pair | undefined): void {
  const { context, width, height } = surface;
  function inView({ times, recording }: OpenRun, metric: Metric): Float64Array {
    const { from, to } = times.shown.value;
    const columns = Math.max(1, Math.floor(width - GUTTER));
    return recording.seriesOf(metric)![graph.isAveraged ? "means" : "peaks"](from, to, columns);
  }
  const lines = pair
    ? pair.runs.flatMap((own, side) => {
        if (!hasGraph(own, graph)) return [];
        const scale = graph.isTime ? tickRatio(own.recording.setup, run.recording.setup) : 1;
        return {
          colourName: `run-${side}`,
          values: inView(own, graph.lines[0]!.metric).map((value) => value * scale),
        };
      })
    : graph.lines.map(({ colourName, metric }) => ({ colourName, values: inView(run, metric) }));
  const mark = pair ? undefined : graph.mark?.(run);
  const top = Math.max(mark?.value ?? 0, ...lines.map(({ values }) => Math.max(...values)));
  const y = (value: number): number => height - 1 - (value / top) * (height - 1 - PAD);
  const level = mark ? y(mark.value) : Infinity;
  if (graph.isShaded && !pair) paintShades(surface, run, viewOf(run).shades ?? [], y);
  if (top > 0 && Math.abs(level - PAD) > 11) gridLine(surface, graph.label(run, top), PAD);
  gridLine(surface, Math.abs(height - 5 - level) > 11 ? "0" : "", height - 1);
  for (const { values, colourName } of lines) paintArea(surface, values, top || 1, colourName, GUTTER);
  if (!mark) return;
  gutterLabel(surface, graph.label(run, mark.value), level, "ink");
  for (let x = GUTTER; x < width; x += 7) context.fillRect(x, Math.round(level), 4, 1);
}

export function paintAxis({ context, width }: Surface, { times, ruler }: OpenRun): void {
  const x = timeToX(times, width);
  context.fillStyle = colour("muted");
  if (ruler.hasDates) context.fillText("UTC", GUTTER - 64, 12);
  let free = ruler.hasDates ? 32 : 0;
  for (const { tick, label } of ruler.marks(times.shown.value, width - GUTTER)) {
    const [middle, half] = [x(tick), context.measureText(label).width / 2];
    const left = Math.min(middle - half, width - 2 * half);
    context.fillRect(Math.min(Math.round(middle), width - 1), 0, 1, 4);
    if (left < free) continue;
    context.fillText(label, left, 12);
    free = left + 2 * half + 6;
  }
}

/** Draws the congestion of the whole run, behind the scrubber. */
export function paintOverview(surface: Surface, { recording, times: { whole } }: OpenRun): void {
  const peaks = recording.congestion.peaks(whole.from, whole.to, Math.floor(surface.width));
  paintArea(surface, peaks, Math.max(1, ...peaks), "backlog", 0);
}
