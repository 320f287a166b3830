import { partitionFinder } from "../../../machines/dispatchers/batch/partitioning.ts";
import { type BatchPolicy, type ClusterShape, partitionsOf } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { resize, sizeForLoad, withCounts } from "../../workload/cluster-size.ts";
import { footprintOf } from "../../workload/footprint.ts";
import {
  type Demand,
  type Footprint,
  type JobSpec,
  offeredLoad,
  type Trace,
  type Workload,
} from "../../workload/workload.ts";
import { asLogged } from "../request-log.ts";
import type { ValidScenario } from "../schema.ts";
import { runnableBatch } from "./batch-workload.ts";
import type { ModelRules, Sizing } from "./model-rules.ts";
import { closestCountNotice, listedCluster, ONE_MACHINE, unsizedError } from "./sizing.ts";

/** A machine is a processor, and a job holds as many as it is wide. */
export const BATCH_RULES: ModelRules<BatchPolicy> = {
  readsDetails: true,
  logsQueues: false,
  countsNamedServers: false,
  read: asLogged,
  sizeCluster,
  makeRunnable: runnableBatch,
  serialTime: requestedTime,
};

/** A batch scheduler plans by requests, which may reach much further than the jobs will run. */
function requestedTime(workload: Workload): number {
  let sum = 0;
  for (const { size, details } of workload.jobs()) sum += Math.max(size, details?.requested ?? 0);
  return sum;
}

function sizeCluster(scenario: ValidScenario, trace: Trace | undefined): Sizing {
  const { machines, groups, load } = scenario;
  const shape = listedCluster(scenario) ?? trace?.batchCluster ?? trace?.cluster;
  if (machines === undefined && load !== undefined && trace)
    return sizeForBatchLoad(shape ?? ONE_MACHINE, trace, load);

  const given = machines === undefined ? shape : resize(shape ?? ONE_MACHINE, machines);
  const isStated = machines ?? groups ?? (shape && !trace?.isClusterImplied);
  const { cluster, notices } =
    !isStated && trace?.footprint().recordedJobs
      ? sizeForRecordedPeak(shape ?? ONE_MACHINE, trace)
      : { cluster: given, notices: [] };
  if (!cluster) throw unsizedError(scenario, "processor");
  return { cluster, notices };
}

const inProcessors = (trace: Trace): Demand => ({ ...trace.demand, work: trace.footprint().work });

function sizeForBatchLoad(shape: ClusterShape, trace: Trace, load: number): Sizing {
  const nearest = sizeForLoad(shape, inProcessors(trace), load);
  const ranges = partitionsOf(nearest);
  const counts = partitionFootprints(nearest, trace).map(({ widest }, i) =>
    Math.max(widest, ranges[i]![1] - ranges[i]![0] + 1),
  );
  const cluster = withinLimit(withCounts(nearest, counts));
  if (cluster.machines === nearest.machines)
    return { cluster, notices: [closestCountNotice(cluster, "processor", load)] };
  const reached = formatShare(offeredLoad(inProcessors(trace), cluster));
  const notice = `Using ${formatCount(cluster.machines, "processor")}, since the widest job needs them. The load is then ${reached}, not ${formatShare(load)}.`;
  return { cluster, notices: [notice] };
}

function sizeForRecordedPeak(shape: ClusterShape, trace: Trace): Sizing {
  const counts = partitionFootprints(shape, trace).map(({ widest, recordedPeak }) =>
    Math.max(widest, recordedPeak),
  );
  const cluster = withinLimit(withCounts(shape, counts));
  const notice =
    `The input states no cluster size. Using ${formatCount(cluster.machines, "processor")}, the most that it records in use ` +
    `at once${counts.length > 1 ? ", added up over its partitions" : ""}. Give --machines if you know the real count.`;
  return { cluster, notices: [notice] };
}

/** A job that may run in several partitions counts in the first of them. */
function partitionFootprints(cluster: ClusterShape, trace: Trace): Footprint[] {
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
