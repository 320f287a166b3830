import type { SingleBar } from "cli-progress";

/** Work that ends sooner than this shows no bar, and does not load one. */
const QUIET_MS = 300;

/** A progress bar on standard error, if that is a terminal. */
export class Progress {
  private readonly startedAt = performance.now();
  private bar: SingleBar | undefined;
  private shown = 0;
  private wanted = process.stderr.isTTY;

  constructor(
    private total: number,
    private readonly noun: string,
  ) {}

  /** Work whose length is a guess may bring a new total. */
  async update(done: number, total = this.total): Promise<void> {
    this.total = total;
    if (this.wanted && performance.now() - this.startedAt > QUIET_MS) {
      this.wanted = false;
      const { default: library } = await import("cli-progress");
      const format = `{bar} {percentage}%  {value} ${this.noun}, {eta_formatted} left`;
      this.bar = new library.SingleBar(
        { format, clearOnComplete: true, linewrap: true },
        library.Presets.shades_classic,
      );
      this.bar.start(this.total, 0);
    }
    // The time left comes from the last few updates, and is not a number if they are all alike.
    if (!this.bar || done === this.shown) return;
    this.shown = done;
    this.bar.setTotal(total);
    this.bar.update(Math.min(done, total));
  }

  stop(): void {
    this.bar?.stop();
  }
}
