import { declarationOf, isIn } from "../../machines/policies.ts";
import { type ClusterShape, isFairShare, type PolicySettings } from "../../machines/setup.ts";
import { EACH_GROUP, GROUP_KINDS, type Site, UNKNOWN_GROUP } from "../../machines/site.ts";
import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import type { Demand, Workload } from "../workload/workload.ts";
import { longestBackoff } from "./clients.ts";
import type { ResolvedScenario } from "./schema.ts";
import { scaledSite } from "./site-scaling.ts";
import type { Locate } from "./validate.ts";

interface SiteRequest {
  readonly scenario: ResolvedScenario;
  readonly policy: PolicySettings;
  readonly cluster: ClusterShape;
  readonly workload: Workload;
  readonly locate: Locate;
}

/** The GPUs and the site that a run has, and what the user should be told about them. */
export interface RunSite extends Pick<ResolvedScenario, "gpus" | "site"> {
  readonly notices: readonly string[];
}

const EMPTY_SITE: RunSite["site"] = { limits: [], capacity: [], maintenance: [], holds: [] };

const hasRules = (site: Site | undefined): boolean =>
  Object.values(site ?? {}).some(({ length }) => length > 0);

/** Checks a scenario's GPUs and site rules against its policy, its cluster and its jobs. */
export function siteFor(request: SiteRequest): RunSite {
  const { scenario, policy, cluster, workload } = request;
  const { gpus } = scenario;
  const site = scenario.site && scaledSite(scenario.site, cluster.machines);
  const notices = gpuNotices(request);
  if (policy.name === "recorded") {
    if (hasRules(site))
      notices.push("Recorded starts do not move, so under recorded the site's rules are left out.");
    return { gpus, site: site && EMPTY_SITE, notices };
  }
  if (!declarationOf(policy.name)?.honoursSite) {
    refuseSite(request);
    if (statesEligible(scenario)) notices.push(`eligible has no effect under policy ${policy.name}.`);
    return { notices };
  }
  refuseInPartitions(request);
  refuseUnknownGroups(request);
  refuseEndlessUpdates(request);
  for (const kind of GROUP_KINDS) {
    if (workload.names?.[kind].length === 0 && site?.limits.some((limit) => limit[kind] === EACH_GROUP))
      notices.push(`No job has a ${kind}, so the limit on each ${kind} counts all the jobs together.`);
  }
  if (site && missesEveryJob(site, workload.demand))
    notices.push("No rule with dates holds while jobs arrive. Are from and to on the input's clock?");
  if (isFairShare(policy) && workload.names?.user.length === 0)
    notices.push("No job has a user, so fair share leaves the queue in order of arrival.");
  return { gpus, site: site ?? (statesEligible(scenario) ? EMPTY_SITE : undefined), notices };
}

function missesEveryJob(
  { limits, capacity, maintenance }: Site,
  { firstRelease, lastRelease }: Demand,
): boolean {
  const dated = [...limits, ...capacity, ...maintenance].filter(({ from, to }) => (from ?? to) !== undefined);
  return (
    dated.length > 0 &&
    dated.every(({ from = -Infinity, to = Infinity }) => to <= firstRelease || from > lastRelease)
  );
}

/** A trace's eligible times count only with a site, but those that a scenario states itself are meant to count. */
function statesEligible({ workload: { jobs, generate } }: ResolvedScenario): boolean {
  return (jobs ?? [generate ?? []].flat()).some(({ eligible }) => eligible !== undefined);
}

function gpuNotices({ scenario: { gpus, site }, policy, workload }: SiteRequest): string[] {
  if (gpus !== undefined) return workload.hasGpus ? [] : ["No job asks for GPUs, so gpus has no effect."];
  const isLimited = site?.limits.some((limit) => limit.gpus !== undefined);
  if (!workload.hasGpus)
    return isLimited ? ["The cluster has no GPUs, so limits on them have no effect."] : [];
  if (policy.name === "recorded")
    return [
      "The recorded waits include any for GPUs. To see the GPUs in use, give their number with --gpus.",
    ];
  const canCount = declarationOf(policy.name)?.honoursSite;
  return [
    "Some jobs ask for GPUs, but the cluster has none, so no job waits for them. " +
      `Give their number with --gpus${canCount ? "" : ", and use --policy easy"}.`,
  ];
}

function refuseSite({ scenario: { gpus, site }, policy, locate }: SiteRequest): void {
  if (gpus === undefined && !site) return;
  const [key, feature] = site ? ["site", "site rules"] : ["gpus", "GPUs"];
  const problem = `The policy ${policy.name} cannot simulate ${feature}.`;
  const choice = isIn("batch", policy.name)
    ? "--policy easy or fcfs"
    : "a batch policy, such as --policy easy";
  throw new InputError(
    problem,
    `Use ${choice}, or remove the ${feature} with --set ${key}=null.`,
    locate([key]),
  );
}

function refuseInPartitions({ scenario: { gpus, site }, cluster, locate }: SiteRequest): void {
  if (cluster.groups.length < 2 || (gpus === undefined && !site?.capacity.length)) return;
  const path = gpus === undefined ? ["site", "capacity"] : ["gpus"];
  throw new InputError(
    `${path.join(".")} is one number for the whole cluster, and this one has ${cluster.groups.length} partitions.`,
    "Do without the groups, or simulate one partition at a time. Limits on queues can stand in for partitions.",
    locate(path),
  );
}

function refuseUnknownGroups({ scenario: { site }, workload: { names }, locate }: SiteRequest): void {
  if (!site || !names) return;
  for (const kind of GROUP_KINDS) {
    const known = new Set([...names[kind], EACH_GROUP, UNKNOWN_GROUP, undefined]);
    const place = site.limits.findIndex((limit) => !known.has(limit[kind]));
    if (place < 0) continue;
    const name = site.limits[place]![kind]!;
    const remedy =
      names[kind].length > 0
        ? suggest(name, names[kind])
        : `No job has a ${kind}. ${kind === "queue" ? "A log has the queues only if its run had site rules, so use the trace." : "Use an input that names them."}`;
    const problem = `A limit names the ${kind} ${quoted(name)}, which has no jobs.`;
    throw new InputError(problem, remedy, locate(["site", "limits", place, kind]));
  }
}

/** A mistake in the unit of `period` would otherwise look like a hang. */
function refuseEndlessUpdates({
  scenario,
  policy,
  cluster,
  workload: { demand },
  locate,
}: SiteRequest): void {
  if (!isFairShare(policy)) return;
  const duration =
    Math.max(demand.lastRelease - demand.firstRelease, demand.work / cluster.machines) +
    longestBackoff(scenario);
  if (duration / policy.period! <= LIMITS.fairShareUpdates) return;
  const problem = `Fair share would be updated more than ${formatCount(LIMITS.fairShareUpdates)} times, which is the limit.`;
  throw new InputError(problem, "Give a longer period, such as 5min.", locate(["policy", "period"]));
}
