import type { Input } from "../scenario/prepare.ts";
import { type Settings, withSettings } from "../scenario/settings.ts";
import { type Diagnosis, diagnoseInput } from "../studies/diagnose/diagnose.ts";
import { withFit } from "../studies/diagnose/fit.ts";
import { refuseLooseSettings } from "./arguments.ts";
import { load, type Source } from "./runs.ts";

export type { Diagnosis };

/** The options of `diagnose` and `fit`. */
export interface DiagnoseOptions {
  /** What is known of the system that made the record, by dotted key: `{ machines: 64, gpus: 8 }`. */
  readonly settings?: Settings;
}

/**
 * Why the recorded jobs waited: what `flowshed diagnose --json` prints.
 *
 * @example
 * ```js
 * import { diagnose } from "flowshed";
 *
 * const why = await diagnose("campus");
 * if (why.kind === "batch") console.log(why.machines, why.shares.full > why.shares.limited); // 128 true
 * ```
 */
export async function diagnose(
  source: Source,
  { settings, ...others }: DiagnoseOptions = {},
): Promise<Diagnosis> {
  refuseLooseSettings(others);
  return (await diagnoseInput(await load(source), { settings })).diagnosis;
}

/**
 * The source under the site that is fitted to its record, as with `--fit`. Pass the result to `simulate` or
 * `compare` any number of times, with the settings to try: the site scales with `machines`.
 *
 * @example
 * ```js
 * import { fit, simulate, summarise } from "flowshed";
 *
 * const fitted = await fit("campus");
 * const now = await summarise(simulate(fitted));
 * const larger = await summarise(simulate(fitted, { settings: { machines: 160 } }));
 * console.log(larger.wait.mean < now.wait.mean); // true
 * ```
 */
export async function fit(
  source: Source,
  { settings = {}, ...others }: DiagnoseOptions = {},
): Promise<Input> {
  refuseLooseSettings(others);
  const input = await load(source);
  return (await withFit({ ...input, scenario: withSettings(input.scenario, settings) }, {}, {})).input;
}
