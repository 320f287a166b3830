import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { flagSettings } from "../../scenario/flags.ts";
import { keysOf } from "../../scenario/policy.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { parseValue, policySettings, type Settings } from "../../scenario/settings.ts";
import { TRACE_FLAGS } from "../../workload/traces/flags.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";
import { type Choices, MENU_KEYS, NO_SHEDDER } from "./protocol.ts";

/** The menu of policies spells these keys out, so a policy that is chosen there does not inherit them. */
export const UNINHERITED = Object.fromEntries(MENU_KEYS.map((key) => [`policy.${key}`, null]));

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
  return { ...settings, ...flagged(choices, scenario) };
}

function flagged(choices: Choices, scenario: ValidScenario): Settings {
  const spelt: Settings = choices.policy === undefined ? {} : policySettings(choices.policy);
  const name = String(spelt["policy.name"] ?? scenario.policy.name);
  const canShed = keysOf(name).includes("shed");
  const shed =
    canShed && choices.shed ? { "policy.shed": choices.shed === NO_SHEDDER ? null : choices.shed } : {};
  const sheds = Boolean({ "policy.shed": scenario.policy.shed, ...shed, ...spelt }["policy.shed"]);
  const hasOwnShare = "policy.epsilon" in spelt || "policy.budget" in spelt;
  const flags = flagSettings(({ flag, key }) => {
    const text = choices[flag.slice("--".length)];
    const [, policyKey] = key.split(".");
    // A share is remembered while a policy that has no use for it is chosen.
    const isIdle =
      policyKey && (!keysOf(name, sheds).includes(policyKey) || (hasOwnShare && policyKey !== "workBudget"));
    return text === undefined || isIdle || key === "policy" ? undefined : parseValue(text);
  });
  return { ...(choices.policy && UNINHERITED), ...flags, ...shed, ...spelt };
}
