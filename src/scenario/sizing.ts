import { partitionFinder } from "../../machines/dispatchers/batch/partitioning.ts";
import { type ClusterShape, partitionsOf } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { formatCount, formatShare } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { resize, sizeForLoad, withCounts } from "../workload/cluster-size.ts";
import { footprintOf } from "../workload/footprint.ts";
import { type Demand, type Footprint, type JobSpec, offeredLoad, type Trace } from "../workload/workload.ts";
import type { ValidScenario } from "./schema.ts";

/** A run's cluster, and what the user should hear of how it was chosen. */
export interface Sizing {
  readonly cluster: ClusterShape;
  /** What a batch policy would have taken instead, if the trace alone decided and that differs. */
  readonly batchCluster?: ClusterShape;
  readonly notice?: string;
}

const PLAIN: ClusterShape = { machines: 1, groups: [] };

/** Under a batch policy a machine is a processor, and a job needs as many as it is wide. */
export function sizeCluster(scenario: ValidScenario, trace: Trace | undefined, isBatch: boolean): Sizing {
  const { machines, groups, load, workload } = scenario;
  const listed = groups && { machines: groups.reduce((sum, { count }) => sum + count, 0), groups };
  const makeUp = listed ?? (isBatch ? trace?.batchCluster : undefined) ?? trace?.cluster;
  if (machines !== undefined) return { cluster: resize(makeUp ?? PLAIN, machines) };
  if (load !== undefined && trace) {
    if (isBatch) return processorsForLoad(makeUp ?? PLAIN, trace, load);
    const cluster = sizeForLoad(makeUp ?? PLAIN, trace.demand, load);
    return { cluster, notice: workload.trace && closest(cluster, "machine", load) };
  }
  const isStated = listed ?? (makeUp && !trace?.isClusterImplied);
  if (isBatch && !isStated && trace?.footprint().recordedJobs) return recordedPeak(makeUp ?? PLAIN, trace);
  if (makeUp) {
    const other = listed || isBatch ? undefined : trace?.batchCluster;
    const groups = other?.groups.map(({ name, count, speed }) => ({ name, count, speed }));
    return { cluster: makeUp, batchCluster: other && { machines: other.machines, groups: groups! } };
  }
  const remedy = workload.generate
    ? "Add machines or groups to the scenario, or give --machines N."
    : "Give --machines N, or --load 0.9 to pick the count for that load.";
  throw new InputError(
    `The input does not say how many ${isBatch ? "processors" : "machines"} there are.`,
    remedy,
  );
}

/** A hint, if the cluster is so idle or so overloaded that policies cannot be told apart on it. */
export function loadHint(trace: Trace, cluster: ClusterShape, isBatch: boolean): string | undefined {
  const load = offeredLoad(isBatch ? inProcessors(trace) : trace.demand, cluster);
  const remedy = "--load 0.9 picks a machine count that keeps it busy but stable.";
  if (load > 1.05) return `The cluster is overloaded (offered load ${formatShare(load)}). ${remedy}`;
  const isIdle = load > 0 && load < 0.2 && cluster.machines > 1;
  // In a batch cluster, bursts and wide jobs can queue for hours however low the mean load is.
  if (!isIdle || isBatch || trace.footprint().wideJobs > 0) return undefined;
  return `The cluster is nearly idle (offered load ${formatShare(load)}), so few jobs will wait. ${remedy}`;
}

/** For a run under which every job takes one machine. `jobs` is the subject of the sentence. */
export function wideNotice(jobs: string, isFile: boolean): string {
  return (
    `${jobs} used several processors, but here each takes one machine. --policy easy simulates the batch cluster that holds them all` +
    (isFile ? "; --wide split or --wide scale only counts their work." : ".")
  );
}

/** For a batch run whose trace was read so that no job is wide any more. */
export function narrowedNotice({ workload: { trace } }: ValidScenario): string | undefined {
  if (trace?.wide !== "split" && trace?.wide !== "scale") return undefined;
  return `With --wide ${trace.wide} every job takes one processor. Leave it out to simulate the jobs at their real widths.`;
}

const inProcessors = (trace: Trace): Demand => ({ ...trace.demand, work: trace.footprint().work });

const closest = ({ machines }: ClusterShape, noun: string, load: number): string =>
  `Using ${formatCount(machines, noun)}, the count closest to a load of ${load}.`;

function processorsForLoad(makeUp: ClusterShape, trace: Trace, load: number): Sizing {
  const nearest = sizeForLoad(makeUp, inProcessors(trace), load);
  const ranges = partitionsOf(nearest);
  const counts = footprints(nearest, trace).map(({ widest }, i) =>
    Math.max(widest, ranges[i]![1] - ranges[i]![0] + 1),
  );
  const cluster = withinLimit(withCounts(nearest, counts));
  if (cluster.machines === nearest.machines) return { cluster, notice: closest(cluster, "processor", load) };
  const reached = formatShare(offeredLoad(inProcessors(trace), cluster));
  const notice = `Using ${formatCount(cluster.machines, "processor")}, since the widest job needs them. The load is then ${reached}, not ${formatShare(load)}.`;
  return { cluster, notice };
}

function recordedPeak(makeUp: ClusterShape, trace: Trace): Sizing {
  const counts = footprints(makeUp, trace).map(({ widest, recordedPeak }) => Math.max(widest, recordedPeak));
  const cluster = withinLimit(withCounts(makeUp, counts));
  const notice =
    `The input states no cluster size. Using ${formatCount(cluster.machines, "processor")}, the most that it records in use ` +
    `at once${counts.length > 1 ? ", added up over its partitions" : ""}. Give --machines if you know the real count.`;
  return { cluster, notice };
}

/** One for each partition. A job that may run in several counts in the first. */
function footprints(cluster: ClusterShape, trace: Trace): Footprint[] {
  if (cluster.groups.length === 0) return [trace.footprint()];
  const partitionsIn = partitionFinder(partitionsOf(cluster));
  const jobs = cluster.groups.map((): Pick<JobSpec, "size" | "details">[] => []);
  for (const { size, details, machines } of trace.on(cluster).jobs())
    jobs[partitionsIn(machines)?.[0] ?? 0]!.push({ size, details });
  return jobs.map((own) => footprintOf(() => own));
}

function withinLimit(cluster: ClusterShape): ClusterShape {
  if (cluster.machines <= LIMITS.machines) return cluster;
  const problem = `The jobs need ${formatCount(cluster.machines)} processors, and the limit is ${formatCount(LIMITS.machines)}.`;
  throw new InputError(problem, "Give --machines, or count nodes in place of processors.");
}
