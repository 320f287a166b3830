import type { JobDetails } from "../../../machines/job-details.ts";
import { type Setup, statedCluster } from "../../../machines/setup.ts";
import { numbersOf, scenarioOf } from "../../scenario/rerun.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { withCounts } from "../../workload/cluster-size.ts";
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

export function withDetails(job: JobSpec, changes: JobDetails): JobSpec {
  const kept = Object.entries({ ...job.details, ...changes }).filter(
    ([name, value]) => value !== undefined && !(name === "processors" && value === 1),
  );
  return { ...job, details: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}
