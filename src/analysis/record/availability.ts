import type { ClusterRecord, Kind } from "./record.ts";
import type { Span, Visitor, Walk } from "./walk.ts";

/** The size of the cluster that a record was made on. */
export interface Resources {
  readonly processors: number;
  readonly gpus: number;
}

/** One day, or several in a row in which nothing happens and which are therefore alike. */
export interface Day extends Span {
  /** The most processors that the record allows to have been in service. */
  readonly capacity: number;
}

/** What of the cluster was in service, and when. */
export interface Availability extends Resources {
  readonly days: readonly Day[];
  /** The times in which nothing started, although half the cluster was idle and a waiting job would have fitted. */
  readonly stalls: readonly Span[];
}

export function availabilityOf(walk: Walk, { processors, gpus }: Resources): Availability {
  const bounds = dayBounds(walk.record);
  const days = bounds.slice(1).map((to, i) => ({ from: bounds[i]!, to, capacity: 1 }));
  const stalls: Span[] = [];
  let [today, lastStart, idle] = [0, 0, 0];
  const visitor: Visitor = {
    started({ start }) {
      if (idle >= walk.record.long && lastStart + 1 < start) stalls.push({ from: lastStart + 1, to: start });
      lastStart = start;
      idle = 0;
    },
    span(from, to) {
      const busy = walk.busy.processors;
      const freeGpus = Math.max(0, gpus - walk.busy.gpus);
      let narrowest = Infinity;
      for (const { kind } of walk.waiting)
        if (kind.width < narrowest && kind.gpus <= freeGpus) narrowest = kind.width;
      if (from === days[today]!.to) today++;
      const day = days[today]!;
      day.capacity = Math.max(day.capacity, busy, Math.min(processors, busy + narrowest - 1));
      if (2 * busy <= processors && narrowest <= processors - busy) idle += to - from;
    },
  };
  walk.run(visitor, bounds);
  return { processors, gpus, days, stalls };
}

/** Only days in which something happens get bounds of their own, so that a long quiet spell costs nothing. */
function dayBounds({ jobs, day }: ClusterRecord): number[] {
  const eventful = new Set([0]);
  for (const { joined, start, end } of jobs) {
    // A stall begins one tick after a start.
    for (const time of [joined, start, start + 1, end]) eventful.add(Math.floor(time / day));
  }
  const bounds = new Set([...eventful].flatMap((index) => [index * day, (index + 1) * day]));
  return [...bounds].sort((a, b) => a - b);
}

/** Follows a walk, and says what was free at each of its spans. */
export class Vacancy {
  /** The times at which the answers change although no job does. The walk must be cut at them. */
  readonly cuts: readonly number[];
  /** The place of the present day among the `days`. */
  today = 0;
  /** The idle processors, whether in service or not. */
  idle = 0;
  /** The idle processors that were in service. */
  processors = 0;
  gpus = 0;
  private stall = 0;

  constructor(
    private readonly walk: Walk,
    private readonly availability: Availability,
  ) {
    this.cuts = [...availability.days, ...availability.stalls].map(({ from }) => from);
  }

  moveTo(time: number): void {
    const { days, stalls, processors, gpus } = this.availability;
    const { busy } = this.walk;
    while (days[this.today]!.to <= time) this.today++;
    while ((stalls[this.stall]?.to ?? Infinity) <= time) this.stall++;
    const { capacity } = days[this.today]!;
    const isStalled = (stalls[this.stall]?.from ?? Infinity) <= time;
    this.idle = Math.max(processors, capacity) - busy.processors;
    this.processors = isStalled ? 0 : capacity - busy.processors;
    this.gpus = Math.max(0, gpus - busy.gpus);
  }

  hasRoomFor({ width, gpus }: Kind): boolean {
    return width <= this.processors && gpus <= this.gpus;
  }
}
