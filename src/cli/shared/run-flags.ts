import { type Command, InvalidArgumentError, Option } from "commander";
import type { OwnPolicy } from "../../../machines/dispatchers/custom/own-policy.ts";
import { loadPolicy } from "../../inputs/load.ts";
import { type FlagValues, flagSettings, SCENARIO_FLAGS } from "../../scenario/flags.ts";
import { isPolicyFile } from "../../scenario/policy.ts";
import { parseValue, type Settings } from "../../scenario/settings.ts";
import { notice } from "./print.ts";

/** The flags that change a scenario. */
export interface RunFlags extends FlagValues {
  readonly set?: Settings;
}

export function numberArgument(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

function setArgument(text: string, earlier: Settings = {}): Settings {
  const [key, value] = text.split(/=(.*)/s);
  if (!key || value === undefined) throw new InvalidArgumentError("Write it as key=value.");
  return { ...earlier, [key]: parseValue(value) };
}

/** Adds the flags of RunFlags, except those named in `except`. */
export function addRunFlags(command: Command, except: readonly (keyof RunFlags)[] = []): Command {
  const options = [
    ...SCENARIO_FLAGS.map(({ name, flag, argument, help }) => {
      const option = new Option(`${flag} ${argument}`, help);
      if (name === "limit" || name === "demand")
        return option.argParser((rule, earlier = "") => `${earlier} ${rule}`.trimStart());
      return name === "policy" || name === "clients"
        ? option
        : option.argParser(argument === "<length>" ? parseValue : numberArgument);
    }),
    new Option(
      "--set <key=value>",
      "set any scenario key, such as policy.alpha=4; may be repeated",
    ).argParser(setArgument),
  ];
  for (const option of options) {
    if (!except.some((name) => name === option.attributeName()))
      command.addOption(option.helpGroup("Scenario:"));
  }
  return command;
}

/** The settings and the policy that a command's flags ask for. */
export interface Choice {
  readonly settings: Settings;
  /** The path of the policy, if it is a user's module. */
  readonly policyFile?: string;
  /** Makes that module's policy. Call it once for each run, since a policy may keep state. */
  readonly makePolicy?: () => OwnPolicy;
}

/** Loads the policy's module, if the flags name one. Only a flag can do that: a scenario or a log never runs code. */
export async function choiceFrom(flags: RunFlags): Promise<Choice> {
  const named = flagSettings(({ name }) => flags[name as keyof FlagValues]);
  const settings = { ...flags.set, ...named };
  noticeOverridden(flags, settings);

  const policyFile = named["policy.name"];
  if (typeof policyFile !== "string" || !isPolicyFile(policyFile)) return { settings };
  return {
    settings: { ...settings, "policy.name": "custom" },
    policyFile,
    makePolicy: await loadPolicy(policyFile),
  };
}

/** A key can be given by its flag, by --set and after the policy's name, and only one value holds. */
function noticeOverridden(flags: RunFlags, settings: Settings): void {
  const byFlag = SCENARIO_FLAGS.map(({ key, name }) => [key, flags[name as keyof FlagValues]] as const);
  for (const [key, value] of [...byFlag, ...Object.entries(flags.set ?? {})]) {
    if (value === undefined || !(key in settings) || value === settings[key]) continue;
    notice(`${key} is given twice: using ${settings[key]}, and not ${value}.`);
  }
}
