import { type OwnPolicy, ownNameOf } from "../../../machines/dispatchers/custom/own-policy.ts";
import { summarise } from "../../analysis/summary/tally.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { simulateRun } from "../../engine/simulate.ts";
import { loadPolicy } from "../../inputs/load.ts";
import { prepare } from "../../scenario/prepare.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { withSettings } from "../../scenario/settings.ts";
import { validateScenario } from "../../scenario/validate.ts";
import type { Trace } from "../../workload/workload.ts";
import { readPacked } from "../packed-trace.ts";
import type { Plan } from "./plan.ts";
import { failure, type RunResult, type Success, success } from "./run-result.ts";
import type { Choice, Sweep } from "./sweep.ts";

/** One run. It is copied to a thread, so it leaves out the grid, which can be long. */
export interface RunRequest extends Choice, Omit<Sweep, "plan"> {
  readonly run: number;
  /** An earlier result of this run. It is returned without simulating if the run still has its id. */
  readonly stored?: Success;
  readonly plan: Omit<Plan, "grid">;
}

/** Performs one run on a pool's thread. Every way of running a sweep comes here, so all give the same figures. */
export default async function perform(request: RunRequest): Promise<RunResult> {
  const { run, plan, settings, module } = request;
  try {
    const custom = module === undefined ? undefined : await policyOf(request, module);
    // The kind of module decides which of the scenario's policy keys it keeps.
    const named = custom ? { ...settings, "policy.name": ownNameOf(custom) } : settings;
    const scenario = withSettings(validateScenario(plan.scenario), named);
    const prepared = prepare({ scenario, trace: await traceOf(request, scenario) }, {}, custom);
    if (request.stored?.id === prepared.setup.id) return request.stored;
    return success(run, await summarise(simulateRun(prepared)), prepared.notices);
  } catch (error) {
    return failure(run, error);
  }
}

/** The name picks among the modules that this process was given. It is never opened as a path. */
async function policyOf({ plan, modules }: RunRequest, name: string): Promise<OwnPolicy> {
  const path = modules.get(plan.policies.find((policy) => policy.name === name)?.sha256 ?? "");
  if (path !== undefined) return (await loadPolicy(path))();
  const problem = `The worker was not given the policy ${quoted(name)}, and runs no code from the queue.`;
  throw new InputError(problem, "Start every worker with --policy and an identical copy of the file.");
}

/** The scenario's path picks among the traces that came with the sweep. It is never opened as a file. */
async function traceOf({ plan, traces }: RunRequest, scenario: ValidScenario): Promise<Trace | undefined> {
  const options = scenario.workload.trace;
  if (!options) return undefined;
  const sha256 = plan.traces.find(({ name }) => name === options.path)?.sha256;
  if (sha256 === undefined) {
    throw new InputError(`The trace ${quoted(options.path)} did not come with the sweep.`, "Run it again.");
  }
  return readPacked(scenario, sha256, traces.get(sha256) ?? []);
}
