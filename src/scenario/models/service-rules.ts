import { countMachines } from "../../../machines/machine-set.ts";
import { placesOf, type ServicePolicy } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { asServed } from "../request-log.ts";
import type { ModelRules, Offered } from "./model-rules.ts";
import { ONE_JOB_RULES, sizeMachines, wideJobNotices } from "./one-job-rules.ts";

const CONFINED = "some jobs may run only on certain servers";

/** A machine is a server, and a job holds one of its slots. */
export const SERVICE_RULES: ModelRules<ServicePolicy> = {
  // A policy of the user's own may read them.
  readsDetails: true,
  logsQueues: true,
  countsNamedServers: true,
  read: asServed,
  sizeCluster(scenario, trace) {
    const sizing = sizeMachines(scenario, trace, "server", scenario.slots ?? 1);
    const slots = placesOf(sizing.cluster);
    if (slots <= LIMITS.machines) return sizing;
    const problem = `The servers have ${formatCount(slots)} slots in all, and the limit is ${formatCount(LIMITS.machines)}.`;
    throw new InputError(problem, "Use fewer machines or fewer slots.");
  },
  makeRunnable(offered, { name }) {
    const { scenario, trace, cluster, workload } = offered;
    const obstacle = name === "shared-queue" && obstacleToSharing(offered);
    if (!obstacle) return { cluster, workload, notices: wideJobNotices(scenario, trace) };
    throw new InputError(
      `Policy shared-queue treats all slots alike, and here ${obstacle}.`,
      "Use shortest-queue, which keeps a queue at each server.",
    );
  },
  serialTime: ONE_JOB_RULES.serialTime,
};

function obstacleToSharing({ scenario, cluster, workload }: Offered): string | undefined {
  if (cluster.groups.some(({ speed }) => speed !== 1)) return "servers have speeds";
  if (scenario.outages.length > 0) return "servers have outages";
  // Generated jobs are not scanned, since there may be any number of them.
  const stages = [scenario.workload.generate ?? []].flat();
  if (stages.length > 0) return stages.some(({ machines }) => machines !== "all") ? CONFINED : undefined;
  for (const { machines } of workload.jobs())
    if (machines && countMachines(machines) < cluster.machines) return CONFINED;
  return undefined;
}
