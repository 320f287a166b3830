import { countBelow } from "./dispatchers/batch/count-below.ts";
import { type Setup, statedCluster } from "./setup.ts";
import {
  type Amounts,
  EACH_GROUP,
  GROUP_KINDS,
  type GroupKind,
  type Measure,
  type SiteLimit,
  type Window,
} from "./site.ts";
import { Timescale } from "./timescale.ts";

/** A window in ticks, in which a bound that was left out is infinite. */
export type Span = Required<Window>;

type Bound = Span & { readonly value: number };

/** The least value among the bounds that hold at each tick, as a step function. */
class LeastBound {
  private readonly ticks: readonly number[];
  /** The bound that is least from each of `ticks` until the next. */
  private readonly least: readonly (Bound | undefined)[];

  constructor(bounds: readonly Bound[]) {
    const upcoming = bounds.toSorted((a, b) => (a.from < b.from ? 1 : a.from > b.from ? -1 : 0));
    // The bounds that have begun, with the least last. One that has ended is removed once it is last.
    const begun: Bound[] = [];
    const negatedValues: number[] = [];
    this.ticks = edgesOf(bounds);
    this.least = this.ticks.map((tick) => {
      while (upcoming.at(-1)?.from === tick) {
        const bound = upcoming.pop()!;
        const place = countBelow(negatedValues, -bound.value);
        begun.splice(place, 0, bound);
        negatedValues.splice(place, 0, -bound.value);
      }
      while (begun.length > 0 && begun.at(-1)!.to <= tick) {
        begun.pop();
        negatedValues.pop();
      }
      return begun.at(-1);
    });
  }

  at(tick: number): Bound | undefined {
    return this.least[countBelow(this.ticks, tick + 1) - 1];
  }
}

/** Every `from` and `to`, once each and in ascending order. */
function edgesOf(spans: readonly Span[]): number[] {
  return [...Float64Array.from(new Set(spans.flatMap(({ from, to }) => [from, to]))).sort()];
}

/** Says which of a run's site rules hold at any tick. It has no state, so ticks may be asked for in any order. */
export class SiteRules {
  /** The ticks at which a rule begins or ends, ascending. The first and last may be infinite. */
  readonly changes: readonly number[];
  private readonly processors: number;
  private readonly capacity: LeastBound;
  private readonly limits = { user: new Map(), queue: new Map() } as Record<
    GroupKind,
    Map<string, Record<Measure, LeastBound>>
  >;
  private readonly maintenance: LeastBound;
  private readonly maintenanceByStart: readonly Span[];
  private readonly maintenanceStarts: readonly number[];

  constructor(setup: Setup) {
    const { limits = [], capacity = [], maintenance = [] } = setup.site ?? {};
    const timescale = new Timescale(setup);
    const spanOf = ({ from, to }: Window): Span => ({
      from: from === undefined ? -Infinity : timescale.tickAt(from),
      to: to === undefined ? Infinity : timescale.tickAt(to),
    });
    const leastOf = <Rule extends Window>(
      rules: readonly Rule[],
      value: (rule: Rule) => number | undefined,
    ) =>
      new LeastBound(
        rules
          .filter((rule) => value(rule) !== undefined)
          .map((rule) => ({ ...spanOf(rule), value: value(rule)! })),
      );

    this.changes = edgesOf([...limits, ...capacity, ...maintenance].map(spanOf));
    this.processors = statedCluster(setup).machines;
    this.capacity = leastOf(capacity, (rule) => rule.processors);
    this.maintenance = leastOf(maintenance, () => 0);
    this.maintenanceByStart = maintenance
      .map(spanOf)
      .filter(({ from, to }) => -Infinity < from && from < to)
      .sort((a, b) => a.from - b.from);
    this.maintenanceStarts = this.maintenanceByStart.map(({ from }) => from);
    for (const kind of GROUP_KINDS) {
      for (const [name, own] of limitsByName(limits, kind)) {
        this.limits[kind].set(name, {
          jobs: leastOf(own, (limit) => limit.jobs),
          processors: leastOf(own, (limit) => limit.processors),
          gpus: leastOf(setup.gpus === undefined ? [] : own, (limit) => limit.gpus),
        });
      }
    }
  }

  /** The first tick after this one at which a rule begins or ends, or Infinity. */
  changeAfter(tick: number): number {
    return this.changes[countBelow(this.changes, tick + 1)] ?? Infinity;
  }

  /** The processors that can be used. A rule may give more than the cluster was stated to have. */
  capacityAt(tick: number): number {
    return this.capacity.at(tick)?.value ?? this.processors;
  }

  /** The most that a user or a queue may have running, which is Infinity where no limit holds. */
  limitOn(kind: GroupKind, name: string, tick: number): Amounts {
    const [own, each] = [this.limits[kind].get(name), this.limits[kind].get(EACH_GROUP)];
    const least = (measure: Measure): number =>
      Math.min(own?.[measure].at(tick)?.value ?? Infinity, each?.[measure].at(tick)?.value ?? Infinity);
    return { jobs: least("jobs"), processors: least("processors"), gpus: least("gpus") };
  }

  /** A maintenance window that is under way, or else the next. A job is blocked if it would not end by its `from`. */
  maintenanceAhead(tick: number): Span | undefined {
    return this.maintenance.at(tick) ?? this.maintenanceByStart[countBelow(this.maintenanceStarts, tick + 1)];
  }
}

function limitsByName(limits: readonly SiteLimit[], kind: GroupKind): Map<string, SiteLimit[]> {
  const byName = new Map<string, SiteLimit[]>();
  for (const limit of limits) {
    const name = limit[kind];
    if (name === undefined) continue;
    if (!byName.has(name)) byName.set(name, []);
    byName.get(name)!.push(limit);
  }
  return byName;
}
