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
