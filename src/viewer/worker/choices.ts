import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { keysOf } from "../../scenario/policy.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { parseValue, policySettings, type Settings } from "../../scenario/settings.ts";
import { TRACE_FLAGS } from "../../workload/traces/flags.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";
import type { Choices } from "./protocol.ts";

const SCENARIO_KEYS = ["machines", "load", "norm", "seed", "resolution"];

export function traceOptionsOf(choices: Choices): TraceOptions {
  const entries = TRACE_FLAGS.flatMap(({ key, flag, argument, parse }) => {
    const text = choices[flag.slice("--".length)];
    if (text === undefined) return [];
    return [[key, argument === undefined || (parse?.(text) ?? text)]];
  });
  return Object.fromEntries(entries);
}

export function settingsOf(choices: Choices, scenario: ValidScenario): Settings {
  const settings: Record<string, unknown> = {};
  for (const pair of choices.set?.trim().split(/\s+(?=[\w.]+=)/) ?? []) {
    const [key, value] = pair.split(/=(.*)/s);
    if (!key || !value)
      throw new InputError(`${quoted(pair)} is not a setting.`, "Write --set as key=value.");
    settings[key] = parseValue(value);
  }
  for (const key of SCENARIO_KEYS) if (key in choices) settings[key] = parseValue(choices[key]!);
  // The menu of policies says how each serves, so that is not inherited.
  const policy = choices.policy === undefined ? undefined : policySettings(choices.policy);
  // ε is remembered while a policy that has none is chosen.
  const takesEpsilon = keysOf(policy?.["policy.name"] ?? scenario.policy.name).includes("epsilon");
  if (takesEpsilon && choices.epsilon) settings["policy.epsilon"] = parseValue(choices.epsilon);
  return policy ? { "policy.serve": null, ...settings, ...policy } : settings;
}
