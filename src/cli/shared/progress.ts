import type { SingleBar } from "cli-progress";

/** Work that ends sooner than this shows no bar, and does not load one. */
const QUIET_MS = 300;

/** A progress bar on standard error, if that is a terminal. */
export class Progress {
  private readonly startedAt = performance.now();
  private bar: SingleBar | undefined;
  private wanted = process.stderr.isTTY;

  constructor(
    private readonly total: number,
    private readonly noun: string,
  ) {}

  async update(done: number): Promise<void> {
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
    this.bar?.update(Math.min(done, this.total));
  }

  stop(): void {
    this.bar?.stop();
  }
}
