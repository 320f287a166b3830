import { SECONDS_IN, type Setup } from "../../../machines/setup.ts";
import { formatNumber } from "../../base/format.ts";
import { Ruler } from "../../base/ruler.ts";
import { clockLabel, dateMarks, timeMarks } from "../../render/axis-marks.ts";
import type { Span } from "./recording.ts";

/** Writes every moment on the page, the axis's included, so that a time in a table or a story can be found on the axis. */
export class PageRuler extends Ruler {
  /** Without dates, a clock that starts far from 0 reads better as time since the first arrival. */
  private readonly isRelative: boolean;
  /** The tick from which times are counted. */
  private readonly zero: number;

  constructor(
    private readonly setup: Pick<Setup, "resolution" | "origin" | "unit">,
    { from, to }: Span,
    clockStart?: number,
  ) {
    super(setup, clockStart);
    this.isRelative = !this.hasDates && (setup.origin !== 0 || from > to / 2);
    this.zero = this.isRelative ? from : -(setup.origin + (clockStart ?? 0)) / setup.resolution;
  }

  override reading(time: number): string {
    if (this.hasDates) return super.reading(time);
    const since = this.isRelative ? this.units(this.tickAt(time) - this.zero) : time;
    const seconds = Math.abs(since) * SECONDS_IN[this.unit ?? "s"];
    const decimals = seconds < 1 ? 9 : seconds < 60 ? 6 : 3;
    const sign = since < 0 ? "−" : this.isRelative ? "+" : "";
    return sign + (this.unit ? clockLabel(seconds, decimals) : formatNumber(Math.abs(since), 14));
  }

  /** The marks of an axis that shows a span in so many pixels. */
  marks(shown: Span, pixels: number): { tick: number; label: string }[] {
    const { resolution } = this.setup;
    const [from, to] = [this.units(shown.from - this.zero), this.units(shown.to - this.zero)];
    // A narrow view far into the run needs more room for each label, which then spells out days and hours too.
    const room = this.hasDates ? 100 : to > 20 * (to - from) ? 140 : 76;
    const gap = Math.max(((to - from) * room) / pixels, resolution);
    return (this.hasDates ? dateMarks : timeMarks)(from, to, gap, this.unit).map(({ at, label }) => ({
      tick: this.zero + at / resolution,
      label: this.isRelative ? `+${label}` : label,
    }));
  }
}
