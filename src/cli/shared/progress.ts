import type { SingleBar } from "cli-progress";
import { notice } from "./print.ts";

/** Work that ends sooner than this shows no bar, and does not load one. */
const QUIET_MS = 300;

/** A progress bar on standard error, if that is a terminal. */
export class Progress {
  private readonly startedAt = performance.now();
  private bar: SingleBar | undefined;
  private shown = 0;
  private needsBar = process.stderr.isTTY;

  constructor(
    private total: number,
    private readonly noun: string,
  ) {}

  /** `total` may change, for work whose length is only an estimate. */
  async update(done: number, total = this.total): Promise<void> {
    this.total = total;
    if (this.needsBar && performance.now() - this.startedAt > QUIET_MS) {
      this.needsBar = false;
      const { default: library } = await import("cli-progress");
      const format = `{bar} {percentage}%  {value} ${this.noun}, {eta_formatted} left`;
      this.bar = new library.SingleBar(
        { format, clearOnComplete: true, linewrap: true },
        library.Presets.shades_classic,
      );
      this.bar.start(this.total, 0);
    }
    // The bar estimates the time left from the last few updates, and shows NaN if they are all equal.
    if (!this.bar || done === this.shown) return;
    this.shown = done;
    this.bar.setTotal(total);
    this.bar.update(Math.min(done, total));
  }

  /** Prints a notice in the bar's place. The bar is drawn again below it. */
  notice(text: string): void {
    if (this.bar) process.stderr.write("\r\x1b[K");
    notice(text);
  }

  stop(): void {
    this.bar?.stop();
  }
}
