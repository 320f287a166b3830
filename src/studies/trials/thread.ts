import { prepare } from "../../scenario/prepare.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Trace } from "../../workload/workload.ts";
import { type PackedTrace, readPacked } from "../packed-trace.ts";
import { type Trial, type TrialOptions, trialOf } from "./trial.ts";

export interface TrialRequest {
  readonly scenario: ValidScenario;
  readonly packed?: { readonly sha256: string; readonly pieces: PackedTrace };
  /** The `signatureOf` the trace as the study itself read it. */
  readonly signature: string;
  readonly settings: Settings;
  readonly wanted: TrialOptions;
}

/** Differs if the file changed between the study's reading and its packing, as one that is still being written does. */
export const signatureOf = (trace: Trace | undefined): string =>
  JSON.stringify([trace?.demand, trace?.cluster, trace?.unit]);

export async function trial({
  scenario,
  packed,
  signature,
  settings,
  wanted,
}: TrialRequest): Promise<Trial | undefined> {
  const trace = packed && (await readPacked(scenario, packed.sha256, packed.pieces));
  if (signatureOf(trace) !== signature) return undefined;
  return trialOf(prepare({ scenario, trace }, settings), wanted);
}
