import { InvalidArgumentError, Option } from "commander";
import type { LoadedInput } from "../../inputs/load.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { RecordedCluster } from "../../studies/diagnose/fit.ts";
import { Progress } from "./progress.ts";

export interface FitFlags {
  readonly fit?: RecordedCluster;
}

export function fitOption(): Option {
  const help =
    "run under the site fitted to the input's record; --fit=64 or --fit=64:gpus=8 gives the cluster that made the record, and --machines and --gpus the one to try";
  return new Option("--fit [processors]", help).preset("").argParser(fitArgument).helpGroup("Scenario:");
}

function fitArgument(text: string): RecordedCluster {
  const match = /^([1-9]\d*)?(?:(?:^|:)gpus=(\d+))?$/.exec(text);
  if (!match) throw new InvalidArgumentError("Write --fit, --fit=64 or --fit=64:gpus=8, after the input.");
  const [machines, gpus] = match.slice(1).map((count) => (count === undefined ? undefined : Number(count)));
  return { machines, gpus };
}

/** With `--fit`, the input under its fitted site and the settings to try on it. Otherwise both are left as they are. */
export async function fitIfAsked(
  input: LoadedInput,
  settings: Settings,
  { fit }: FitFlags,
): Promise<{ input: LoadedInput; settings: Settings }> {
  if (!fit) return { input, settings };
  const { withFit } = await import("../../studies/diagnose/fit.ts");
  const progress = new Progress(1, "runs of the fit");
  return withFit(input, settings, {
    ...fit,
    pace: (done, expected) => progress.update(done, expected),
  }).finally(() => progress.stop());
}
