import { declarationOf, isOwn } from "../../../machines/policies.ts";
import { InputError } from "../../base/errors.ts";
import { modelOfScenario } from "../../scenario/policy.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { Candidate, type PolicySpec, settingsOf } from "../trials/candidate.ts";

/** The policy that stands for the cluster as it is. It rejects nothing. */
export interface ReferencePolicy {
  readonly candidate: Candidate;
  readonly why: string;
  /** The input's own ways of rejecting, which were taken away. */
  readonly dropped: readonly string[];
}

const REJECTING_KEYS = ["shed", "budget", "workBudget", "cap", "timeout"];

const canStandIn = (name: string): boolean =>
  declarationOf(name)?.family !== "phases" && name !== "shed-largest" && name !== "recorded";

export function pickReference(
  input: Input,
  settings: Settings,
  chosen: PolicySpec | undefined,
): ReferencePolicy {
  if ("policy" in settings || "policy.name" in settings) {
    throw new InputError(
      "A setting cannot choose the policy to advise on.",
      "Use --policy, or the option policy.",
    );
  }
  if (
    modelOfScenario(withSettings(input.scenario, { ...settings, ...(chosen && settingsOf(chosen)) })) ===
    "service"
  ) {
    throw new InputError(
      "Advice weighs shedders that need to know jobs' sizes, and servers with slots never do.",
      "Use flowshed compare for the policies, or flowshed sweep for the machines and slots.",
    );
  }
  const model = (policySpec: PolicySpec, why: string): ReferencePolicy =>
    referenceOf(input, settings, policySpec, why);
  if (chosen) return model(chosen, "you chose it");
  const { name } = input.scenario.policy;
  if (canStandIn(name) && !isOwn(name)) return model({ spec: name }, "the input names it");

  const { isWide, isRecorded } = traitsOf(input);
  if (isWide) return model({ spec: "easy" }, "jobs hold several processors");
  if (isRecorded) {
    const batch = model({ spec: "easy" }, "the input records the waits of a queue");
    // Speeds, outages and jobs tied to single machines are beyond a batch policy.
    if (batch.candidate.canRun) return batch;
  }
  return model({ spec: "least-work" }, "each job takes one machine");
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
  return { candidate: new Candidate(input, bare, { ...shared, ...settingsOf(bare) }), why, dropped };
}
