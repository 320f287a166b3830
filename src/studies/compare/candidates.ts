import { type ByModel, MODELS, ONE_JOB_POLICIES } from "../../../machines/models.ts";
import { POLICY_KEYS, runsOnServers, SERVICE_POLICIES } from "../../../machines/policies.ts";
import { kindOfInput } from "../../inputs/kind.ts";
import { changesDemand } from "../../scenario/demand.ts";
import { keysOf, modelOfScenario } from "../../scenario/policy.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { Candidate, type PolicySpec, settingsOf } from "../trials/candidate.ts";

const LINEUPS: ByModel<(input: Input, settings: Settings) => string[]> = {
  "one-job": () => [...ONE_JOB_POLICIES, "b:standIns=true"],
  batch: batchLineup,
  service: serviceLineup,
};

/** When no policy is named, those of the input's own model are compared. */
export function defaultPolicies(input: Input, settings: Settings = {}): string[] {
  const scenario = withSettings(input.scenario, settings);
  const model = modelOfScenario(scenario);
  const isSized =
    (scenario.machines ?? scenario.groups ?? scenario.load ?? input.trace?.cluster) !== undefined;
  // Only a batch policy can take the cluster's size from the record.
  const needsRecord = model === "one-job" && !isSized && kindOfInput(input).hasRecordedStarts;
  return LINEUPS[needsRecord ? "batch" : model](input, settings);
}

/** The record has no start for a retry or under another demand, and `conservative` cannot simulate a site. */
function batchLineup({ scenario, trace }: Input, settings: Settings): string[] {
  const { site, gpus, clients, demand } = withSettings(scenario, settings);
  const hasRecord = !clients?.retries && !changesDemand(demand) && trace?.footprint().recordedJobs;
  return [
    ...(hasRecord ? ["recorded"] : []),
    "fcfs",
    "easy",
    ...((site ?? gpus) === undefined ? ["conservative"] : []),
  ];
}

/** Every way to place jobs that the cluster allows, and then the input's own way with each other order of serving. */
function serviceLineup(input: Input, settings: Settings): string[] {
  const { policy, unit } = withSettings(input.scenario, settings);
  const canShare = new Candidate(input, { spec: "" }, { ...settings, "policy.name": "shared-queue" }).canRun;
  const names = SERVICE_POLICIES.filter((name) => canShare || name !== "shared-queue");
  const own = names.find((name) => name === policy.name) ?? "round-robin";
  // CoDel's defaults are in milliseconds, so they mean nothing for an input without a unit.
  const orders = ["fifo", "lifo", ...((input.trace?.unit ?? unit) ? ["codel"] : [])];
  return [
    ...names,
    ...orders.filter((serve) => serve !== (policy.serve ?? "fifo")).map((serve) => `${own}:serve=${serve}`),
  ];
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
  const { hasSlots } = MODELS[modelOfScenario(input.scenario)];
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
    // A policy that could be a baseline stays on the input's servers, even without the key that made them servers.
    const slots = hasSlots && runsOnServers(own["policy.name"]) ? { slots: input.scenario.slots ?? 1 } : {};
    return new Candidate(input, policySpec, { ...slots, ...Object.fromEntries(kept), ...own });
  });
  for (const key of unused) notices.push(`${bare(key)} has no effect under any of these policies.`);
  return { candidates, notices };
}
