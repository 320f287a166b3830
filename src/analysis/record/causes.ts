import { type Availability, Vacancy } from "./availability.ts";
import type { DayLimit } from "./limits.ts";
import type { Group, Kind, RecordedJob } from "./record.ts";
import type { Visitor, Walk } from "./walk.ts";

/** Each moment of a wait goes to the first of these that applies. */
export const CAUSES = ["held", "full", "gpus", "unavailable", "limited", "unexplained"] as const;
export type Cause = (typeof CAUSES)[number];

const [HELD, FULL, GPUS, UNAVAILABLE, LIMITED, UNEXPLAINED] = [0, 1, 2, 3, 4, 5];

/** Ticks of waiting, in the order of `CAUSES`. */
export type Ticks = Float64Array;

export const noTicks = (): Ticks => new Float64Array(CAUSES.length);

export interface Attribution {
  readonly byKind: readonly Ticks[];
  /** The waiting that was done in each period, counted from the first release. */
  readonly byPeriod: readonly Ticks[];
  /** The unexplained part of each job's wait, in no order. */
  readonly unexplained: Float64Array;
}

/** Follows a walk, and says why the jobs that have joined are waiting in each of its spans. */
export class CauseFinder {
  readonly vacancy: Vacancy;
  /** The present day's limits, by the group's index. */
  private readonly todaysLimits: (DayLimit | undefined)[];

  constructor(
    private readonly walk: Walk,
    private readonly availability: Availability,
    private readonly limits: readonly (readonly DayLimit[])[],
  ) {
    this.vacancy = new Vacancy(walk, availability);
    this.todaysLimits = walk.record.groups.map(() => undefined);
  }

  /** Must be called at the start of every span. */
  moveTo(time: number): void {
    const { vacancy, todaysLimits } = this;
    vacancy.moveTo(time);
    if (time !== this.availability.days[vacancy.today]!.from) return;
    todaysLimits.fill(undefined);
    for (const limit of this.limits[vacancy.today]!) todaysLimits[limit.group.index] = limit;
  }

  /** Returns a place in `CAUSES`. */
  causeOf(kind: Kind): number {
    const { vacancy } = this;
    if (kind.width > vacancy.idle) return FULL;
    if (kind.gpus > vacancy.gpus) return GPUS;
    if (kind.width > vacancy.processors) return UNAVAILABLE;
    return this.limitOn(kind) ? LIMITED : UNEXPLAINED;
  }

  /** The limit that blocks a kind of job, if one does. */
  limitOn({ user, queue, width }: Kind): DayLimit | undefined {
    return this.reached(user, width) ?? this.reached(queue, width);
  }

  private reached({ index }: Group, width: number): DayLimit | undefined {
    const limit = this.todaysLimits[index];
    if (!limit) return undefined;
    const { jobs, processors } = this.walk.running[index]!;
    return jobs > 0 && (jobs + 1 > limit.jobs || processors + width > limit.processors) ? limit : undefined;
  }
}

/** Gives each moment of each job's wait to a cause. The time that this takes is the spans times the kinds that wait. */
export function attribute(
  walk: Walk,
  availability: Availability,
  limits: readonly (readonly DayLimit[])[],
  period: number,
): Attribution {
  const { jobs, kinds } = walk.record;
  const lastStart = jobs.reduce((last, { start }) => Math.max(last, start), 0);
  const byKind = kinds.map(noTicks);
  const byPeriod = Array.from({ length: Math.floor(lastStart / period) + 1 }, noTicks);
  const finder = new CauseFinder(walk, availability, limits);
  // A kind's clock runs while its jobs wait unexplained, so each job's part is the difference of two readings.
  const clocks = new Float64Array(kinds.length);
  const readings = new Map<RecordedJob, number>();
  const unexplained = new Float64Array(jobs.length);
  let started = 0;

  function countHeld({ kind, release, joined }: RecordedJob): void {
    byKind[kind.index]![HELD]! += joined - release;
    for (let i = Math.floor(release / period); i * period < joined; i++)
      byPeriod[i]![HELD]! += Math.min(joined, (i + 1) * period) - Math.max(release, i * period);
  }

  const visitor: Visitor = {
    joined(job) {
      countHeld(job);
      readings.set(job, clocks[job.kind.index]!);
    },
    started(job) {
      unexplained[started++] = clocks[job.kind.index]! - readings.get(job)!;
      readings.delete(job);
    },
    span(from, to) {
      finder.moveTo(from);
      const inPeriod = byPeriod[Math.floor(from / period)]!;
      for (const { kind, count } of walk.waiting) {
        const cause = finder.causeOf(kind);
        byKind[kind.index]![cause]! += count * (to - from);
        inPeriod[cause]! += count * (to - from);
        if (cause === UNEXPLAINED) clocks[kind.index]! += to - from;
      }
    },
  };
  walk.run(visitor, [...finder.vacancy.cuts, ...byPeriod.map((_, i) => i * period)]);
  return { byKind, byPeriod, unexplained };
}
