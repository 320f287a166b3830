import { formatShare } from "../../../base/format.ts";
import type { Phases } from "../../model/phases.ts";
import type { Span } from "../../model/recording.ts";
import { countUpTo } from "../../model/search.ts";
import type { Series } from "../../model/series.ts";
import type { OpenRun } from "../state/open-run.ts";
import { colour } from "../state/theme.ts";
import { timeMarks } from "./axis.ts";
import type { Surface } from "./canvas.tsx";
import { addCover, clipped, GUTTER, gridLine, gutterLabel, timeToX } from "./plot-area.ts";

const PAD = 5;
/** The strip of full colour under the bands, which are faint so that the line shows. */
const RIBBON = 3;

/** The first phase that reaches into a span, and the first beyond it. */
function phasesWithin({ startTime }: Phases, { from, to }: Span): [number, number] {
  return [Math.max(0, countUpTo(startTime, from) - 1), countUpTo(startTime, to)];
}

/** A band for each phase. Where many share a pixel, it is split by the time that good and bad ones took. */
function paintBands({ pen, width, height }: Surface, { recording: { phases }, times }: OpenRun): void {
  // In the screen's own pixels: columns that straddled them would leave seams.
  const ratio = pen.getTransform().a;
  const columns = pen.canvas.width;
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

  pen.save();
  pen.scale(1 / ratio, 1);
  for (let column = Math.round(GUTTER * ratio); column < columns; column++) {
    const [good, bad] = [cover.good[column]!, cover.bad[column]!];
    if (good + bad === 0) continue;
    const split = (height * good) / (good + bad);
    pen.fillStyle = colour("good-band");
    pen.fillRect(column, 0, 1, split);
    pen.fillStyle = colour("bad-band");
    pen.fillRect(column, split, 1, height - split);
    pen.fillStyle = colour(good > bad ? "good" : "bad");
    pen.fillRect(column, height - RIBBON, 1, RIBBON);
  }
  for (const left of borders) pen.clearRect(Math.round(left), 0, 1, height);
  pen.restore();
}

export function paintEstimate(surface: Surface, run: OpenRun): void {
  const { pen, width, height } = surface;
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
    pen.beginPath();
    // Steps that fall in one pixel are drawn as one upright, from the lowest to the highest.
    for (let phase = first; phase < beyond; ) {
      const column = Math.round(x(phases.startTime[phase]!));
      let [top, bottom, last] = [Infinity, -Infinity, 0];
      for (; phase < beyond && Math.round(x(phases.startTime[phase]!)) === column; phase++) {
        last = y(phases.estimate[phase]!);
        [top, bottom] = [Math.min(top, last), Math.max(bottom, last)];
      }
      for (const level of [top, bottom, last]) pen.lineTo(column, level);
      pen.lineTo(Math.round(x(phases.startTime[phase] ?? Infinity)), last);
    }
    pen.strokeStyle = colour("ink");
    pen.lineJoin = "round";
    pen.lineWidth = beyond - first > width / 6 ? 0.6 : 1.6;
    pen.stroke();
  });
}

/** Fills the area under some values, one to each pixel from `left`. */
function paintArea(
  { pen, height }: Surface,
  values: Float64Array,
  top: number,
  ink: string,
  left: number,
): void {
  pen.beginPath();
  for (const [i, value] of values.entries())
    pen.lineTo(left + i + 0.5, height - 1 - (value / top) * (height - 1 - PAD));
  pen.strokeStyle = pen.fillStyle = colour(ink);
  pen.lineJoin = "round";
  pen.lineWidth = 1.2;
  pen.stroke();
  pen.lineTo(left + values.length, height);
  pen.lineTo(left, height);
  pen.globalAlpha = 0.16;
  pen.fill();
  pen.globalAlpha = 1;
}

function peaksInView({ width }: Surface, { times }: OpenRun, series: Series): Float64Array {
  const { from, to } = times.shown.value;
  return series.peaks(from, to, Math.max(1, Math.floor(width - GUTTER)));
}

export function paintBacklog(surface: Surface, run: OpenRun): void {
  const peaks = peaksInView(surface, run, run.recording.backlog);
  const top = Math.max(0, ...peaks);
  if (top > 0) gridLine(surface, run.duration(top), PAD);
  gridLine(surface, "0", surface.height - 1);
  paintArea(surface, peaks, top || 1, "backlog", GUTTER);
}

/** The share that the policy aims at or is held to, if it has one. */
export function targetOf({ recording: { setup } }: OpenRun): { name: string; share: number } | undefined {
  const { policy } = setup;
  if (policy.budget !== undefined) return { name: "budget", share: policy.budget };
  return "epsilon" in policy ? { name: "ε", share: policy.epsilon } : undefined;
}

export function paintRejectedShare(surface: Surface, run: OpenRun): void {
  const { pen, width, height } = surface;
  const peaks = peaksInView(surface, run, run.recording.rejectedShare);
  const target = targetOf(run);
  const top = Math.max(target?.share ?? 0, ...peaks);
  const level = target ? height - 1 - (target.share / top) * (height - 1 - PAD) : Infinity;
  if (top > 0 && Math.abs(level - PAD) > 11) gridLine(surface, formatShare(top), PAD);
  gridLine(surface, Math.abs(height - 5 - level) > 11 ? "0" : "", height - 1);
  paintArea(surface, peaks, top || 1, "rejected", GUTTER);
  if (!target) return;
  gutterLabel(surface, formatShare(target.share), level, "ink");
  for (let x = GUTTER; x < width; x += 7) pen.fillRect(x, Math.round(level), 4, 1);
}

export function paintAxis({ pen, width }: Surface, { times, ruler, recording: { setup } }: OpenRun): void {
  const x = timeToX(times, width);
  // A clock that starts far from 0, as epoch times do, reads better as time since the first arrival.
  const isRelative = setup.origin !== 0 || times.whole.from > times.whole.to / 2;
  const zero = isRelative ? times.whole.from : 0;
  const [from, to] = [ruler.units(times.at(0) - zero), ruler.units(times.at(1) - zero)];
  // Labels grow as the view narrows, with the days and hours that lead up to it.
  const room = to > 20 * (to - from) ? 140 : 76;
  const gap = Math.max(((to - from) * room) / (width - GUTTER), setup.resolution);
  pen.fillStyle = colour("muted");
  for (const { at, label } of timeMarks(from, to, gap, setup.unit)) {
    const text = isRelative ? `+${label}` : label;
    const [middle, half] = [x(zero + at / setup.resolution), pen.measureText(text).width / 2];
    pen.fillRect(Math.min(Math.round(middle), width - 1), 0, 1, 4);
    pen.fillText(text, Math.min(middle - half, width - 2 * half), 12);
  }
}

/** The whole run's backlog, behind the scrubber. */
export function paintOverview(surface: Surface, { recording, times: { whole } }: OpenRun): void {
  const peaks = recording.backlog.peaks(whole.from, whole.to, Math.floor(surface.width));
  paintArea(surface, peaks, Math.max(1, ...peaks), "backlog", 0);
}
