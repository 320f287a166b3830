import { defer, isObservable, lastValueFrom, mergeAll, type Observable } from "rxjs";
import type { RunEvent } from "../../machines/events.ts";
import { foldRun } from "../analysis/events/fold.ts";
import { type Traffic, TrafficTally } from "../analysis/requests/traffic.ts";
import type { Summary } from "../analysis/summary/summary.ts";
import { summarise as summariseEvents } from "../analysis/summary/tally.ts";
import { InputError } from "../base/errors.ts";
import { type Inspecting, type Pacing, simulateRun } from "../engine/simulate.ts";
import type { Input } from "../scenario/prepare.ts";
import type { Scenario } from "../scenario/schema.ts";
import { validateScenario } from "../scenario/validate.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import { kindOf, type RunOptions, refuseLooseSettings, runOf } from "./arguments.ts";
import { host } from "./hosts/node.ts";

/** A scenario, the name of a shipped one, the path of a scenario, trace or log, or what `load` made of any. */
export type Source = Scenario | string | Input;

/** The options of `simulate`. */
export interface SimulateOptions extends RunOptions, Pacing, Inspecting {}

/** Checks a source that is an object. A trace that it names is not read here. */
function inputOf(source: Scenario | Input): Input {
  if (kindOf(source) !== "an object") {
    const remedy =
      "Pass a scenario, a path, the name of a shipped scenario, or the awaited result of load().";
    throw new InputError(`A source cannot be ${kindOf(source)}.`, remedy);
  }
  return "scenario" in source ? source : { scenario: validateScenario(source) };
}

/**
 * Reads and checks an input once, for any number of runs. `trace` says how to read a trace, as the command's
 * trace flags do, and the result's `trace.notices` say how it was understood.
 *
 * @example
 * ```js
 * import { load, simulate, summarise } from "flowshed";
 *
 * const input = await load("dozen");
 * const two = await summarise(simulate(input, { policy: "least-work" }));
 * const four = await summarise(simulate(input, { policy: "least-work", settings: { machines: 4 } }));
 * console.log(two.flow.max, four.flow.max); // 25 20
 * ```
 */
export async function load(source: Source, trace?: TraceOptions): Promise<Input> {
  if (typeof source === "string") return host.loadNamed(source, trace);
  const input = inputOf(source);
  if (input !== source) return host.withTrace(input, trace);
  if (Object.values(trace ?? {}).every((option) => option === undefined)) return input;
  throw new InputError(
    "This input is read already, so trace options can do nothing.",
    "Load its file again.",
  );
}

/**
 * The events of a run. Each subscription simulates it afresh, with the same result, and unsubscribing stops it.
 *
 * @example
 * ```js
 * import { simulate } from "flowshed";
 *
 * await simulate("dozen", { policy: "b" }).forEach((event) => {
 *   if (event.type === "job.rejected") console.log(event.time, event.reason); // 9 too-big
 * });
 * ```
 */
export function simulate(source: Source, options: SimulateOptions = {}): Observable<RunEvent> {
  return defer(() => {
    const { settings, policy, pace, interrupt, inspect, ...others } = options;
    refuseLooseSettings(others);
    const start = (input: Input): Observable<RunEvent> =>
      simulateRun(runOf(input, { settings, policy }), { pace, interrupt, inspect });
    if (typeof source !== "string") {
      const input = inputOf(source);
      // With no file to read, there is nothing to wait for.
      if (input === source || !input.scenario.workload.trace) return start(input);
    }
    return defer(() => load(source).then(start)).pipe(mergeAll());
  });
}

/**
 * The summary of a run, live or replayed: what `flowshed run --json` prints.
 *
 * @example
 * ```js
 * import { simulate, summarise } from "flowshed";
 *
 * const { flow, rejected } = await summarise(simulate("dozen"));
 * console.log(flow.mean, rejected.workShare); // 5.4 0.4375
 * ```
 */
export async function summarise(events: Observable<RunEvent>): Promise<Summary> {
  return summariseEvents(checkedEvents(events, "summarise"));
}

/**
 * A run's attempts, goodput and failures over time, in a few hundred equal bins.
 *
 * @example
 * ```js
 * import { simulate, traffic } from "flowshed";
 *
 * const { bins } = await traffic(simulate("retry-storm"));
 * console.log(bins.filter(({ requests }) => requests > 0).at(-1)?.succeeded); // 0
 * ```
 */
export async function traffic(events: Observable<RunEvent>): Promise<Traffic> {
  const tallies = checkedEvents(events, "traffic").pipe(foldRun((setup) => new TrafficTally(setup)));
  return (await lastValueFrom(tallies)).traffic();
}

function checkedEvents(events: Observable<RunEvent>, taker: string): Observable<RunEvent> {
  if (isObservable(events)) return events;
  const problem = `${taker} takes an Observable of events, and this is ${kindOf(events)}.`;
  throw new InputError(problem, "Pass it what simulate() or replay() returns.");
}
