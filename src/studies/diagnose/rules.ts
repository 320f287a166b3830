import type { SiteCapacity, SiteLimit } from "../../../machines/site.ts";
import type { Examination } from "./examination.ts";
import type { Group } from "./record.ts";
import type { Span } from "./walk.ts";

const HOLDS = 200;

/** The days' capacities and limits, and the stalls, as rules on the input's clock. */
export function rulesOf({ record, availability, limits }: Examination): {
  capacity: SiteCapacity[];
  limits: SiteLimit[];
} {
  const { days, stalls, processors } = availability;
  const dated = ({ from, to }: Span): Span => ({
    from: record.timescale.timeAt(from),
    to: record.timescale.timeAt(to),
  });
  const reduced = days.filter(({ capacity }) => capacity !== processors);
  const capacity = [
    ...joined(reduced.map((day) => ({ processors: day.capacity, ...dated(day) }))),
    ...stalls.map((stall) => ({ processors: 0, ...dated(stall) })),
  ];

  const byGroup = new Map<Group, (SiteLimit & Span)[]>();
  // A group whose jobs were all still running has none in a run, and a limit may not name such a group.
  for (const { place, kind } of record.jobs)
    for (const group of place < 0 ? [] : [kind.user, kind.queue])
      if (!byGroup.has(group)) byGroup.set(group, []);
  for (const [i, day] of days.entries()) {
    for (const { group, ...most } of limits[i]!) {
      byGroup.get(group)?.push({ [group.key]: group.name, ...most, ...dated(day) });
    }
  }
  return { capacity, limits: [...byGroup.values()].flatMap(joined) };
}

/** Makes one rule of each run of neighbours that differ only in their times. */
function joined<Rule extends Span>(rules: readonly Rule[]): Rule[] {
  const terms = (rule: Rule): string => JSON.stringify({ ...rule, from: 0, to: 0 });
  const result: Rule[] = [];
  for (const rule of rules) {
    const last = result.at(-1);
    if (last?.to === rule.from && terms(last) === terms(rule))
      result[result.length - 1] = { ...last, to: rule.to };
    else result.push(rule);
  }
  return result;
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
