import { POLICY_KEYS } from "../../../machines/policies.ts";
import { keysOf, modelOfScenario } from "../../scenario/policy.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Settings } from "../../scenario/settings.ts";
import { STUDY_TRAITS } from "../models.ts";
import { Candidate, type PolicySpec, settingsOf } from "../trials/candidate.ts";

/** When no policy is named, those of the input's own model are compared. */
export function defaultPolicies({ scenario, trace }: Input): string[] {
  const traits = STUDY_TRAITS[modelOfScenario(scenario)];
  const hasRecord = traits.replaysRecord && trace?.footprint().recordedJobs;
  return [...(hasRecord ? ["recorded"] : []), ...traits.defaultPolicies];
}

/** Epsilon and budget are two forms of one setting. */
const OTHER_FORM: Readonly<Record<string, string>> = {
  "policy.epsilon": "policy.budget",
  "policy.budget": "policy.epsilon",
};

const bare = (key: string): string => key.replace(/^policy\./, "");
const POLICY_SETTINGS = new Set(Object.keys(POLICY_KEYS).map((key) => `policy.${key}`));

/**
 * A candidate for each policy. A key meant for all skips the policies that have no use for it, and
 * gives way to a policy's own. The notices say where that might be missed.
 */
export function candidatesFor(
  input: Input,
  policySpecs: readonly PolicySpec[],
  shared: Settings,
): { candidates: Candidate[]; notices: string[] } {
  const notices: string[] = [];
  const given = Object.keys(shared).filter(
    (key) => POLICY_SETTINGS.has(key) && (shared[key] ?? null) !== null,
  );
  const unused = new Set(given);
  const candidates = policySpecs.map((policySpec) => {
    const own = settingsOf(policySpec);
    const { "policy.shed": shed = input.scenario.policy.shed } = { ...shared, ...own } as Settings;
    const takes = (key: string): boolean => keysOf(own["policy.name"], Boolean(shed)).includes(bare(key));
    const kept = Object.entries(shared).filter(([key]) => {
      if (!given.includes(key)) return true;
      if (!takes(key)) return false;
      unused.delete(key);
      const other = OTHER_FORM[key];
      if (other === undefined || !(other in own)) return true;
      notices.push(
        `${policySpec.spec} has its own ${bare(other)}, so the ${bare(key)} set for all does not apply to it.`,
      );
      return false;
    });
    return new Candidate(input, policySpec, { ...Object.fromEntries(kept), ...own });
  });
  for (const key of unused) notices.push(`${bare(key)} has no effect under any of these policies.`);
  return { candidates, notices };
}
