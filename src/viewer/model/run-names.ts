import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { describePolicy } from "../../analysis/wording/vocabulary.ts";
import { printable } from "../../base/printable.ts";
import { differingSettings } from "../../replay/diff/settings.ts";
import { changesOf, type RunInput, SHED_BUDGET } from "../worker/protocol.ts";

type Names = readonly [string, string];

interface Run {
  readonly input: RunInput;
  readonly recording: { readonly setup: Setup };
}

/** A policy's choices stay in the URL under another policy, where they may have no effect. */
function applies(choice: string, policy: Setup["policy"]): boolean {
  if (choice === "epsilon") return hasPhases(policy) || "budget" in policy;
  if (choice === SHED_BUDGET) return "budget" in policy && !hasPhases(policy);
  if (choice === "work-budget") return "workBudget" in policy;
  return choice !== "shed" || "shed" in policy;
}

/**
 * What was changed on the command line and on the page, such as `policy=b, machines=4`. A list or a mapping is given
 * by its key alone, since a fitted site would fill the screen.
 */
export function changesInWords({ input, recording }: Run): string {
  const words = Object.entries(changesOf(input))
    .filter(([name]) => applies(name, recording.setup.policy))
    .map(([name, value]) => (typeof value === "object" ? name : `${name}=${value}`));
  return printable(words.join(", "));
}

/** Names two runs by the first thing that tells them apart: their files, their policies, a setting, or their order. */
export function runNames(first: Run, second: Run): Names {
  const each = (name: (run: Run, side: 0 | 1) => string): Names => [name(first, 0), name(second, 1)];
  const file = (run: Run): string =>
    [printable(run.input.source.name), changesInWords(run)].filter(Boolean).join(" with ");
  const policy = ({ recording }: Run): string => describePolicy(recording.setup);
  const bySetting = differingSettings(first.recording.setup, second.recording.setup).map(({ key, values }) =>
    each((run, side) => printable(`${policy(run)}, ${key} ${values[side] ?? "none"}`)),
  );
  const byFile = first.input.source.name === second.input.source.name ? [] : [each(file)];
  return (
    [...byFile, each(policy), ...bySetting].find(([a, b]) => a !== b) ??
    each((run, side) => `${policy(run)}, ${side === 0 ? "first" : "second"} run`)
  );
}
