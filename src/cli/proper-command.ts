import { shellWord } from "../base/shell-word.ts";
import { kindOfInput } from "../inputs/kind.ts";
import { SCENARIO_FLAGS } from "../scenario/flags.ts";
import type { Input } from "../scenario/prepare.ts";
import type { Settings } from "../scenario/settings.ts";

const NOUNS = { batch: "batch trace", requests: "request log" } as const;

/**
 * A trace runs under `a` unless a policy is chosen, and `a` models neither a batch cluster nor a service. For those,
 * this gives the command that does: the one that was typed, with the settings that it lacks.
 */
export function properCommandNotice(
  input: Input,
  given: Settings,
  typed: readonly string[],
): string | undefined {
  // A scenario and a log each state a policy of their own.
  const isBareTrace =
    input.trace && "format" in input.trace && input.scenario.workload.trace?.path === input.locate?.([]).file;
  if (
    !isBareTrace ||
    input.scenario.policy.name !== "a" ||
    (given["policy.name"] ?? given.policy) !== undefined
  )
    return undefined;
  if (typed.some((word) => /^--fit(=|$)/.test(word))) return undefined;
  const { kind, settings, hasRecordedStarts } = kindOfInput(input);
  // A request log that is given slots runs under the policy that it shows.
  if (kind === "other" || (kind === "requests" && given.slots !== undefined)) return undefined;

  const isSized = (given.machines ?? given.load ?? given.groups) !== undefined;
  const isOpen = (key: string): boolean =>
    key === "machines" || key === "load" ? !isSized : given[key] === undefined;
  const added = Object.entries(settings)
    .filter(([key]) => isOpen(key))
    .flatMap(([key, value]) => [SCENARIO_FLAGS.find((flag) => flag.key === key)!.flag, String(value)]);
  const words = ["flowshed", ...typed, ...added, ...(hasRecordedStarts ? ["--fit"] : [])];
  return `Policy a, the default, does not model a ${NOUNS[kind]}. This does: ${words.map(shellWord).join(" ")}`;
}
