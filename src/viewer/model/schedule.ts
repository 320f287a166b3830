import type { RunEvent } from "../../../machines/events.ts";
import { placesOf, type Setup, serversOf } from "../../../machines/setup.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { type Segment, Segments } from "../../analysis/jobs/segments.ts";
import { countUpTo, countWhile } from "../../base/search.ts";

/** Segments of time on one machine or in one slot, in order, in ticks. */
export class Lane {
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly job: number[] = [];

  add({ start, end, job }: Pick<Segment, "start" | "end" | "job">): void {
    this.start.push(start);
    this.end.push(end);
    this.job.push(job);
  }

  /** The index of the first segment that overlaps a span, and of the first that starts after it. */
  within(from: number, to: number): [first: number, beyond: number] {
    return [countWhile(this.end.length, (i) => this.end[i]! < from), countUpTo(this.start, to)];
  }
}

/** The segments of a batch run: one for each job that started, on all its processors. */
export class Blocks {
  /** In order of ending. */
  private readonly all: Segment[] = [];
  private readonly byJob = new Map<number, Segment>();
  private longest = 0;

  add(block: Segment): void {
    this.longest = Math.max(this.longest, block.end - block.start);
    this.all.push(block);
    this.byJob.set(block.job, block);
  }

  of(job: number): Segment | undefined {
    return this.byJob.get(job);
  }

  *within(from: number, to: number): Generator<Segment> {
    const { all } = this;
    const beyond = countWhile(all.length, (i) => all[i]!.end <= to + this.longest);
    for (let i = countWhile(all.length, (i) => all[i]!.end < from); i < beyond; i++) {
      if (all[i]!.start <= to) yield all[i]!;
    }
  }
}

/**
 * What each machine did and when. Work on a set of processors is kept in `blocks`, and any other in lanes, of which
 * there is one for each row of the Gantt chart.
 */
export class Schedule implements Fold {
  readonly blocks = new Blocks();
  readonly work: readonly Lane[];
  /** Only policy `b` has a plan, so this is empty under any other. */
  readonly plan: readonly Lane[];
  /** An outage that never ended ends at Infinity. */
  readonly downtime: readonly Lane[];
  readonly rejections = { seq: [] as number[], time: [] as number[], job: [] as number[] };
  /** A server has a row for each slot, and any other machine has one. */
  readonly rowsPerMachine: number;
  /** In a service, the row of each job that has run. */
  readonly rowOfJob = new Map<number, number>();
  private readonly real: Segments;
  private readonly planned: Segments | undefined;

  constructor(setup: Setup) {
    const { policy } = setup;
    const rows = placesOf(setup);
    this.rowsPerMachine = serversOf(setup).slots;
    const lanes = (length: number): Lane[] => Array.from({ length }, () => new Lane());
    this.work = lanes(rows);
    this.plan = lanes(policy.name === "b" ? rows : 0);
    this.downtime = lanes(rows);
    this.real = new Segments(setup);
    this.planned = policy.name === "b" ? new Segments(setup, "plan") : undefined;
  }

  add(event: RunEvent): void {
    this.keep(this.real.add(event), this.work);
    this.keep(this.planned?.add(event), this.plan);
    if (event.type === "job.rejected") {
      this.rejections.seq.push(event.seq);
      this.rejections.time.push(event.time);
      this.rejections.job.push(event.job);
    } else if (event.type === "machine.failed") {
      for (const lane of this.downtimeOf(event.machine))
        lane.add({ start: event.time, end: Infinity, job: -1 });
    } else if (event.type === "machine.recovered") {
      for (const { end } of this.downtimeOf(event.machine)) end[end.length - 1] = event.time;
    }
  }

  /** Adds the work that was in progress when a log broke off. */
  finish(tick: number): void {
    for (const segment of this.real.unfinished(tick)) this.keep(segment, this.work);
    for (const segment of this.planned?.unfinished(tick) ?? []) this.keep(segment, this.plan);
  }

  private downtimeOf(machine: number): Lane[] {
    return this.downtime.slice(machine * this.rowsPerMachine, (machine + 1) * this.rowsPerMachine);
  }

  private keep(segment: Segment | undefined, lanes: readonly Lane[]): void {
    if (segment?.machines) this.blocks.add(segment);
    else if (segment) lanes[segment.place]!.add(segment);
    if (segment && this.rowsPerMachine > 1) this.rowOfJob.set(segment.job, segment.place);
  }
}
