import type { SiteCapacity, SiteLimit } from "../../../machines/site.ts";
import type { Group } from "../../analysis/record/record.ts";
import type { Span } from "../../analysis/record/walk.ts";
import type { Examination } from "./examination.ts";

const HOLDS = 200;

/** The days' capacities and limits, and the stalls, as rules on the input's clock. */
export function rulesOf({ record, availability: { days, stalls, processors }, limits }: Examination): {
  capacity: SiteCapacity[];
  limits: SiteLimit[];
} {
  const dated = ({ from, to }: Span): Span => ({
    from: record.timescale.timeAt(from),
    to: record.timescale.timeAt(to),
  });
  // A group whose jobs were all still running has none in a run, and a limit may not name such a group.
  const simulated = new Set<Group>();
  for (const { place, kind } of record.jobs) if (place >= 0) simulated.add(kind.user).add(kind.queue);
  return {
    capacity: [
      ...days
        .filter(({ capacity }) => capacity !== processors)
        .map((day) => ({ processors: day.capacity, ...dated(day) })),
      ...stalls.map((stall) => ({ processors: 0, ...dated(stall) })),
    ],
    limits: days.flatMap((day, i) =>
      limits[i]!.filter(({ group }) => simulated.has(group)).map(({ group, ...most }) => ({
        [group.key]: group.name,
        ...most,
        ...dated(day),
      })),
    ),
  };
}

/** The means of equal parts of the sorted waits, so that a few numbers keep both their spread and their mean. */
export function holdsOf(waits: Float64Array): number[] {
  const sorted = waits.slice().sort();
  const parts = Math.min(HOLDS, sorted.length);
  const bound = (part: number): number => Math.floor((part * sorted.length) / parts);
  return Array.from({ length: parts }, (_, part) => {
    const members = sorted.subarray(bound(part), bound(part + 1));
    return members.reduce((sum, wait) => sum + wait, 0) / members.length;
  });
}
