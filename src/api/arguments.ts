import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { isPolicyFile, type PolicyChoice } from "../scenario/policy.ts";
import { type Input, prepare } from "../scenario/prepare.ts";
import type { Run } from "../scenario/run.ts";
import { scenarioSchema } from "../scenario/schema.ts";
import type { Settings } from "../scenario/settings.ts";
import type { PolicySpec } from "../studies/trials/candidate.ts";

// JavaScript callers have no compiler to stop them, so what they pass is checked here.

/**
 * A built-in policy, as the command takes it (`"easy:backfill=shortest"`) or as a scenario states it
 * (`{ name: "b", epsilon: 0.05 }`), or a policy of your own. If yours keeps state, pass a function that makes one.
 */
export type PolicyOption = string | PolicyChoice | OwnPolicy | (() => OwnPolicy);

/** What to change in an input, for one run. */
export interface RunOptions {
  /** Changes to the scenario, by dotted key: `{ machines: 8, "policy.epsilon": 0.05 }`. */
  readonly settings?: Settings;
  /** The policy, in place of the scenario's. */
  readonly policy?: PolicyOption;
}

/** The kind of a value, in words for an error message. */
export function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  if (value instanceof Promise) return "a promise";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

const POLICY_FORMS = 'Pass a name such as "b", or an object with a name and a dispatch or schedule function.';

export function checkedOwnPolicy(policy: OwnPolicy): OwnPolicy {
  const { name, dispatch, schedule } = Object(policy);
  if (typeof (dispatch ?? schedule) !== "function")
    throw new InputError("The policy has no dispatch function, and no schedule function.", POLICY_FORMS);
  if (typeof name !== "string") throw new InputError("The policy has no name.", POLICY_FORMS);
  return policy;
}

/** A built-in policy is plain data, whereas a user's own is an instance of a class or an object with methods. */
function isChoice(policy: object): policy is PolicyChoice {
  const isPlain = Object.getPrototypeOf(policy) === Object.prototype;
  return isPlain && "name" in policy && Object.values(policy).every((value) => typeof value !== "function");
}

/** A built-in policy as the command takes it, or else a function that makes the user's own. */
export function specOrFactory(policy: PolicyOption): string | (() => OwnPolicy) {
  if (typeof policy === "string") {
    if (!isPolicyFile(policy)) return policy;
    const problem = `The policy ${quoted(policy)} names a file, and the library loads no code.`;
    throw new InputError(problem, "Import the module, and pass its default export.");
  }
  if (typeof policy === "function") return () => checkedOwnPolicy(policy());
  if (kindOf(policy) !== "an object")
    throw new InputError(`A policy cannot be ${kindOf(policy)}.`, POLICY_FORMS);
  if (!isChoice(policy)) return () => checkedOwnPolicy(policy);
  const { name, ...keys } = policy;
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  return specOrFactory([name, ...given.map((pair) => pair.join("="))].join(":"));
}

export function policySpecOf(policy: PolicyOption): PolicySpec {
  const chosen = specOrFactory(policy);
  return typeof chosen === "string" ? { spec: chosen } : { spec: chosen().name, makePolicy: chosen };
}

export function runOf(input: Input, { settings, policy }: RunOptions): Run {
  if (policy === undefined || policy === null) return prepare(input, settings);
  const chosen = specOrFactory(policy);
  if (typeof chosen === "function") return prepare(input, settings, chosen());
  if (settings?.policy !== undefined || settings?.["policy.name"] !== undefined)
    throw new InputError("The policy is named both as an option and in settings.", "Keep one of them.");
  return prepare(input, { ...settings, policy: chosen });
}

/** `{ machines: 8 }` in place of `{ settings: { machines: 8 } }` would otherwise run the wrong cluster in silence. */
export function refuseLooseSettings(unknownOptions: object): void {
  for (const [key, value] of Object.entries(unknownOptions)) {
    if (key === "fit" && value)
      throw new InputError('"fit" is not an option.', "Pass await fit(source) as the source.");
    const setting = key === "epsilon" || key === "budget" ? `policy.${key}` : key;
    if (value === undefined || !Object.hasOwn(scenarioSchema.shape, setting.split(".")[0]!)) continue;
    throw new InputError(
      `${quoted(key)} is not an option.`,
      `Pass it as settings: { ${quoted(setting)}: … }.`,
    );
  }
}

export function checkedPath(path: string): string {
  if (typeof path === "string") return path;
  throw new InputError(
    `A log is given by its path, and this is ${kindOf(path)}.`,
    "Write one with flowshed run --log.",
  );
}
