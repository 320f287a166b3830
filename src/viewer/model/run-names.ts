import type { Setup } from "../../../machines/setup.ts";
import { describePolicy } from "../../analysis/wording/vocabulary.ts";
import { printable } from "../../base/printable.ts";
import { differingSettings } from "../../replay/diff/settings.ts";
import { NO_SHEDDER, type RunInput } from "../worker/protocol.ts";

type Names = readonly [string, string];

interface Run {
  readonly input: RunInput;
  readonly recording: { readonly setup: Setup };
}

/** What was changed on the command line and on the page, such as `policy=b, machines=4`. */
export function changesInWords({ source, choices }: RunInput): string {
  const changes = Object.entries({ ...source.settings, ...choices }).filter(
    ([name, value]) => name !== "shed" || value !== NO_SHEDDER,
  );
  const text = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  return printable(changes.map(([name, value]) => `${name}=${text(value)}`).join(", "));
}

/** Names two runs by the first thing that tells them apart: their files, their policies, a setting, or their order. */
export function runNames(first: Run, second: Run): Names {
  const each = (name: (run: Run, side: 0 | 1) => string): Names => [name(first, 0), name(second, 1)];
  const file = ({ input }: Run): string =>
    [printable(input.source.name), changesInWords(input)].filter(Boolean).join(" with ");
  const policy = ({ recording }: Run): string => describePolicy(recording.setup.policy);
  const bySetting = differingSettings(first.recording.setup, second.recording.setup).map(({ key, values }) =>
    each((run, side) => printable(`${policy(run)}, ${key} ${values[side] ?? "none"}`)),
  );
  const byFile = first.input.source.name === second.input.source.name ? [] : [each(file)];
  return (
    [...byFile, each(policy), ...bySetting].find(([a, b]) => a !== b) ??
    each((run, side) => `${policy(run)}, ${side === 0 ? "first" : "second"} run`)
  );
}
