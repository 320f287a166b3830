import type { Setup } from "../../../../../machines/setup.ts";
import type { Amounts, GroupKind, Window } from "../../../../../machines/site.ts";
import type { Timescale } from "../../../../../machines/timescale.ts";

/** The rules of one list that hold at a tick. The ticks may only increase. */
class Current<Rule extends Window> {
  rules: (Rule & Required<Window>)[] = [];
  /** The rules that have not begun, with the soonest last. */
  private readonly upcoming: (Rule & Required<Window>)[];

  constructor(rules: readonly Rule[], timescale: Timescale) {
    const tickAt = (time: number | undefined, otherwise: number): number =>
      time === undefined ? otherwise : timescale.tickAt(time);
    this.upcoming = rules
      .map((rule) => ({ ...rule, from: tickAt(rule.from, -Number.MAX_VALUE), to: tickAt(rule.to, Infinity) }))
      .sort((a, b) => b.from - a.from);
  }

  /** When the next rule begins. One that is shorter than a tick never holds, and is passed over. */
  get nextStart(): number {
    return this.upcoming.findLast(({ from, to }) => from < to)?.from ?? Infinity;
  }

  /** The next `from` or `to`. */
  get nextEdge(): number {
    return this.rules.reduce((next, { to }) => Math.min(next, to), this.upcoming.at(-1)?.from ?? Infinity);
  }

  moveTo(tick: number): void {
    while ((this.upcoming.at(-1)?.from ?? Infinity) <= tick) this.rules.push(this.upcoming.pop()!);
    this.rules = this.rules.filter(({ to }) => tick < to);
  }
}

/** The checker's own reading of a site's rules. It goes through time once, from one `from` or `to` to the next. */
export class RulesInForce {
  /** The latest edge that has been passed, and the next. */
  lastEdge = -Infinity;
  nextEdge = -Number.MAX_VALUE;
  /** Undefined while no rule sets one. */
  capacity: number | undefined;
  /** A job whose requested time runs past this tick would overlap maintenance. */
  mustEndBy = Infinity;
  private readonly limits;
  private readonly capacities;
  private readonly maintenance;
  private readonly hasGpus: boolean;

  constructor({ site, gpus }: Setup, timescale: Timescale) {
    this.limits = new Current(site?.limits ?? [], timescale);
    this.capacities = new Current(site?.capacity ?? [], timescale);
    this.maintenance = new Current(site?.maintenance ?? [], timescale);
    this.hasGpus = gpus !== undefined;
  }

  moveTo(tick: number): void {
    const { limits, capacities, maintenance } = this;
    while (this.nextEdge <= tick) {
      this.lastEdge = this.nextEdge;
      for (const list of [limits, capacities, maintenance]) list.moveTo(this.lastEdge);
      this.nextEdge = Math.min(limits.nextEdge, capacities.nextEdge, maintenance.nextEdge);
      this.capacity = capacities.rules.length > 0 ? least(capacities.rules, "processors") : undefined;
      this.mustEndBy = maintenance.rules.length > 0 ? -Infinity : maintenance.nextStart;
    }
  }

  limitOn(kind: GroupKind, name: string): Amounts {
    const own = this.limits.rules.filter((limit) => limit[kind] === name || limit[kind] === "*");
    const gpus = this.hasGpus ? least(own, "gpus") : Infinity;
    return { jobs: least(own, "jobs"), processors: least(own, "processors"), gpus };
  }
}

function least(rules: readonly Partial<Amounts>[], measure: keyof Amounts): number {
  return rules.reduce((lowest, rule) => Math.min(lowest, rule[measure] ?? Infinity), Infinity);
}
