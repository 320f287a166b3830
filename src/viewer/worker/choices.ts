import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { flagSettings } from "../../scenario/flags.ts";
import { keysOf } from "../../scenario/policy.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { parseValue, policySettings, type Settings } from "../../scenario/settings.ts";
import { TRACE_FLAGS } from "../../workload/traces/flags.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";
import { type Choices, choiceFor, MENU_KEYS, NO_SHEDDER, SHED_BUDGET } from "./protocol.ts";

const removed = (keys: readonly string[]): Settings =>
  Object.fromEntries(keys.map((key) => [`policy.${key}`, null]));

/** The menu of policies spells these keys out, so a policy that is chosen there does not inherit them. */
export const UNINHERITED = removed(MENU_KEYS);

export function traceOptionsOf(choices: Choices): TraceOptions {
  const entries = TRACE_FLAGS.flatMap(({ key, flag, argument, parse }) => {
    const text = choices[choiceFor({ flag })];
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

/** A choice that does not apply to this policy is ignored, so that it can stay in the URL for a policy that takes it. */
function flagged(choices: Choices, { policy }: ValidScenario): Settings {
  const spelt: Settings = choices.policy === undefined ? {} : policySettings(choices.policy);
  const name = String(spelt["policy.name"] ?? policy.name);
  const canShed = keysOf(name).includes("shed");
  const chosenShed = canShed ? choices.shed : undefined;
  const typed: Partial<Choices> =
    canShed && SHED_BUDGET in choices
      ? { ...choices, epsilon: undefined, budget: choices[SHED_BUDGET] }
      : choices;
  const shed = spelt["policy.shed"] ?? chosenShed ?? policy.shed ?? NO_SHEDDER;
  const takes = keysOf(name, shed !== NO_SHEDDER).map((key) => `policy.${key}`);
  const hasOwnShare = "policy.epsilon" in spelt || "policy.budget" in spelt;
  const applies = (key: string): boolean =>
    !key.startsWith("policy") || (takes.includes(key) && (!hasOwnShare || key === "policy.workBudget"));

  const flags = flagSettings((flag) => {
    const text = typed[choiceFor(flag)];
    return text !== undefined && applies(flag.key) ? parseValue(text) : undefined;
  });
  const shedder =
    chosenShed === NO_SHEDDER
      ? removed(
          ["shed", "budget", "workBudget"].filter(
            (key) => key === "shed" || !takes.includes(`policy.${key}`),
          ),
        )
      : { "policy.shed": chosenShed };
  return { ...(choices.policy && UNINHERITED), ...(chosenShed && shedder), ...flags, ...spelt };
}
