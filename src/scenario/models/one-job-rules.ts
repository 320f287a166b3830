import type { PolicyOf } from "../../../machines/models.ts";
import type { ClusterShape } from "../../../machines/setup.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import { resize, sizeForLoad } from "../../workload/cluster-size.ts";
import { offeredLoad, type Trace } from "../../workload/workload.ts";
import { changesDemand } from "../demand.ts";
import { asLogged } from "../request-log.ts";
import type { ValidScenario } from "../schema.ts";
import type { ModelRules, Sizing } from "./model-rules.ts";
import {
  closestCountNotice,
  LOAD_REMEDY,
  listedCluster,
  loggedCluster,
  ONE_MACHINE,
  overloadNotices,
  unsizedError,
} from "./sizing.ts";

/** Every job takes one machine, however many processors the input gives it. */
export const ONE_JOB_RULES: ModelRules<PolicyOf<"one-job">> = {
  readsDetails: false,
  logsQueues: false,
  countsNamedServers: false,
  read: asLogged,
  sizeCluster: (scenario, trace) => sizeMachines(scenario, trace, "machine"),
  makeRunnable: ({ scenario, trace, cluster, workload }) => ({
    cluster,
    workload,
    notices: wideJobNotices(scenario, trace),
  }),
  serialTime: ({ demand }, { groups }) =>
    demand.work / groups.reduce((slowest, { speed }) => Math.min(slowest, speed), 1),
};

/** Sizes a cluster in which a job takes one machine, or one of its `slots`. */
export function sizeMachines(
  scenario: ValidScenario,
  trace: Trace | undefined,
  noun: string,
  slots?: number,
): Sizing {
  const { machines, load, workload } = scenario;
  const withSlots = (cluster: ClusterShape): ClusterShape => (slots ? { ...cluster, slots } : cluster);
  const listed = listedCluster(scenario);
  const shape = listed ?? trace?.cluster;
  if (machines === undefined && load !== undefined && trace) {
    const cluster = sizeForLoad({ ...(shape ?? ONE_MACHINE), slots }, trace.demand, load);
    return {
      cluster: withSlots(cluster),
      notices: workload.trace ? [closestCountNotice(cluster, noun, load)] : [],
    };
  }
  const cluster = machines === undefined ? shape : resize(shape ?? ONE_MACHINE, machines);
  if (!cluster) throw unsizedError(scenario, noun);
  const batchCluster = listed || machines !== undefined ? undefined : trace?.batchCluster;
  const hasOwnLoad = workload.trace && trace && !changesDemand(scenario.demand);
  return {
    cluster: withSlots(cluster),
    batchCluster: batchCluster && loggedCluster(batchCluster),
    notices: hasOwnLoad ? loadNotices(trace, withSlots(cluster)) : [],
  };
}

/** A trace with wide jobs looks idle only because their widths are ignored, and `wideJobNotices` says that. */
function loadNotices(trace: Trace, cluster: ClusterShape): string[] {
  const load = offeredLoad(trace.demand, cluster);
  const isIdle = load > 0 && load < 0.2 && cluster.machines > 1 && trace.footprint().wideJobs === 0;
  return isIdle
    ? [
        `The cluster is nearly idle (offered load ${formatShare(load)}), so few jobs will wait. ${LOAD_REMEDY}`,
      ]
    : overloadNotices(load);
}

/** Tells the user if jobs of several processors are run as if they had one. */
export function wideJobNotices({ workload }: ValidScenario, trace: Trace | undefined): string[] {
  const count = trace?.footprint().wideJobs;
  const generatesWideJobs = [workload.generate ?? []].flat().some(({ processors = 1 }) => processors !== 1);
  if (!count && !generatesWideJobs) return [];
  return [
    `${count ? formatCount(count, "job") : "Some jobs"} used several processors, but here each takes one machine. ` +
      "--policy easy simulates the batch cluster that holds them all" +
      (workload.trace ? "; --wide split or --wide scale only counts their work." : "."),
  ];
}
