/** Twelve digits drop the noise of summation, and the last bits in which engines' powers differ. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** 0 where there is no whole. */
export const ratio = (part: number, whole: number): number => (whole > 0 ? tidy(part / whole) : 0);

/** Some jobs, counted three ways. */
export class Amount {
  jobs = 0;
  weight = 0;
  /** In ticks. */
  work = 0;

  add(weight: number, work: number): void {
    this.jobs++;
    this.weight += weight;
    this.work += work;
  }
}
