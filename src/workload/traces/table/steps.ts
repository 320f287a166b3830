const DECIMAL_ID = /^\d+\.0$/;

/**
 * Tells a job's steps from jobs by their ids. `101.0` is job 101's first step, unless every id in the file ends so:
 * then a program has written the jobs' own ids as decimals.
 */
export class Steps {
  /** Whether ids such as `101.0` have come, and none yet of another kind. */
  isAmbiguous = false;
  private areDecimalsJobs: boolean | undefined;

  constructor(private readonly stepId: RegExp) {}

  static mayBeJob(id: string): boolean {
    return DECIMAL_ID.test(id);
  }

  has(id: string): boolean {
    const isDecimal = DECIMAL_ID.test(id);
    if (!isDecimal) this.areDecimalsJobs ??= false;
    this.isAmbiguous = this.areDecimalsJobs === undefined;
    return !(isDecimal && this.areDecimalsJobs) && this.stepId.test(id);
  }

  /** Decides when no more ids will come. */
  settle(): void {
    if (this.isAmbiguous) this.areDecimalsJobs = true;
    this.isAmbiguous = false;
  }
}
