import type { PolicyParameters } from "../../machines/dispatchers/custom/common.ts";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { isOwn, POLICY_KEYS } from "../../machines/policies.ts";
import type { OwnSettings, PolicySettings, Setup } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { printable, quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import { LENGTH_PATTERN, readLength } from "../base/typed-time.ts";

// A policy of the user's own declares its parameters with their defaults. A run's setup holds only those that were set.

const KINDS: Readonly<Record<string, string>> = {
  number: "a number",
  string: "text",
  boolean: "true or false",
};

const isLength = (value: unknown): value is string => typeof value === "string" && LENGTH_PATTERN.test(value);

/** Under a policy of the user's own, a setting such as `policy.limit` that names no built-in key is a parameter. */
export function settingKey(key: string, policyName: string): string {
  const name = /^policy\.(\w+)$/.exec(key)?.[1];
  const isParameter = name && name !== "name" && !Object.hasOwn(POLICY_KEYS, name) && isOwn(policyName);
  return isParameter ? `policy.parameters.${name}` : key;
}

/** Adds the parameters that were set, in order of name so that the order of typing does not change the run's id. */
export function withParameters(
  policy: PolicySettings,
  given: PolicyParameters = {},
  own?: OwnPolicy,
): PolicySettings {
  const entries = Object.entries(given).sort(([a], [b]) => (a < b ? -1 : 1));
  if (!own || entries.length === 0) return policy;
  for (const [name, value] of entries) check(own, name, value);
  return { ...policy, parameters: Object.fromEntries(entries) } as PolicySettings;
}

function check({ name: title, parameters = {} }: OwnPolicy, name: string, value: unknown): void {
  if (!Object.hasOwn(parameters, name)) {
    const problem = `The policy ${quoted(title)} has no parameter ${quoted(name)}.`;
    const declared = Object.keys(parameters);
    const remedy =
      declared.length > 0
        ? suggest(name, declared)
        : "Declare it with its default, under parameters in the module.";
    throw new InputError(problem, printable(remedy));
  }
  const kind = isLength(parameters[name]) ? "number" : typeof parameters[name];
  if (typeof value === kind) return;
  const problem = `The parameter ${quoted(name)} is ${quoted(String(value))}.`;
  throw new InputError(problem, `Make it ${KINDS[kind] ?? kind}, as its default is.`);
}

/** The values that a user's code sees in a run. */
export function parametersOf(
  { parameters = {} }: OwnPolicy,
  { policy, unit = "s" }: Setup,
): PolicyParameters {
  const defaults = Object.entries(parameters ?? {}).map(([name, value]) => [
    name,
    isLength(value) ? readLength(value, unit) : value,
  ]);
  return Object.freeze({ ...Object.fromEntries(defaults), ...(policy as OwnSettings).parameters });
}

/** Warns of a setting that was probably meant for a parameter, and of a default whose unit had to be guessed. */
export function parameterNotices(own: OwnPolicy | undefined, { policy, chosen, unit }: Setup): string[] {
  const given = (policy as OwnSettings).parameters ?? {};
  return Object.entries(own?.parameters ?? {}).flatMap(([name, value]) => {
    if (chosen.includes(name))
      return `${name} is a built-in key, so it does not reach the policy's parameter. Set policy.parameters.${name} for that.`;
    if (unit || !isLength(value) || name in given) return [];
    return printable(
      `The input states no unit of time, so it is taken as seconds for the default ${name} of ${value}.`,
    );
  });
}
