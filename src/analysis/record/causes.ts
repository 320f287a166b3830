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

/** Gives each moment of each job's wait to a cause. The time that this takes is the spans times the kinds that wait. */
export function attribute(
  walk: Walk,
  availability: Availability,
  limits: readonly (readonly DayLimit[])[],
  period: number,
): Attribution {
  const { jobs, kinds, groups } = walk.record;
  const lastStart = jobs.reduce((last, { start }) => Math.max(last, start), 0);
  const byKind = kinds.map(noTicks);
  const byPeriod = Array.from({ length: Math.floor(lastStart / period) + 1 }, noTicks);
  const vacancy = new Vacancy(walk, availability);
  const limitOn = groups.map((): DayLimit | undefined => undefined);
  // A kind's clock runs while its jobs wait unexplained, so each job's part is the difference of two readings.
  const clocks = new Float64Array(kinds.length);
  const readings = new Map<RecordedJob, number>();
  const unexplained = new Float64Array(jobs.length);
  let started = 0;

  function blocks({ index }: Group, width: number): boolean {
    const limit = limitOn[index];
    if (!limit) return false;
    const { jobs, processors } = walk.running[index]!;
    return jobs > 0 && (jobs + 1 > limit.jobs || processors + width > limit.processors);
  }

  function causeOf({ user, queue, width, gpus }: Kind): number {
    if (width > vacancy.idle) return FULL;
    if (gpus > vacancy.gpus) return GPUS;
    if (width > vacancy.processors) return UNAVAILABLE;
    return blocks(user, width) || blocks(queue, width) ? LIMITED : UNEXPLAINED;
  }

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
      vacancy.moveTo(from);
      if (from === availability.days[vacancy.today]!.from) {
        limitOn.fill(undefined);
        for (const limit of limits[vacancy.today]!) limitOn[limit.group.index] = limit;
      }
      const inPeriod = byPeriod[Math.floor(from / period)]!;
      for (const { kind, count } of walk.waiting) {
        const cause = causeOf(kind);
        byKind[kind.index]![cause]! += count * (to - from);
        inPeriod[cause]! += count * (to - from);
        if (cause === UNEXPLAINED) clocks[kind.index]! += to - from;
      }
    },
  };
  walk.run(visitor, [...vacancy.cuts, ...byPeriod.map((_, i) => i * period)]);
  return { byKind, byPeriod, unexplained };
}
