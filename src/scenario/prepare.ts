import { type OwnPolicy, ownNameOf } from "../../machines/dispatchers/custom/own-policy.ts";
import { isOwn } from "../../machines/policies.ts";
import { capacityOf, isBatch } from "../../machines/setup.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import { InputError, located, type Place } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { generate } from "../workload/generate/generate.ts";
import { roundingNotice } from "../workload/traces/rounding.ts";
import type { Trace } from "../workload/workload.ts";
import { type Fit, fitToBatch, refuseImperfect } from "./batch-workload.ts";
import { listedJobs } from "./listed-jobs.ts";
import { versionFor } from "./log-version.ts";
import { outagesOf, weighOutages } from "./outages.ts";
import { chosenKeys, policyNotices, resolvePolicy } from "./policy.ts";
import { overflowError, type Run } from "./run.ts";
import { runId } from "./run-id.ts";
import type { ValidScenario } from "./schema.ts";
import { type Settings, withSettings } from "./settings.ts";
import { loadHint, narrowedNotice, sizeCluster, wideNotice } from "./sizing.ts";
import type { Locate } from "./validate.ts";

/** A scenario, a trace or a log, read and ready for any number of runs. */
export interface Input {
  /** For a bare trace or a log, the scenario that it implies. */
  readonly scenario: ValidScenario;
  /** The jobs, when `workload.trace` names them. */
  readonly trace?: Trace;
  /** What the user should know about how it was read, besides what its trace says. */
  readonly notices?: readonly string[];
  readonly locate?: Locate;
}

/** Works out one run of an input. With `custom`, that is the policy. */
export function prepare(input: Input, settings: Settings = {}, custom?: OwnPolicy): Run {
  const locate: Locate = input.locate ?? (() => ({}));
  const scenario = withSettings(
    input.scenario,
    custom ? { ...settings, "policy.name": ownNameOf(custom) } : settings,
  );
  const { resolution, norm, seed, load, workload: source } = scenario;
  if (isOwn(scenario.policy.name) && !custom) {
    const problem = "This input names a custom policy, and opening a file never runs code.";
    throw new InputError(problem, "Pass the policy's file with --policy, or choose another policy.");
  }

  if (source.trace && JSON.stringify(source.trace) !== JSON.stringify(input.scenario.workload.trace)) {
    const remedy = "Use the trace flags, such as --wide, or the trace options of load().";
    throw new InputError(
      "A setting cannot change workload.trace, which is read before settings are made.",
      remedy,
    );
  }

  const trace = source.jobs ? listedJobs(source.jobs, locate) : input.trace;
  const unit = trace?.unit ?? scenario.unit;
  const policy = located(
    () => resolvePolicy(scenario.policy, norm, custom?.name),
    () => (scenario.policy.serve === input.scenario.policy.serve ? locate(["policy", "serve"]) : {}),
  );
  const inFile = (): Place => ({ file: locate([]).file });
  const sizing = located(() => sizeCluster(scenario, trace, isBatch(policy)), inFile);
  const offered = source.generate
    ? located(
        () => generate([source.generate!].flat(), { cluster: sizing.cluster, seed, unit, load }),
        () => locate(["workload", "generate"]),
      )
    : trace!.on(sizing.cluster);
  const origin = new Timescale({ resolution }).originFor(offered.demand.firstRelease);

  const fit = located((): Fit => {
    if (!isBatch(policy))
      return { cluster: sizing.cluster, workload: offered, notices: ignoredWidths(scenario, trace) };
    refuseImperfect(sizing.cluster, scenario.outages.length > 0, policy);
    return fitToBatch(sizing.cluster, offered, policy, new Timescale({ resolution, origin }));
  }, inFile);
  const { cluster, workload, added } = fit;
  const { fingerprint, skipped, details } = workload;
  const inputs = {
    machines: cluster.machines,
    groups: cluster.groups.map(({ name, count, speed }) => ({ name, count, speed })),
    outages: outagesOf(scenario, cluster, locate),
    resolution,
    origin,
    unit,
    norm,
    seed,
    policy,
    chosen: chosenKeys(scenario.policy),
    workload: { fingerprint, skipped, ...(details && { details }) },
    ...(added && { added }),
    ...(details && sizing.batchCluster && { batchCluster: sizing.batchCluster }),
  };

  const hint =
    source.trace && load === undefined ? loadHint(trace!, sizing.cluster, isBatch(policy)) : undefined;
  const notices = [
    ...(input.notices ?? []),
    ...(trace?.notices ?? []),
    trace && roundingNotice(trace, offered, resolution),
    isBatch(policy) ? narrowedNotice(scenario) : undefined,
    ...fit.notices,
    ...policyNotices(scenario.policy, policy),
    sizing.notice,
    hint,
  ].filter((notice) => notice !== undefined);

  const run = { setup: { id: runId(inputs), ...inputs, ...versionFor(inputs) }, workload, custom, notices };
  const { lastRelease, work } = workload.demand;
  const leastDuration = Math.max(lastRelease - origin, work / capacityOf(cluster));
  if (!(leastDuration / resolution <= LAST_TICK)) throw overflowError(run);
  const slowness = weighOutages(inputs, workload.demand, locate);
  return slowness ? { ...run, notices: [...notices, slowness] } : run;
}

function ignoredWidths({ workload }: ValidScenario, trace: Trace | undefined): string[] {
  if (!trace)
    return [workload.generate!].flat().some(({ processors = 1 }) => processors !== 1)
      ? [wideNotice("Some jobs", false)]
      : [];
  const { wideJobs } = trace.footprint();
  return wideJobs > 0 ? [wideNotice(formatCount(wideJobs, "job"), workload.trace !== undefined)] : [];
}
