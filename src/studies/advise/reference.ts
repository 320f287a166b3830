import { declarationOf, isOwn, runsOnServers } from "../../../machines/policies.ts";
import { InputError } from "../../base/errors.ts";
import { kindOfInput } from "../../inputs/kind.ts";
import { modelOfScenario } from "../../scenario/policy.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { type RequestTrace, recordedService } from "../../workload/requests/recorded-service.ts";
import { diagnoseInput } from "../diagnose/diagnose.ts";
import type { RequestDiagnosis } from "../diagnose/request-diagnosis.ts";
import { Candidate, type PolicySpec, settingsOf } from "../trials/candidate.ts";

/** The policy that stands for the cluster as it is. Outside a service it rejects nothing. */
export interface ReferencePolicy {
  readonly candidate: Candidate;
  readonly why: string;
  /** The input's own ways of rejecting, which were taken away. */
  readonly dropped: readonly string[];
  readonly isSizeGuessed: boolean;
  readonly isBalancerGuessed?: boolean;
  /** What a request log shows of its service. */
  readonly diagnosis?: RequestDiagnosis;
}

const REJECTING_KEYS = ["shed", "budget", "workBudget", "cap", "timeout"];

const canStandIn = (name: string): boolean =>
  declarationOf(name)?.family !== "phases" && name !== "shed-largest" && name !== "recorded";

export async function pickReference(
  input: Input,
  settings: Settings,
  chosen: PolicySpec | undefined,
): Promise<ReferencePolicy> {
  if ("policy" in settings || "policy.name" in settings) {
    throw new InputError(
      "A setting cannot choose the policy to advise on.",
      "Use --policy, or the option policy.",
    );
  }
  const service = await serviceReference(input, settings, chosen);
  if (service) return service;
  const reference = (policySpec: PolicySpec, why: string): ReferencePolicy =>
    referenceOf(input, settings, policySpec, why);
  if (chosen) return reference(chosen, "you chose it");
  const { name } = input.scenario.policy;
  if (canStandIn(name) && !isOwn(name)) return reference({ spec: name }, "the input names it");

  const { isWide, isRecorded } = traitsOf(input);
  if (isWide) return reference({ spec: "easy" }, "jobs hold several processors");
  if (isRecorded) {
    const batch = reference({ spec: "easy" }, "the input records the waits of a queue");
    // Speeds, outages and jobs tied to single machines are beyond a batch policy.
    if (batch.candidate.canRun) return batch;
  }
  return reference({ spec: "least-work" }, "each job takes one machine");
}

/** The service as it is, with whatever it rejects today. Nothing, if the input is not one. */
async function serviceReference(
  input: Input,
  settings: Settings,
  chosen: PolicySpec | undefined,
): Promise<ReferencePolicy | undefined> {
  const scenario = withSettings(input.scenario, { ...settings, ...(chosen && settingsOf(chosen)) });
  const { name } = scenario.policy;
  const isNamed = chosen !== undefined || (canStandIn(name) && !isOwn(name));
  const isLog = kindOfInput(input).kind === "requests" && (!isNamed || runsOnServers(name));
  if (!isLog && modelOfScenario(scenario) !== "service") return undefined;

  // A log that names its servers keeps its own count, and another is a change to try.
  const named = isLog && recordedService(input.trace as RequestTrace).machines;
  const { seed, slots, machines } = scenario;
  const known = { seed, slots, machines: named || machines, resolution: scenario.resolution };
  const diagnosis = isLog
    ? ((await diagnoseInput(input, { settings: known })).diagnosis as RequestDiagnosis)
    : undefined;
  const shown = diagnosis?.models[0];
  const isSized = (machines ?? scenario.groups ?? scenario.load) !== undefined;
  const size = shown && {
    ...(!isSized && { machines: shown.machines }),
    ...(!slots && { slots: shown.slots }),
  };
  const isShown = diagnosis !== undefined && diagnosis.waits !== "unknown";
  const isBalancerGuessed = !isNamed && !isShown;
  const likely = shown && (isShown || diagnosis.slots === null) ? shown.policy : "round-robin";
  const spec = chosen ?? { spec: isNamed ? name : likely };
  const unnamed = isShown ? "the log fits it best" : "no --policy names the balancer";
  return {
    candidate: new Candidate(input, spec, { ...settings, ...size, ...settingsOf(spec) }),
    why: chosen ? "you chose it" : isNamed ? "the input names it" : unnamed,
    isBalancerGuessed,
    dropped: [],
    isSizeGuessed: diagnosis !== undefined && (diagnosis.slots === null || diagnosis.isLowerBound),
    diagnosis,
  };
}

function traitsOf({ trace, scenario: { workload } }: Input): { isWide: boolean; isRecorded: boolean } {
  if (trace)
    return { isWide: trace.footprint().wideJobs > 0, isRecorded: trace.footprint().recordedJobs > 0 };
  const sources = workload.jobs ?? [workload.generate ?? []].flat();
  return {
    isWide: sources.some(({ processors = 1 }) => processors !== 1),
    isRecorded: workload.jobs?.some(({ recordedStart }) => recordedStart !== undefined) ?? false,
  };
}

function referenceOf(input: Input, shared: Settings, policySpec: PolicySpec, why: string): ReferencePolicy {
  const settings: Settings = { ...shared, ...settingsOf(policySpec) };
  const name = String(settings["policy.name"]);
  const { policy } = withSettings(input.scenario, settings);
  const set = REJECTING_KEYS.find((key) => settings[`policy.${key}`]);
  if (!canStandIn(name) || set) {
    throw new InputError(
      name === "recorded"
        ? "The policy recorded cannot say what would have happened."
        : `Advice starts from a policy that rejects nothing, and ${set ?? name} rejects jobs.`,
      "Choose one such as easy, least-work or greedy. flowshed compare takes any policy.",
    );
  }
  const dropped = REJECTING_KEYS.filter((key) => key in policy);
  const bare = { ...policySpec, spec: [policySpec.spec, ...dropped.map((key) => `${key}=null`)].join(":") };
  const candidate = new Candidate(input, bare, { ...shared, ...settingsOf(bare) });
  return { candidate, why, dropped, isSizeGuessed: candidate.isSizeGuessed };
}
