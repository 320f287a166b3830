import { deserialize } from "node:v8";
import { InputError } from "../../base/errors.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Trace } from "../../workload/workload.ts";
import { type PackedTrace, readPacked } from "../packed-trace.ts";
import { type Trial, type TrialOptions, trialOf } from "./trial.ts";

/** An input in shared memory. A message carries only a reference to that, and a thread unpacks it once. */
export interface SharedInput {
  readonly id: number;
  readonly scenario: Uint8Array;
  readonly packed?: { readonly sha256: string; readonly pieces: PackedTrace };
  /** The `signatureOf` the trace as the study itself read it. */
  readonly signature: string;
}

export interface TrialRequest {
  readonly input: SharedInput;
  readonly settings: Settings;
  readonly options: TrialOptions;
}

/** Differs if the file changed between the study's reading and its packing, as one that is still being written does. */
export const signatureOf = (trace: Trace | undefined): string =>
  JSON.stringify([trace?.demand, trace?.cluster, trace?.unit]);

const unpacked = new Map<number, Input>();

async function unpack({ scenario: bytes, packed, signature }: SharedInput): Promise<Input> {
  const scenario: ValidScenario = deserialize(bytes);
  const trace = packed && (await readPacked(scenario, packed.sha256, packed.pieces));
  if (signatureOf(trace) !== signature) throw new Error("The input changed while it was being read.");
  return { scenario, trace };
}

/** An InputError would lose its class between threads, so a run that raises one gives nothing. */
export async function trial({ input, settings, options }: TrialRequest): Promise<Trial | undefined> {
  if (!unpacked.has(input.id)) unpacked.set(input.id, await unpack(input));
  try {
    return await trialOf(prepare(unpacked.get(input.id)!, settings), options);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
