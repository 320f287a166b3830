import type { GroupKind } from "../../../machines/site.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { ratio } from "../../base/numbers.ts";
import type { Completion } from "../jobs/outcomes.ts";
import { EXACT_VALUES } from "./distribution.ts";
import type { GroupWait } from "./summary.ts";

interface Group {
  jobs: number;
  sum: number;
  max: number;
  /** The waits that were not 0, in ticks. */
  waits: number[];
}

/**
 * The waits of completed jobs, by user or by queue. There can be too many groups for each to have a `Distribution`,
 * so they share one allowance of waits to keep, and a run that uses it up has no percentiles here.
 */
export class GroupWaits {
  private readonly groups = new Map<string, Group>();
  private readonly unnamed = emptyGroup();
  private kept = 0;

  constructor(
    private readonly kind: GroupKind,
    private readonly mostKept = EXACT_VALUES,
  ) {}

  add({ wait, [this.kind]: name }: Completion): void {
    const group = name === undefined ? this.unnamed : this.named(name);
    group.jobs++;
    if (wait === 0) return;
    group.sum += wait;
    if (wait > group.max) group.max = wait;
    if (++this.kept <= this.mostKept) group.waits.push(wait);
  }

  /** The group that waited longest in all comes first. There are no rows if no job named a group. */
  rows(timescale: Timescale): GroupWait[] {
    if (this.groups.size === 0) return [];
    const groups = [...this.groups, [null, this.unnamed] as const].filter(([, { jobs }]) => jobs > 0);
    const total = groups.reduce((all, [, { sum }]) => all + sum, 0);
    return groups
      .sort(([, a], [, b]) => b.sum - a.sum)
      .map(([name, group]) => ({
        name,
        jobs: group.jobs,
        mean: ratio(timescale.units(group.sum), group.jobs),
        p95: this.kept <= this.mostKept ? timescale.units(p95Of(group)) : null,
        max: timescale.units(group.max),
        share: ratio(group.sum, total),
      }));
  }

  private named(name: string): Group {
    return this.groups.get(name) ?? this.groups.set(name, emptyGroup()).get(name)!;
  }
}

function emptyGroup(): Group {
  return { jobs: 0, sum: 0, max: 0, waits: [] };
}

function p95Of({ jobs, waits }: Group): number {
  const rank = Math.ceil((95 * jobs) / 100) - (jobs - waits.length);
  return rank > 0 ? Float64Array.from(waits).sort()[rank - 1]! : 0;
}
