import { listMachines, type MachineSet, machineSet } from "../../../machines/machine-set.ts";
import { traitsOf } from "../../../machines/models.ts";
import {
  EACH_GROUP,
  GROUP_KINDS,
  type Site,
  type SiteLimit,
  UNKNOWN_GROUP,
  type Window,
} from "../../../machines/site.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { groupRanges } from "../../workload/machine-names.ts";
import type { JobSpec } from "../../workload/workload.ts";
import { type Case, withDetails } from "./case.ts";

// Each function here returns a simpler case, which may no longer show the goal.

/** Without `count` machines from `first` on, and without the jobs and outages that had no others. Batch jobs narrow to fit. */
export function withoutMachines({ setup, jobs }: Case, first: number, count: number): Case {
  const machines = setup.machines - count;
  const keptBelow = (number: number): number => number - Math.min(Math.max(number - first, 0), count);
  const renumbered = (set: MachineSet): MachineSet =>
    machineSet(
      listMachines(set)
        .filter((number) => number < first || number >= first + count)
        .map(keptBelow),
    );
  const ranges = groupRanges(setup);
  const groups = setup.groups.map((group) => {
    const [low, high] = ranges.get(group.name)!;
    return { ...group, count: keptBelow(high + 1) - keptBelow(low) };
  });
  const outages = setup.outages.map((outage) => ({ ...outage, machines: renumbered(outage.machines) }));
  const widest = traitsOf(setup.policy).holdsProcessors
    ? groups.reduce((most, group) => Math.max(most, group.count), 0) || machines
    : Infinity;
  return {
    setup: {
      ...setup,
      machines,
      groups: groups.filter((group) => group.count > 0),
      outages: outages.filter((outage) => outage.machines.length > 0),
      site: setup.site && {
        ...setup.site,
        capacity: setup.site.capacity.map((rule) => ({
          ...rule,
          processors: Math.min(rule.processors, machines),
        })),
      },
    },
    jobs: jobs
      .map((job) => (job.machines ? { ...job, machines: renumbered(job.machines) } : job))
      .map((job) =>
        (job.details?.processors ?? 1) > widest ? withDetails(job, { processors: widest }) : job,
      )
      .filter((job) => job.machines?.length !== 0),
  };
}

export function withoutOutages({ setup, jobs }: Case, first: number, count: number): Case {
  return { setup: { ...setup, outages: setup.outages.toSpliced(first, count) }, jobs };
}

/** Returns a function that cuts from one list of the site's rules. */
export function withoutRules(list: keyof Site): (best: Case, first: number, count: number) => Case {
  return ({ setup, jobs }, first, count) => ({
    setup: { ...setup, site: { ...setup.site!, [list]: setup.site![list].toSpliced(first, count) } },
    jobs,
  });
}

/** A limit may name only a group that has jobs. */
export function withoutIdleLimits({ setup, jobs }: Case): Case {
  const { site } = setup;
  if (!site) return { setup, jobs };
  const isKept = GROUP_KINDS.map((kind) => {
    const names = new Set([
      undefined,
      EACH_GROUP,
      UNKNOWN_GROUP,
      ...jobs.map(({ details }) => details?.[kind]),
    ]);
    return (limit: SiteLimit) => names.has(limit[kind]);
  });
  const limits = site.limits.filter((limit) => isKept.every((test) => test(limit)));
  return { setup: { ...setup, site: { ...site, limits } }, jobs };
}

export function withoutJobs({ setup, jobs }: Case, first: number, count: number): Case {
  return { setup, jobs: jobs.toSpliced(first, count) };
}

export function withoutGroups({ setup, jobs }: Case): Case | undefined {
  return setup.groups.length > 0 ? { setup: { ...setup, groups: [] }, jobs } : undefined;
}

export function withFewerSlots({ setup, jobs }: Case, count: number): Case | undefined {
  const slots = (setup.slots ?? 1) - count;
  return slots > 0 ? { setup: { ...setup, slots }, jobs } : undefined;
}

/** Shifts every time so that the first release is at 0. */
export function fromZero({ setup, jobs }: Case): Case | undefined {
  const start = jobs[0]?.release;
  if (!start) return undefined;
  const [before, after] = [new Timescale(setup), new Timescale({ resolution: setup.resolution })];
  const moved = (time: number): number => after.timeAt(before.tickAt(time) - before.tickAt(start));
  const outages = setup.outages.map((outage) =>
    "from" in outage ? { ...outage, from: moved(outage.from), to: moved(outage.to) } : outage,
  );
  const movedIfAny = (time: number | undefined): number | undefined =>
    time === undefined ? time : moved(time);
  const movedRules = <Rule extends Window>(rules: readonly Rule[]): Rule[] =>
    rules.map((rule) => ({ ...rule, from: movedIfAny(rule.from), to: movedIfAny(rule.to) }));
  const site = setup.site && {
    ...setup.site,
    limits: movedRules(setup.site.limits),
    capacity: movedRules(setup.site.capacity),
    maintenance: movedRules(setup.site.maintenance),
  };
  const movedJob = (job: JobSpec): JobSpec =>
    withDetails(
      { ...job, release: moved(job.release) },
      { recordedStart: movedIfAny(job.details?.recordedStart), eligible: movedIfAny(job.details?.eligible) },
    );
  return { setup: { ...setup, outages, site }, jobs: jobs.map(movedJob) };
}
