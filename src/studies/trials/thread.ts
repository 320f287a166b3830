import { loadInput } from "../../inputs/load.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";
import { type Trial, trialOf, type Wanted } from "./trial.ts";

/** Where a thread finds a study's input. Each reads it for itself, since a trace's columns cannot be shared. */
export interface Origin {
  readonly path: string;
  readonly options: TraceOptions;
  readonly stamp: string;
}

/** With no settings, it only has the thread read the input. */
export interface Task {
  readonly origin: Origin;
  readonly settings?: Settings;
  readonly wanted: Wanted;
}

/** Tells a file that has changed since the study read it, as a trace that is still being written does. */
export function stampOf({ scenario, trace }: Input): string {
  return JSON.stringify([scenario, trace?.demand, trace?.notices]);
}

/** A pool serves one study, and so one input. */
let reading: Promise<Input | undefined> | undefined;

export async function trial({ origin, settings, wanted }: Task): Promise<Trial | undefined> {
  reading ??= loadInput(origin.path, origin.options).then((read) =>
    stampOf(read) === origin.stamp ? read : undefined,
  );
  const input = await reading;
  return input && settings && trialOf(prepare(input, settings), wanted);
}
