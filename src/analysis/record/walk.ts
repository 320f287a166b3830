import type { Measure } from "../../../machines/site.ts";
import type { ClusterRecord, Kind, RecordedJob } from "./record.ts";

/** A stretch of time, which includes `from` and leaves out `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** What some running jobs hold. */
export type Usage = Record<Measure, number>;

export const noUsage = (): Usage => ({ jobs: 0, processors: 0, gpus: 0 });

/** The waiting jobs of one kind. */
export interface Waiting {
  readonly kind: Kind;
  count: number;
  /** Its place in the walk's `waiting`, while any wait. */
  slot: number;
}

export interface Visitor {
  /** Is called for each stretch of time in which nothing changes. */
  span(from: number, to: number): void;
  joined?(job: RecordedJob): void;
  /** Is called once the job counts as running. */
  started?(job: RecordedJob): void;
}

/** Steps through a record in time, and keeps what is running and waiting. It can be walked any number of times. */
export class Walk {
  readonly busy = noUsage();
  /** What each group has running, by the group's index. */
  readonly running: readonly Usage[];
  /** The kinds that have a job waiting, in no order. */
  readonly waiting: Waiting[] = [];
  private readonly byKind: readonly Waiting[];
  private readonly byJoining: readonly RecordedJob[];
  private readonly byStart: readonly RecordedJob[];
  private readonly byEnd: readonly RecordedJob[];

  constructor(readonly record: ClusterRecord) {
    const { jobs, kinds, groups } = record;
    this.running = groups.map(noUsage);
    this.byKind = kinds.map((kind) => ({ kind, count: 0, slot: 0 }));
    this.byJoining = jobs.toSorted((a, b) => a.joined - b.joined);
    this.byStart = jobs.toSorted((a, b) => a.start - b.start);
    this.byEnd = this.byStart.toSorted((a, b) => a.end - b.end);
  }

  /** Visits the whole record. No span reaches across any of the `cuts`. */
  run(visitor: Visitor, cuts: readonly number[] = []): void {
    const { byJoining, byStart, byEnd } = this;
    const sortedCuts = Float64Array.from(cuts).sort();
    let [now, joins, starts, ends, passed] = [0, 0, 0, 0, 0];
    for (;;) {
      while (byEnd[ends]?.end === now) this.hold(byEnd[ends++]!.kind, -1);
      if (ends === byEnd.length) return;
      for (; byJoining[joins]?.joined === now; joins++) {
        this.queue(byJoining[joins]!.kind, 1);
        visitor.joined?.(byJoining[joins]!);
      }
      for (; byStart[starts]?.start === now; starts++) {
        this.queue(byStart[starts]!.kind, -1);
        this.hold(byStart[starts]!.kind, 1);
        visitor.started?.(byStart[starts]!);
      }
      while (passed < sortedCuts.length && sortedCuts[passed]! <= now) passed++;
      const next = Math.min(
        byEnd[ends]!.end,
        byJoining[joins]?.joined ?? Infinity,
        byStart[starts]?.start ?? Infinity,
        sortedCuts[passed] ?? Infinity,
      );
      visitor.span(now, next);
      now = next;
    }
  }

  private hold({ user, queue, width, gpus }: Kind, jobs: number): void {
    for (const usage of [this.busy, this.running[user.index]!, this.running[queue.index]!]) {
      usage.jobs += jobs;
      usage.processors += jobs * width;
      usage.gpus += jobs * gpus;
    }
  }

  private queue(kind: Kind, jobs: number): void {
    const { waiting } = this;
    const entry = this.byKind[kind.index]!;
    if (entry.count === 0) entry.slot = waiting.push(entry) - 1;
    entry.count += jobs;
    if (entry.count > 0) return;
    const last = waiting.pop()!;
    if (last === entry) return;
    last.slot = entry.slot;
    waiting[last.slot] = last;
  }
}

/** The most that the cluster, and each group, ever had running. */
export function peaksOf(walk: Walk): { readonly cluster: Usage; readonly groups: readonly Usage[] } {
  const [cluster, groups] = [noUsage(), walk.running.map(noUsage)];
  walk.run({
    span: () => {},
    started({ kind: { user, queue } }) {
      raise(cluster, walk.busy);
      raise(groups[user.index]!, walk.running[user.index]!);
      raise(groups[queue.index]!, walk.running[queue.index]!);
    },
  });
  return { cluster, groups };
}

export function raise(peak: Usage, { jobs, processors, gpus }: Usage): void {
  peak.jobs = Math.max(peak.jobs, jobs);
  peak.processors = Math.max(peak.processors, processors);
  peak.gpus = Math.max(peak.gpus, gpus);
}
