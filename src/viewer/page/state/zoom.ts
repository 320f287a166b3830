import { signal } from "@preact/signals";
import type { Span } from "../../model/recording.ts";

/** The part of an axis that is in view: of time, or of the machines. */
export class Zoom {
  readonly shown;

  constructor(
    readonly whole: Span,
    private readonly leastLength: number,
  ) {
    this.shown = signal(whole);
  }

  get length(): number {
    return this.shown.value.to - this.shown.value.from;
  }

  get isWhole(): boolean {
    return this.length >= (this.whole.to - this.whole.from) * (1 - 1e-12);
  }

  /** The value at this share of the way across the view. */
  at(share: number): number {
    return this.shown.value.from + share * this.length;
  }

  shareOf(value: number): number {
    return (value - this.shown.value.from) / this.length;
  }

  show(from: number, length: number): void {
    const { whole } = this;
    const kept = this.allowed(length);
    const start = Math.max(whole.from, Math.min(from, whole.to - kept));
    // Whatever follows the view is painted again when it is set, so it is left alone unless it moves.
    const old = this.shown.peek();
    if (old.from !== start || old.to !== start + kept) this.shown.value = { from: start, to: start + kept };
  }

  /** Shows `factor` times as much, keeping `anchor` where it is. */
  scale(factor: number, anchor: number): void {
    const length = this.allowed(this.length * factor);
    this.show(anchor - this.shareOf(anchor) * length, length);
  }

  /** Pans by a share of the view's length. */
  pan(share: number): void {
    this.show(this.at(share), this.length);
  }

  reveal(value: number): void {
    const share = this.shareOf(value);
    if (this.isWhole || (share >= 0 && share <= 1)) return;
    this.show(value - (share > 1 ? 0.2 : 0.8) * this.length, this.length);
  }

  reset(): void {
    this.shown.value = this.whole;
  }

  private allowed(length: number): number {
    return Math.min(Math.max(length, this.leastLength), this.whole.to - this.whole.from);
  }
}
