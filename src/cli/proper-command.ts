import { shellWord } from "../base/shell-word.ts";
import { type InputKind, kindOfInput } from "../inputs/kind.ts";
import { SCENARIO_FLAGS } from "../scenario/flags.ts";
import type { Input } from "../scenario/prepare.ts";
import type { Settings } from "../scenario/settings.ts";

// A bare trace runs under `a` unless a policy is chosen, and `a` models neither a batch cluster nor a service.
// The user is told the command that does: the one that was typed, with the settings that it lacks.

const NOUNS = { batch: "batch trace", requests: "request log" } as const;

interface Mismatch extends Pick<InputKind, "hasRecordedStarts"> {
  readonly noun: string;
  /** The settings that model the input, without those that the user has given. */
  readonly lacking: Settings;
}

export function mismatchOf(input: Input, given: Settings): Mismatch | undefined {
  // A scenario and a log each state a policy of their own.
  const isBareTrace =
    input.trace && "format" in input.trace && input.scenario.workload.trace?.path === input.locate?.([]).file;
  const isChosen = input.scenario.policy.name !== "a" || (given["policy.name"] ?? given.policy) !== undefined;
  if (!isBareTrace || isChosen) return undefined;
  const { kind, settings, hasRecordedStarts } = kindOfInput(input);
  // A request log that is given slots runs under the policy that it shows.
  if (kind === "other" || (kind === "requests" && given.slots !== undefined)) return undefined;

  const isSized = (given.machines ?? given.load ?? given.groups) !== undefined;
  const isOpen = ([key]: [string, unknown]): boolean =>
    key === "machines" || key === "load" ? !isSized : given[key] === undefined;
  const lacking = Object.fromEntries(Object.entries(settings).filter(isOpen));
  return { noun: NOUNS[kind], lacking, hasRecordedStarts };
}

export function commandLine(typed: readonly string[], settings: Settings, ...more: string[]): string {
  const flagOf = (key: string): string => SCENARIO_FLAGS.find((flag) => flag.key === key)!.flag;
  const flags = Object.entries(settings).flatMap(([key, value]) => [flagOf(key), String(value)]);
  return ["flowshed", ...typed, ...flags, ...more].map(shellWord).join(" ");
}

export function properCommandNotice(
  input: Input,
  given: Settings,
  typed: readonly string[],
): string | undefined {
  const mismatch = mismatchOf(input, given);
  if (!mismatch) return undefined;
  const command = commandLine(typed, mismatch.lacking, ...(mismatch.hasRecordedStarts ? ["--fit"] : []));
  return `Policy a, the default, does not model a ${mismatch.noun}. This does: ${command}`;
}
