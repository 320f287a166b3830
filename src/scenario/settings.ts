import { runsOnServers } from "../../machines/policies.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { resize } from "../workload/cluster-size.ts";
import { withTypedDemand } from "./demand.ts";
import { isLimitKey, limitEntries, withLimit } from "./limit-settings.ts";
import { settingKey } from "./parameters.ts";
import { keysOf } from "./policy.ts";
import type { ValidScenario } from "./schema.ts";
import { isServerOrder } from "./service-policy.ts";
import { validateScenario } from "./validate.ts";

/** Changes to a scenario, by dotted key: `{ machines: 8, "policy.epsilon": 0.05 }`. An undefined value changes nothing. */
export type Settings = Readonly<Record<string, unknown>>;

type Tree = Record<string, unknown>;

/** A setting's value as typed: a number, a JSON list or object, or else text. */
export function parseValue(text: string): unknown {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The settings for a policy written as its name and any keys: `b:serve=densest:epsilon=0.05`. */
export function policySettings(spec: string): Settings & { readonly "policy.name": string } {
  const [name = "", ...pairs] = spec.split(/:(?=\w+=)/);
  return { "policy.name": name, ...keysUnder("policy", pairs) };
}

function keysUnder(section: string, pairs: readonly string[]): Settings {
  const split = pairs.map((pair) => pair.split(/=(.*)/));
  return Object.fromEntries(split.map(([key, value]) => [`${section}.${key}`, parseValue(value!)]));
}

/** Turns `clients: "timeout=1s:retries=3"` into dotted keys, so that a scenario's clients keep their other keys. */
function withClientKeys({ clients, ...rest }: Settings): Settings {
  if (typeof clients !== "string") return { clients, ...rest };
  if (clients === "none") return { clients: null, ...rest };
  const pairs = clients.split(":");
  if (pairs.every((pair) => /^[\w.]+=[^=]+$/.test(pair))) return { ...keysUnder("clients", pairs), ...rest };
  throw new InputError(
    `${quoted(clients)} does not describe clients.`,
    "Write keys with colons between them, as in timeout=1s:retries=3:throttle.tokens=10, or write none.",
  );
}

function withDemandRules(settings: Settings, { demand: stated }: ValidScenario): Settings {
  const { demand } = settings;
  const isTyped = typeof demand === "string" || typeof demand === "number";
  return isTyped ? { ...settings, demand: withTypedDemand(stated, demand) } : settings;
}

/** Turns `policy: "b:serve=densest"` into dotted keys. These override the same keys beside it, since they are more specific. */
export function withPolicyKeys(settings: Settings): Settings {
  const { policy, ...rest } = settings;
  return typeof policy === "string" ? { ...rest, ...policySettings(policy) } : settings;
}

/** Turns `limit: "user:jobs=3"`, or a list of such rules, into a key for each bound. */
export function withLimitKeys({ limit, ...rest }: Settings): Settings {
  const entries = [limit ?? []].flat().flatMap((rule) => limitEntries(String(rule)));
  return { ...rest, ...Object.fromEntries(entries.map(([key, text]) => [key, parseValue(text)])) };
}

/** Applies the settings, and drops the scenario's keys that would conflict with them. */
export function withSettings(scenario: ValidScenario, settings: Settings): ValidScenario {
  // A setting of the whole policy is applied first, so that settings of its single keys override it.
  const expanded = withDemandRules(withClientKeys(withLimitKeys(withPolicyKeys(settings))), scenario);
  const given = Object.entries({ policy: undefined, ...expanded }).filter(([, value]) => value !== undefined);
  if (given.length === 0) return scenario;

  const wanted: Tree = Object.fromEntries(given);
  const policyName = String(wanted["policy.name"] ?? scenario.policy.name);
  let changed: unknown = {
    ...withoutConflictingSize(scenario, wanted),
    policy: inheritedPolicy(scenario, wanted),
  };
  for (const [key, value] of given.filter(([key]) => !isLimitKey(key)))
    changed = withValue(changed, settingKey(key, policyName).split("."), value, key);
  // Limits come last, so that they add to a site that another setting gives.
  for (const [key, value] of given.filter(([key]) => isLimitKey(key))) {
    const limits = (changed as Partial<ValidScenario>).site?.limits;
    changed = withValue(changed, ["site", "limits"], withLimit([limits ?? []].flat(), key, value), key);
  }

  const { groups } = scenario;
  if (!groups || !("machines" in wanted) || "groups" in wanted) return validateScenario(changed);
  // Jobs may name the groups, so a new machine count resizes them.
  const { machines, ...valid } = validateScenario({ ...(changed as Tree), groups: undefined });
  return { ...valid, groups: [...resize({ machines: 0, groups }, machines!).groups] };
}

function withoutConflictingSize(scenario: ValidScenario, wanted: Tree): Tree {
  const loadSetsSize = !scenario.workload.generate;
  const kept: Tree = { ...scenario };
  if ("groups" in wanted || ("load" in wanted && loadSetsSize)) delete kept.machines;
  if ("machines" in wanted && loadSetsSize) delete kept.load;
  return kept;
}

/** What a new policy keeps of the old one's keys: those that mean the same to it. */
function inheritedPolicy({ policy }: ValidScenario, wanted: Tree): Tree {
  const name = String(wanted["policy.name"] ?? policy.name);
  const setsShare = "policy.epsilon" in wanted || "policy.budget" in wanted;
  const sheds = "policy.shed" in wanted ? wanted["policy.shed"] !== null : policy.shed !== undefined;
  const leavesCodel = "policy.serve" in wanted && wanted["policy.serve"] !== "codel";
  const keeps = (key: string): boolean => {
    if (setsShare && (key === "epsilon" || key === "budget")) return false;
    if (leavesCodel && (key === "target" || key === "interval")) return false;
    if (name === policy.name) return true;
    if (key === "serve") return isServerOrder(policy.serve) && runsOnServers(name);
    return keysOf(name, sheds).includes(key);
  };
  return Object.fromEntries(Object.entries(policy).filter(([key]) => keeps(key)));
}

/** A copy with one value changed. Null removes the key. */
function withValue(tree: unknown, [key, ...rest]: readonly string[], value: unknown, whole: string): unknown {
  if (key === undefined) return value;
  if (Array.isArray(tree)) {
    if (/^\d+$/.test(key) && Number(key) < tree.length) {
      return tree.with(Number(key), withValue(tree[Number(key)], rest, value, whole));
    }
    const problem = `The key ${quoted(whole)} goes through a list of ${tree.length}.`;
    throw new InputError(problem, `Put a position, from 0, in place of ${quoted(key)}.`);
  }
  const { [key]: old, ...others } = typeof tree === "object" && tree !== null ? (tree as Tree) : ({} as Tree);
  return value === null && rest.length === 0
    ? others
    : { ...others, [key]: withValue(old, rest, value, whole) };
}
