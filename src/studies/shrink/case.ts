import type { JobDetails } from "../../../machines/job-details.ts";
import { listMachines, type MachineSet, machineSet } from "../../../machines/machine-set.ts";
import { traitsOf } from "../../../machines/models.ts";
import { type Setup, statedCluster } from "../../../machines/setup.ts";
import {
  EACH_GROUP,
  GROUP_KINDS,
  type Site,
  type SiteLimit,
  UNKNOWN_GROUP,
  type Window,
} from "../../../machines/site.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { numbersOf, scenarioOf } from "../../scenario/rerun.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { withCounts } from "../../workload/cluster-size.ts";
import { groupRanges } from "../../workload/machine-names.ts";
import type { JobSpec } from "../../workload/workload.ts";

/** A run with its jobs listed, by release. */
export interface Case {
  readonly setup: Setup;
  readonly jobs: readonly JobSpec[];
}

export function asScenario({ setup, jobs }: Case): Scenario {
  const listed = jobs.map(({ id, release, size, weight, machines, details }) => ({
    id,
    release,
    size,
    ...(weight !== 1 && { weight }),
    ...(machines && { machines: numbersOf(machines) }),
    ...details,
    // Listed with no site, an eligible time would count, and in this run it did not.
    ...(!setup.site && details?.eligible !== undefined && { eligible: undefined }),
  }));
  const { outages, ...settings } = scenarioOf(setup);
  return { ...settings, ...(outages?.length && { outages }), workload: { jobs: listed } };
}

function withDetails(job: JobSpec, changes: JobDetails): JobSpec {
  const kept = Object.entries({ ...job.details, ...changes }).filter(
    ([name, value]) => value !== undefined && !(name === "processors" && value === 1),
  );
  return { ...job, details: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}

// Each function below returns a simpler case, which may no longer show the goal.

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

/**
 * A case has only what a scenario can state. The processors that `recorded` added become part of its cluster, so that
 * they can be cut like any others, and those that a capacity rule added are left to `asRun`.
 */
export function caseOf(setup: Setup, jobs: readonly JobSpec[]): Case {
  const cluster = setup.policy.name === "recorded" ? {} : statedCluster(setup);
  const workload = { ...setup.workload, omitted: undefined };
  return { setup: { ...setup, ...cluster, added: undefined, workload }, jobs };
}

/** The setup that a run of the case has, with the processors that its capacity rules add. */
export function asRun(setup: Setup): Setup {
  const most = setup.site?.capacity.reduce((most, { processors }) => Math.max(most, processors), 0) ?? 0;
  return most > setup.machines
    ? { ...setup, ...withCounts(setup, [most]), added: [most - setup.machines] }
    : setup;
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

/** Returns a job with one field plainer, or undefined if it is as plain already. */
type Simplification = (job: JobSpec, previous: JobSpec | undefined) => JobSpec | undefined;

function rounding(field: "size" | "weight", digits: number): Simplification {
  return (job) => {
    const value = Number(job[field].toPrecision(digits));
    return value === job[field] ? undefined : { ...job, [field]: value };
  };
}

/** Releases only ever move earlier, so that one simplification cannot undo another. */
function truncating(digits: number): Simplification {
  const surplus = new RegExp(`(?<=\\.\\d{${digits - 1}})\\d+`);
  return (job) => {
    const release = Number(job.release.toExponential().replace(surplus, ""));
    return release < job.release ? { ...job, release } : undefined;
  };
}

function without(detail: keyof JobDetails): Simplification {
  return (job) =>
    job.details?.[detail] === undefined ? undefined : withDetails(job, { [detail]: undefined });
}

/** The simplifications that remove the most come first. Under `recorded`, a job without its start would be left out of the run. */
export const simplificationsFor = ({ policy }: Setup): Simplification[] => [
  ...(policy.name === "recorded" ? [] : [without("recordedStart")]),
  without("eligible"),
  without("queue"),
  without("gpus"),
  without("user"),
  without("requested"),
  without("processors"),
  (job) => job.machines && { ...job, machines: undefined },
  (job) => (job.weight === 1 ? undefined : { ...job, weight: 1 }),
  (job, previous) =>
    previous && previous.release < job.release ? { ...job, release: previous.release } : undefined,
  ...[1, 2, 3, 4].flatMap((digits) => [
    rounding("size", digits),
    rounding("weight", digits),
    truncating(digits),
  ]),
];

/** With `count` jobs simplified, from `first` on; undefined if that changes none. */
export function simplified(
  { setup, jobs }: Case,
  simplification: Simplification,
  first: number,
  count: number,
): Case | undefined {
  let changed: JobSpec[] | undefined;
  for (let i = first; i < first + count; i++) {
    const job = simplification(jobs[i]!, (changed ?? jobs)[i - 1]);
    if (!job) continue;
    changed ??= [...jobs];
    changed[i] = job;
  }
  return changed && { setup, jobs: changed.sort((a, b) => a.release - b.release) };
}
