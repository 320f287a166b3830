import { type Availability, Vacancy } from "./availability.ts";
import type { Group } from "./record.ts";
import { noUsage, raise, type Visitor, type Walk } from "./walk.ts";

/** The most that a group had running on a day when its jobs waited although there was room. */
export interface DayLimit {
  readonly group: Group;
  readonly jobs: number;
  readonly processors: number;
}

/** The limits that the record suggests, as one list for each of the days. */
export function limitsOf(walk: Walk, availability: Availability): DayLimit[][] {
  const { groups, long, end } = walk.record;
  const hasQueues = groups.filter(({ key }) => key === "queue").length > 1;
  const vacancy = new Vacancy(walk, availability);
  const limits = availability.days.map((): DayLimit[] => []);
  const books = groups.map((group) => ({ group, peak: noUsage(), withRoom: 0, countedUntil: 0 }));
  const limitable = books.filter(({ group }) => hasQueues || group.key === "user");

  function countRoom({ index }: Group, from: number, to: number): void {
    const book = books[index]!;
    if (book.countedUntil < to) book.withRoom += to - from;
    book.countedUntil = to;
  }

  const visitor: Visitor = {
    started({ kind: { user, queue } }) {
      raise(books[user.index]!.peak, walk.running[user.index]!);
      raise(books[queue.index]!.peak, walk.running[queue.index]!);
    },
    span(from, to) {
      vacancy.moveTo(from);
      const day = availability.days[vacancy.today]!;
      if (from === day.from) {
        for (const book of limitable) {
          Object.assign(book.peak, walk.running[book.group.index]);
          book.withRoom = 0;
        }
      }
      for (const { kind } of walk.waiting) {
        if (!vacancy.hasRoomFor(kind)) continue;
        countRoom(kind.user, from, to);
        countRoom(kind.queue, from, to);
      }
      if (to === day.to || to === end) {
        limits[vacancy.today] = limitable
          .filter(({ withRoom }) => withRoom >= long)
          .map(({ group, peak: { jobs, processors } }) => ({ group, jobs, processors }));
      }
    },
  };
  walk.run(visitor, vacancy.cuts);
  return limits;
}
