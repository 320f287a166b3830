/** Rounds to twelve digits, which hides the error of summation and the last bits in which JavaScript engines differ. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** Returns 0 where the whole is 0. */
export const ratio = (part: number, whole: number): number => (whole > 0 ? tidy(part / whole) : 0);

/** The number, weight and work of a set of jobs. */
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
