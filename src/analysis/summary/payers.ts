import type { JobArrived } from "../../../machines/events.ts";
import { highestMachine, lowestMachine, type MachineSet } from "../../../machines/machine-set.ts";
import { partitionsOf, SECONDS_IN, type Setup, type TimeUnit } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { ratio, tidy } from "../../base/numbers.ts";
import type { RejectedJob } from "../jobs/outcomes.ts";
import { Amount } from "./amount.ts";
import type { Payer, WhoPays } from "./summary.ts";

/** Where one class of size ends and the next begins: in seconds, or in time units where the input has no unit. */
const CLOCK_BOUNDS = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 60, 600, 3600, 21_600, 86_400, 604_800];
const PLAIN_BOUNDS = Array.from({ length: 19 }, (_, i) => Number(`1e${i - 6}`));

/** Those bounds in the input's unit, ascending. */
export function sizeBounds(unit: TimeUnit | undefined): readonly number[] {
  return unit ? CLOCK_BOUNDS.map((seconds) => tidy(seconds / SECONDS_IN[unit])) : PLAIN_BOUNDS;
}

class Account {
  readonly submitted = new Amount();
  readonly rejected = new Amount();
}

const accounts = (length: number): Account[] => Array.from({ length }, () => new Account());

/** How many of some ascending bounds a value has reached. */
function place(bounds: readonly number[], value: number): number {
  let passed = 0;
  while (passed < bounds.length && value >= bounds[passed]!) passed++;
  return passed;
}

/** What each user, machine group and class of size submitted, and what it lost. */
export class Payers {
  private readonly timescale: Timescale;
  private readonly sizeTicks: readonly number[];
  private readonly groupEnds: readonly number[];
  private readonly byUser = new Map<string, Account>();
  private readonly bySize: readonly Account[];
  /** The last account is for the jobs that are not confined to one group. */
  private readonly byGroup: readonly Account[];
  /** The jobs that name no user. */
  private readonly anonymous = new Account();

  constructor(private readonly setup: Setup) {
    const { unit, groups } = setup;
    this.timescale = new Timescale(setup);
    this.sizeTicks = sizeBounds(unit)
      .map((bound) => this.timescale.ticksCovering(bound))
      .filter((ticks) => ticks > 1);
    this.bySize = accounts(this.sizeTicks.length + 1);
    this.groupEnds = groups.length > 1 ? partitionsOf(setup).map(([, last]) => last + 1) : [];
    this.byGroup = accounts(this.groupEnds.length + 1);
  }

  get users(): number {
    return this.byUser.size;
  }

  submit({ user, machines, size, weight }: JobArrived, work: number): void {
    this.ofUser(user).submitted.add(weight, work);
    this.ofGroup(machines).submitted.add(weight, work);
    this.ofSize(size).submitted.add(weight, work);
  }

  charge({ user, eligible, size, weight, work }: RejectedJob): void {
    this.ofUser(user).rejected.add(weight, work);
    this.ofGroup(eligible).rejected.add(weight, work);
    this.ofSize(size).rejected.add(weight, work);
  }

  whoPays(): WhoPays {
    const { timescale, sizeTicks, setup } = this;
    const users = this.users > 0 ? [...this.byUser, [null, this.anonymous] as const] : [];
    const groups = this.groupEnds.length > 0 ? this.byGroup : [];
    const bound = (i: number): number | null => (i in sizeTicks ? timescale.units(sizeTicks[i]!) : null);
    const mostFirst = (a: Payer, b: Payer): number => b.rejected.work - a.rejected.work;
    return {
      byUser: users.flatMap(([user, account]) => this.payer({ user }, account)).sort(mostFirst),
      byGroup: groups
        .flatMap((account, i) => this.payer({ group: setup.groups[i]?.name ?? null }, account))
        .sort(mostFirst),
      bySize: this.bySize.flatMap((account, i) =>
        this.payer({ from: bound(i - 1) ?? 0, below: bound(i) }, account),
      ),
    };
  }

  /** Returns no row for an account that had no job rejected. */
  private payer<Name>(name: Name, { submitted, rejected }: Account): (Name & Payer)[] {
    if (rejected.jobs === 0) return [];
    const inUnits = ({ jobs, work }: Amount): Payer["submitted"] => ({
      jobs,
      work: tidy(this.timescale.units(work)),
    });
    return [
      {
        ...name,
        submitted: inUnits(submitted),
        rejected: inUnits(rejected),
        countShare: ratio(rejected.jobs, submitted.jobs),
        workShare: ratio(rejected.work, submitted.work),
      },
    ];
  }

  private ofUser(user: string | undefined): Account {
    if (user === undefined) return this.anonymous;
    const known = this.byUser.get(user);
    return known ?? this.byUser.set(user, new Account()).get(user)!;
  }

  private ofGroup(eligible: MachineSet | undefined): Account {
    const { groupEnds, byGroup } = this;
    if (!eligible || groupEnds.length === 0) return byGroup[groupEnds.length]!;
    const group = place(groupEnds, lowestMachine(eligible));
    return byGroup[highestMachine(eligible) < groupEnds[group]! ? group : groupEnds.length]!;
  }

  private ofSize(size: number): Account {
    return this.bySize[place(this.sizeTicks, size)]!;
  }
}
