import TinyQueue from "tinyqueue";
import type { JobArrived } from "../../../../machines/events.ts";
import type { ServicePolicy } from "../../../../machines/setup.ts";

type Order = (a: JobArrived, b: JobArrived) => number;

const oldestFirst: Order = (a, b) => a.job - b.job;

const ORDERS: Readonly<Record<ServicePolicy["serve"], Order>> = {
  fifo: oldestFirst,
  codel: oldestFirst,
  lifo: (a, b) => b.job - a.job,
  heaviest: (a, b) => b.weight - a.weight || a.job - b.job,
};

/** The jobs that wait at one server, in the order that it should take them. */
export class QueueOrder {
  private readonly waiting = new Set<JobArrived>();
  /** A job that has left stays here until it reaches the top, or until such jobs are the majority. */
  private heap: TinyQueue<JobArrived>;

  constructor(private readonly serve: ServicePolicy["serve"]) {
    this.heap = new TinyQueue([], ORDERS[serve]);
  }

  get size(): number {
    return this.waiting.size;
  }

  get first(): JobArrived | undefined {
    const { heap, waiting } = this;
    while (heap.length > 0 && !waiting.has(heap.peek()!)) heap.pop();
    return heap.peek();
  }

  add(job: JobArrived): void {
    if (this.heap.length > 2 * this.size + 16)
      this.heap = new TinyQueue([...this.waiting], ORDERS[this.serve]);
    this.waiting.add(job);
    this.heap.push(job);
  }

  remove(job: JobArrived): void {
    this.waiting.delete(job);
  }
}
