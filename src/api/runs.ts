import { defer, mergeAll, type Observable } from "rxjs";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import type { RunEvent } from "../../machines/events.ts";
import { type Pacing, simulateRun } from "../engine/simulate.ts";
import { loadInput } from "../inputs/load.ts";
import { withTrace } from "../inputs/read-input.ts";
import { openFile } from "../io/file-source.ts";
import { openLog } from "../log/open.ts";
import { type ReplayOptions, replayLog } from "../log/replay.ts";
import { type Verdict, verifyLog } from "../replay/verify.ts";
import { type Input, prepare } from "../scenario/prepare.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { Settings } from "../scenario/settings.ts";
import { validateScenario } from "../scenario/validate.ts";
import type { TraceOptions } from "../workload/traces/options.ts";

/** A scenario, the path of a scenario, trace or log, or what `load` made of either. */
export type Source = Scenario | string | Input;

export interface SimulateOptions extends Pacing {
  /** Changes to the scenario, by dotted key: `{ machines: 8, "policy.epsilon": 0.05 }`. */
  readonly settings?: Settings;
  /** A policy of your own, in place of the scenario's. Pass a function if it keeps state, to get one per run. */
  readonly policy?: OwnPolicy | (() => OwnPolicy);
}

/** Reads and checks an input once, for many runs. */
export async function load(source: Source, trace?: TraceOptions): Promise<Input> {
  if (typeof source === "string") return loadInput(source, trace);
  if ("scenario" in source) return source;
  return withTrace({ scenario: validateScenario(source) }, { open: openFile, trace });
}

/** The events of a run. Each subscription simulates it afresh, with the same result. */
export function simulate(
  source: Source,
  { settings, policy, pace }: SimulateOptions = {},
): Observable<RunEvent> {
  const start = (input: Input): Observable<RunEvent> =>
    simulateRun(prepare(input, settings, typeof policy === "function" ? policy() : policy), { pace });
  return defer(() => {
    if (typeof source !== "string") {
      // With no file to read, there is nothing to wait for.
      if ("scenario" in source) return start(source);
      if (!source.workload?.trace) return start({ scenario: validateScenario(source) });
    }
    return defer(() => load(source).then(start)).pipe(mergeAll());
  });
}

/** The events of a log file: the same stream that its run emitted. */
export function replay(path: string, options?: ReplayOptions): Observable<RunEvent> {
  return replayLog(() => openLog(path), options);
}

/** Checks a log file's checksum and invariants, and simulates it again. A custom policy's log needs the policy. */
export async function verify(path: string, policy?: OwnPolicy): Promise<Verdict> {
  return verifyLog(await openLog(path), policy);
}
