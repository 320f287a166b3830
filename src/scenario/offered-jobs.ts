import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { located } from "../base/errors.ts";
import type { DemandProfile } from "../workload/demand-profile.ts";
import { generate } from "../workload/generate/generate.ts";
import { scaleDemand } from "../workload/scale-demand.ts";
import type { Trace, Workload } from "../workload/workload.ts";
import { demandNotices, demandProfile } from "./demand.ts";
import type { ResolvedScenario } from "./schema.ts";
import type { Locate } from "./validate.ts";

interface JobsRequest {
  readonly scenario: ResolvedScenario;
  /** Undefined if the jobs are generated. */
  readonly trace: Trace | undefined;
  /** It was sized for the jobs as the input has them, so that more demand meets the same cluster. */
  readonly cluster: ClusterShape;
  readonly unit: TimeUnit | undefined;
  readonly locate: Locate;
}

/** The input's jobs, with the scenario's `demand` applied. */
export function offeredJobs({ scenario, trace, cluster, unit, locate }: JobsRequest): {
  workload: Workload;
  notices: string[];
} {
  const { seed, load, demand, policy } = scenario;
  const stages = scenario.workload.generate;
  const generated = (profile?: DemandProfile): Workload =>
    generate([stages!].flat(), { cluster, seed, unit: scenario.unit, load, profile });
  const stated = stages ? located(generated, () => locate(["workload", "generate"])) : trace!.on(cluster);
  const workload = located(
    () => {
      const profile = demandProfile(demand, policy.name);
      if (!profile) return stated;
      return stages ? generated(profile) : scaleDemand(stated, profile, { cluster, seed, unit });
    },
    () => locate(["demand"]),
  );
  return { workload, notices: demandNotices(demand, [stated.demand, workload.demand], Boolean(stages)) };
}
