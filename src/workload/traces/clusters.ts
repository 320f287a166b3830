import type { ClusterShape } from "../../../machines/setup.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { resize, withCounts } from "../cluster-size.ts";
import { pastLimit } from "../columns.ts";
import type { Demand } from "../workload.ts";
import type { Groups, Measure } from "./groups.ts";
import type { Reading } from "./reading.ts";

/** The offered load that no group exceeds when the file states no machine count. */
const IMPLIED_LOAD = 0.9;

/** The size of a cluster as a file gives it: a count, or a count for each group. */
type StatedSize = number | ClusterShape;

export interface StatedSizes {
  readonly machines?: StatedSize;
  /** For batch policies, where it is not the same. */
  readonly processors?: StatedSize;
}

export interface Clusters {
  readonly cluster: ClusterShape | undefined;
  readonly batchCluster: ClusterShape | undefined;
  readonly isClusterImplied: boolean;
}

/** The cluster that a file states or its jobs imply, in machines and in processors. */
export function clustersOf(sizes: StatedSizes, reading: Reading): Clusters {
  const machines = withinLimit(sizes.machines, "machine", reading);
  const processors = withinLimit(sizes.processors ?? machines, "processor", reading);
  const cluster = clusterOf(machines, "work", reading);
  if (cluster?.groups.length && typeof machines !== "object") {
    const share =
      machines === undefined
        ? `enough machines for a load of ${IMPLIED_LOAD}`
        : "machines in proportion to its work";
    reading.notice(
      `The jobs name ${formatCount(cluster.groups.length, "group")}. Unless a scenario or a batch policy sizes them, each gets ${share}.`,
    );
  }
  const shares = clusterOf(processors, "processorWork", reading);
  return {
    cluster,
    batchCluster:
      shares && typeof processors !== "object" ? withRoom(shares, reading.groups, processors) : shares,
    isClusterImplied: processors === undefined && reading.table.highestMachine < 0,
  };
}

function withinLimit(size: StatedSize | undefined, noun: string, reading: Reading): StatedSize | undefined {
  const count = typeof size === "object" ? size.machines : size;
  if (count === undefined || count <= LIMITS.machines) return size;
  reading.notice(`The file states ${formatCount(count, noun)}, which is past the limit. Set --machines.`);
  return undefined;
}

function clusterOf(
  stated: StatedSize | undefined,
  measure: Measure,
  reading: Reading,
): ClusterShape | undefined {
  if (typeof stated === "object") return stated;
  const groups = reading.groups.totals(measure);
  const { highestMachine, demand } = reading.table;
  // Among numbered machines, a name is likelier a slip than a group.
  const isGrouped =
    highestMachine < 0 && (reading.wantsGroups || groups.every(([name]) => /^\p{L}/u.test(name)));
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
  const total =
    stated ??
    Math.max(
      needs(work),
      shares.reduce((sum, { count }) => sum + count, 0),
    );
  const machines = Math.min(Math.max(total, groups.length), LIMITS.machines);
  return resize({ machines, groups: shares }, machines);
}

/** Gives each group room for its widest job. Within a stated total, the groups with room to spare pay for that. */
function withRoom(cluster: ClusterShape, groups: Groups, stated: number | undefined): ClusterShape {
  const needs = cluster.groups.map(({ name }) => groups.widestIn(name));
  const spare = cluster.groups.map(({ count }, i) => count - needs[i]!);
  if (spare.every((count) => count >= 0)) return cluster;
  const roomy = withCounts(
    cluster,
    needs.map((need, i) => need + Math.max(spare[i]!, 0)),
  );
  if (stated === undefined) return roomy.machines <= LIMITS.machines ? roomy : cluster;

  const left = needs.reduce((rest, need) => rest - need, cluster.machines);
  if (left < 0) return cluster;
  // `resize` gives every group one, which here is the last that its widest job needs.
  const rest = resize(
    withCounts(
      cluster,
      spare.map((count) => 1 + Math.max(count, 0)),
    ),
    left + needs.length,
  );
  return withCounts(
    cluster,
    rest.groups.map(({ count }, i) => count + needs[i]! - 1),
  );
}
