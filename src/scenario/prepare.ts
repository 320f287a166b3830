import { type OwnPolicy, ownNameOf } from "../../machines/dispatchers/custom/own-policy.ts";
import { isOwn } from "../../machines/policies.ts";
import { capacityOf, usesSite } from "../../machines/setup.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import { InputError, located, type Place } from "../base/errors.ts";
import { roundingNotice } from "../workload/traces/rounding.ts";
import { placeOf, type Trace, type Workload } from "../workload/workload.ts";
import { clientNotices, resolveClients } from "./clients.ts";
import { listedJobs } from "./listed-jobs.ts";
import { versionFor } from "./log-version.ts";
import { rulesFor } from "./models/rules-for.ts";
import { guessedGroupsNotices, loggedCluster } from "./models/sizing.ts";
import { offeredJobs } from "./offered-jobs.ts";
import { failureNotices, outagesOf } from "./outages.ts";
import { parameterNotices, withParameters } from "./parameters.ts";
import { chosenKeys, policyNotices } from "./policy.ts";
import { withLoggedPolicy } from "./request-log.ts";
import { resolvePolicy } from "./resolve-policy.ts";
import { overflowError, type Run } from "./run.ts";
import { runId } from "./run-id.ts";
import type { ValidScenario } from "./schema.ts";
import { type Settings, withSettings } from "./settings.ts";
import { siteFor } from "./site.ts";
import { withTimesResolved } from "./times.ts";
import type { KeyPath, Locate } from "./validate.ts";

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

/** Works out one run of an input. If `custom` is given, it is the run's policy. */
export function prepare(input: Input, settings: Settings = {}, custom?: OwnPolicy): Run {
  const locate: Locate = input.locate ?? (() => ({}));
  const inFile = (): Place => ({ file: locate([]).file });
  const locateStated: Locate = (path) => (isStated(input.scenario, path) ? locate(path) : {});
  const asked = scenarioFor(input, settings, custom);
  const { scenario: stated, notices: defaultNotices } = withLoggedPolicy(asked, input.trace, settings);
  const { scenario: timed, unit, notices: unitNotices } = withTimesResolved(stated, input.trace, locate);
  const { resolution, norm, seed, workload: source } = timed;

  const builtIn = located(
    () => resolvePolicy(timed.policy, norm, { title: custom?.name, slots: timed.slots, unit }),
    () => (timed.policy.serve === input.scenario.policy.serve ? locate(["policy", "serve"]) : {}),
  );
  const policy = withParameters(builtIn, timed.policy.parameters, custom);
  const rules = rulesFor(policy);
  const jobs = source.jobs ? listedJobs(source.jobs, locate) : input.trace;
  const { scenario, trace, notices: caveats } = rules.read(timed, jobs);
  const sizing = located(() => rules.sizeCluster(scenario, trace), inFile);
  const { workload: offered, notices: demandNotices } = offeredJobs({
    scenario,
    trace,
    cluster: sizing.cluster,
    unit,
    locate: locateStated,
  });
  const origin = new Timescale({ resolution }).originFor(offered.demand.firstRelease);
  const { gpus, site, ...siting } = siteFor({
    scenario,
    policy,
    cluster: sizing.cluster,
    workload: offered,
    locate: locateStated,
  });
  const runnable = located(
    () =>
      rules.makeRunnable(
        { scenario: { ...scenario, site }, trace, cluster: sizing.cluster, workload: offered, origin },
        policy,
      ),
    inFile,
  );

  const { cluster, workload, added } = runnable;
  const { fingerprint, skipped, details, demand } = workload;
  const logsQueues = custom && (custom.logsQueues || rules.logsQueues);
  const siteDetails = usesSite({ gpus, site, policy }) || logsQueues ? workload.siteDetails : undefined;
  const omitted = site && site.holds.length > 1 ? omittedPlaces(offered, workload) : [];
  // The order of these keys is part of the log's format, and decides the run's id.
  const inputs = {
    ...loggedCluster(cluster),
    outages: outagesOf(scenario, cluster, locate),
    resolution,
    origin,
    unit,
    norm,
    seed,
    policy,
    chosen: chosenKeys(scenario.policy),
    ...(scenario.clients && { clients: resolveClients(scenario.clients) }),
    workload: {
      fingerprint,
      skipped,
      ...(details && { details }),
      ...(siteDetails && { siteDetails }),
      ...(omitted.length > 0 && { omitted }),
    },
    ...(added && { added }),
    ...(details && sizing.batchCluster && { batchCluster: sizing.batchCluster }),
    ...(gpus !== undefined && { gpus }),
    ...(site && { site }),
  };
  const setup = { id: runId(inputs), ...inputs, ...versionFor(inputs) };
  const leastDuration = Math.max(demand.lastRelease - origin, demand.work / capacityOf(cluster));
  if (!(leastDuration / resolution <= LAST_TICK)) throw overflowError({ setup, workload });

  // The order is the one in which the user should read them, and not that of the steps above.
  const notices = [
    defaultNotices,
    caveats,
    readingNotices(input, trace, offered, resolution),
    unitNotices,
    demandNotices,
    runnable.notices,
    siting.notices,
    policyNotices(scenario.policy, policy, unit),
    parameterNotices(custom, setup),
    sizing.notices,
    guessedGroupsNotices(scenario, trace, sizing.cluster),
    located(
      () => clientNotices(setup, demand.lastRelease),
      () => locate(["clients"]),
    ),
    failureNotices(setup, demand, locate),
  ].flat();
  return { setup, workload, custom, notices };
}

/** The places that a run leaves out. Those of a log's jobs count in the input that the log was made from. */
function omittedPlaces({ omittedFromLog = [] }: Workload, { omitted = [] }: Workload): number[] {
  return [...omittedFromLog, ...omitted.map((job) => placeOf(job, omittedFromLog))].sort((a, b) => a - b);
}

/** Whether the input itself has this key. One that only a setting gives has no line. */
function isStated(scenario: ValidScenario, path: KeyPath): boolean {
  return path.reduce<unknown>((part, key) => Object(part)[key], scenario) !== undefined;
}

function scenarioFor(input: Input, settings: Settings, custom: OwnPolicy | undefined): ValidScenario {
  const scenario = withSettings(
    input.scenario,
    custom ? { ...settings, "policy.name": ownNameOf(custom) } : settings,
  );
  if (isOwn(scenario.policy.name) && !custom) {
    const problem = "This input names a custom policy, and opening a file never runs code.";
    throw new InputError(problem, "Pass the policy's file with --policy, or choose another policy.");
  }
  const { trace } = scenario.workload;
  if (trace && JSON.stringify(trace) !== JSON.stringify(input.scenario.workload.trace)) {
    const problem = "A setting cannot change workload.trace, which is read before settings are made.";
    throw new InputError(problem, "Use the trace flags, such as --wide, or the trace options of load().");
  }
  return scenario;
}

/** What the user should be told about how the input was read, and how its times are rounded to ticks. */
function readingNotices(
  input: Input,
  trace: Trace | undefined,
  offered: Workload,
  resolution: number,
): string[] {
  const rounding = trace && roundingNotice(trace, offered, resolution);
  return [input.notices ?? [], trace?.notices ?? [], rounding ?? []].flat();
}
