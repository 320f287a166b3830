import { type Command, InvalidArgumentError, Option } from "commander";
import type { OwnPolicy } from "../../../machines/dispatchers/custom/own-policy.ts";
import { BUILT_IN_POLICIES } from "../../../machines/policies.ts";
import { loadPolicy } from "../../inputs/load.ts";
import { isPolicyFile } from "../../scenario/policy.ts";
import { parseValue, policySettings, type Settings } from "../../scenario/settings.ts";

/** The flags that change a scenario. */
export interface RunFlags {
  readonly machines?: number;
  readonly load?: number;
  readonly policy?: string;
  readonly epsilon?: number;
  readonly budget?: number;
  readonly norm?: number;
  readonly seed?: number;
  readonly resolution?: number;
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

/** Adds the flags of RunFlags, but for those named in `except`. */
export function addRunFlags(command: Command, except: readonly (keyof RunFlags)[] = []): Command {
  const numeric = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(numberArgument);
  const options = [
    numeric("--machines <count>", "the number of machines"),
    numeric("--load <share>", "pick the machine count (for generated jobs, the rate) for this offered load"),
    new Option(
      "--policy <name>",
      `${BUILT_IN_POLICIES.join(", ")}, or a module of your own; keys may follow, as in b:serve=densest`,
    ),
    numeric("--epsilon <share>", "ε, the dial for how much is rejected (default 0.1)").conflicts("budget"),
    numeric("--budget <share>", "a cap on the rejected share of weight, in place of ε"),
    numeric("--norm <p>", "the p of the ℓp norm of flow times (default 1)"),
    numeric("--seed <number>", "the seed of everything random (default 1)"),
    numeric("--resolution <length>", "the length of a tick, in time units (default 0.000001)"),
    new Option(
      "--set <key=value>",
      "set any scenario key, such as policy.alpha=4; may be repeated",
    ).argParser(setArgument),
  ];
  for (const option of options) {
    if (!except.some((name) => name === option.name())) command.addOption(option.helpGroup("Scenario:"));
  }
  return command;
}

export interface Choice {
  readonly settings: Settings;
  /** Set when the policy is a module: its path, and a function to call once per run. */
  readonly policyFile?: string;
  readonly makePolicy?: () => OwnPolicy;
}

/** What the flags ask for. This is the only place where a user's module is loaded. */
export async function choiceFrom(flags: RunFlags): Promise<Choice> {
  const { machines, load, norm, seed, resolution, epsilon, budget } = flags;
  const named = flags.policy === undefined ? undefined : policySettings(flags.policy);
  // A share given with the policy's name is the more specific.
  const hasOwnShare = named && ("policy.epsilon" in named || "policy.budget" in named);
  const share = hasOwnShare ? {} : { "policy.epsilon": epsilon, "policy.budget": budget };
  const given = Object.entries({ machines, load, norm, seed, resolution, ...share, ...named });
  const settings = { ...flags.set, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };

  const policyFile = named?.["policy.name"];
  if (policyFile === undefined || !isPolicyFile(policyFile)) return { settings };
  return {
    settings: { ...settings, "policy.name": "custom" },
    policyFile,
    makePolicy: await loadPolicy(policyFile),
  };
}
