import type { ClusterShape } from "../../../machines/setup.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { resize, withCounts } from "../cluster-size.ts";
import { pastLimit } from "../columns.ts";
import type { JobTable } from "../job-table.ts";
import type { Demand } from "../workload.ts";
import type { Groups, Measure } from "./groups.ts";
import type { StatedSize, StatedSizes } from "./types.ts";

/** The offered load that no group exceeds when the file states no machine count. */
const IMPLIED_LOAD = 0.9;

/** What the jobs that were read say of the cluster, and where to report a guess. */
interface ClusterContext {
  readonly table: JobTable;
  readonly groups: Groups;
  readonly wantsGroups: boolean;
  notice(text: string): void;
}

export interface Clusters {
  readonly cluster: ClusterShape | undefined;
  readonly batchCluster: ClusterShape | undefined;
  readonly isClusterImplied: boolean;
  readonly areGroupsGuessed: boolean;
}

/** The cluster that a file states or its jobs imply, in machines and in processors. */
export function clustersOf(sizes: StatedSizes, context: ClusterContext): Clusters {
  const machines = withinLimit(sizes.machines, "machine", context);
  const processors = withinLimit(sizes.processors ?? machines, "processor", context);
  const cluster = clusterOf(machines, "work", context);
  const shares = clusterOf(processors, "processorWork", context);
  return {
    cluster,
    batchCluster:
      shares && typeof processors !== "object" ? fitWidestJobs(shares, context.groups, processors) : shares,
    isClusterImplied: processors === undefined && context.table.highestMachine < 0,
    areGroupsGuessed: Boolean(cluster?.groups.length) && typeof machines !== "object",
  };
}

function withinLimit(
  size: StatedSize | undefined,
  noun: string,
  context: ClusterContext,
): StatedSize | undefined {
  const count = typeof size === "object" ? size.machines : size;
  if (count === undefined || count <= LIMITS.machines) return size;
  context.notice(`The file states ${formatCount(count, noun)}, which is past the limit. Set --machines.`);
  return undefined;
}

function clusterOf(
  stated: StatedSize | undefined,
  measure: Measure,
  context: ClusterContext,
): ClusterShape | undefined {
  if (typeof stated === "object") return stated;
  const groups = context.groups.totals(measure);
  const { highestMachine, demand } = context.table;
  // Where other jobs give machine numbers, a name is more likely a typing error than a group.
  const isGrouped =
    highestMachine < 0 && (context.wantsGroups || groups.every(([name]) => /^\p{L}/u.test(name)));
  if (groups.length > 0 && isGrouped) return shareOut(groups, demand, stated);
  const machines = stated ?? highestMachine + 1;
  return machines > 0 ? { machines, groups: [] } : undefined;
}

/** Shares the stated machines among the groups by their work, or else gives each what its work needs. */
function shareOut(
  groups: readonly [name: string, work: number][],
  { jobs, work, firstRelease, lastRelease }: Demand,
  stated: number | undefined,
): ClusterShape {
  if (groups.length > LIMITS.machines) throw pastLimit(LIMITS.machines, "groups");
  const needs = (some: number): number =>
    Math.max(1, Math.min(Math.ceil(some / (lastRelease - firstRelease) / IMPLIED_LOAD), jobs) || 1);
  const shares = groups.map(([name, own]) => {
    const count = stated === undefined ? needs(own) : Math.min(own, Number.MAX_SAFE_INTEGER);
    return { name, count, speed: 1 };
  });
  const shared = shares.reduce((sum, { count }) => sum + count, 0);
  const total = stated ?? Math.max(needs(work), shared);
  const machines = Math.min(Math.max(total, groups.length), LIMITS.machines);
  return resize({ machines, groups: shares }, machines);
}

/**
 * Gives each group enough processors for its widest job. If the total is stated, they come from groups that have
 * more than they need.
 */
function fitWidestJobs(cluster: ClusterShape, groups: Groups, stated: number | undefined): ClusterShape {
  const needs = cluster.groups.map(({ name }) => groups.widestIn(name));
  const spare = cluster.groups.map(({ count }, i) => count - needs[i]!);
  if (spare.every((count) => count >= 0)) return cluster;
  const enough = needs.map((need, i) => need + Math.max(spare[i]!, 0));
  const roomy = withCounts(cluster, enough);
  if (stated === undefined) return roomy.machines <= LIMITS.machines ? roomy : cluster;

  const left = needs.reduce((rest, need) => rest - need, cluster.machines);
  if (left < 0) return cluster;
  // `resize` gives every group at least one machine, so one of those that its widest job needs is counted there.
  const proportions = spare.map((count) => 1 + Math.max(count, 0));
  const rest = resize(withCounts(cluster, proportions), left + needs.length);
  const counts = rest.groups.map(({ count }, i) => count + needs[i]! - 1);
  return withCounts(cluster, counts);
}
