import TinyQueue from "tinyqueue";
import type { BatchPolicy } from "../../../../../machines/setup.ts";
import { countWhile } from "../../../../base/search.ts";
import type { Needs, SiteBooks } from "./site-books.ts";

export interface SiteJob extends Needs {
  readonly job: number;
  /** Jobs with the same user, queue, processors and GPUs have the same text here. */
  readonly kind: string;
  readonly requested: number;
  readonly joins: number;
  status: "held" | "queued" | "running" | "gone";
  expectedEnd: number;
}

type Comparator = (a: SiteJob, b: SiteJob) => number;

const byJoining: Comparator = (a, b) => a.joins - b.joins || a.job - b.job;
const byRequest: Comparator = (a, b) => a.requested - b.requested;

/** Sorted jobs, from `start` on. Most leave from near the front, so a removal shifts those before it and not a long backlog. */
class Line {
  readonly jobs: SiteJob[] = [];
  start = 0;
  /** No job here requests less. A search that finds nothing raises it, so that the next need not be made. */
  leastRequest = Infinity;

  constructor(private readonly order: Comparator) {}

  add(job: SiteJob): void {
    this.jobs.splice(this.placeOf(job), 0, job);
    this.leastRequest = Math.min(this.leastRequest, job.requested);
  }

  remove(job: SiteJob): void {
    const { jobs } = this;
    for (let place = this.placeOf(job); place > this.start; place--) jobs[place] = jobs[place - 1]!;
    if (2 * ++this.start < jobs.length) return;
    jobs.splice(0, this.start);
    this.start = 0;
  }

  private placeOf(job: SiteJob): number {
    const { jobs, start } = this;
    return start + countWhile(jobs.length - start, (i) => this.order(jobs[start + i]!, job) < 0);
  }
}

/** The jobs that wait in one partition, whether they have joined its queue or are still held. */
export class SiteQueue {
  readonly inQueueOrder: Comparator;
  readonly inBackfillOrder: Comparator;
  private readonly held = new TinyQueue<SiteJob>([], byJoining);
  /** Each kind's jobs are in the order of the queue, which no change of usage can alter, as they have one user. */
  private readonly kinds = new Map<string, Line>();

  constructor(
    { order, backfill }: BatchPolicy,
    private readonly books: SiteBooks,
  ) {
    const orders: Record<BatchPolicy["order"], Comparator> = {
      arrival: byJoining,
      shortest: (a, b) => byRequest(a, b) || byJoining(a, b),
      "fair-share": (a, b) => books.usageOf(a.user) - books.usageOf(b.user) || byJoining(a, b),
    };
    this.inQueueOrder = orders[order];
    this.inBackfillOrder =
      backfill === "shortest" ? (a, b) => byRequest(a, b) || this.inQueueOrder(a, b) : this.inQueueOrder;
  }

  get isEmpty(): boolean {
    return this.kinds.size === 0;
  }

  get nextJoin(): number {
    while (this.held.peek()?.status === "gone") this.held.pop();
    return this.held.peek()?.joins ?? Infinity;
  }

  hold(job: SiteJob): void {
    this.held.push(job);
  }

  /** Moves the jobs that are due into the queue, and says whether there were any. */
  admit(): boolean {
    const isAnyDue = this.nextJoin <= this.books.now;
    while (this.nextJoin <= this.books.now) {
      const job = this.held.pop()!;
      const line = this.kinds.get(job.kind) ?? new Line(this.inQueueOrder);
      line.add(job);
      this.kinds.set(job.kind, line);
      job.status = "queued";
    }
    return isAnyDue;
  }

  remove(job: SiteJob): void {
    const line = this.kinds.get(job.kind)!;
    line.remove(job);
    if (line.jobs.length === 0) this.kinds.delete(job.kind);
  }

  /** The first job that is not blocked, of those whose request is at most what `longestFor` gives for their kind. */
  first(order: Comparator, longestFor: (needs: Needs) => number): SiteJob | undefined {
    const { books } = this;
    let first: SiteJob | undefined;
    for (const line of this.kinds.values()) {
      const { jobs, start } = line;
      const job = jobs[start]!;
      const longest = Math.min(longestFor(job), books.rules.mustEndBy - books.now);
      if (longest < line.leastRequest || books.excess(job.user, job) || books.excess(job.queue, job))
        continue;
      let [place, leastRequest] = [start, Infinity];
      for (; place < jobs.length; place++) {
        const job = jobs[place]!;
        leastRequest = Math.min(leastRequest, job.requested);
        if (job.requested > longest) continue;
        if (!first || order(job, first) < 0) first = job;
        if (order === this.inQueueOrder) break;
      }
      if (place === jobs.length) line.leastRequest = leastRequest;
    }
    return first;
  }
}
