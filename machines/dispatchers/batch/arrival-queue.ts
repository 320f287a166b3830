import type { BatchRequest } from "./scheduler.ts";

/**
 * Waiting jobs in order of arrival. A job that leaves stays in the array and is skipped later, which is far
 * cheaper than a tree.
 */
export class ArrivalQueue {
  private jobs: BatchRequest[] = [];
  private front = 0;
  private waiting = 0;

  get first(): BatchRequest | undefined {
    if (this.waiting === 0) return undefined;
    while (!this.jobs[this.front]!.isWaiting) this.front++;
    return this.jobs[this.front];
  }

  add(job: BatchRequest): void {
    if (this.jobs.length > 2 * this.waiting + 64) {
      this.jobs = this.jobs.filter(({ isWaiting }) => isWaiting);
      this.front = 0;
    }
    this.jobs.push(job);
    this.waiting++;
  }

  remove(): void {
    this.waiting--;
  }
}
