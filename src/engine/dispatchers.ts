import { BaselineDispatcher } from "../../machines/dispatchers/baselines/baseline-dispatcher.ts";
import { BatchDispatcher } from "../../machines/dispatchers/batch/batch-dispatcher.ts";
import type { BatchScheduler } from "../../machines/dispatchers/custom/batch-scheduler.ts";
import { type OwnPolicy, ownNameOf } from "../../machines/dispatchers/custom/own-policy.ts";
import type { Policy } from "../../machines/dispatchers/custom/policy.ts";
import type { Dispatcher } from "../../machines/dispatchers/dispatcher.ts";
import { PhaseDispatcher } from "../../machines/dispatchers/phases/phase-dispatcher.ts";
import { hasPhases, isBatch, type Setup, speedsOf } from "../../machines/setup.ts";
import type { World } from "../../machines/world.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";

export function dispatcherFor(setup: Setup, world: World, own: OwnPolicy | undefined): Dispatcher {
  const { policy } = setup;
  if (hasPhases(policy)) return new PhaseDispatcher(policy, speedsOf(setup), world);
  if (own && ownNameOf(own) !== policy.name) {
    const problem = `The policy ${quoted(own.name)} is not of the kind that made this run.`;
    throw new InputError(problem, `Pass the module that has ${isBatch(policy) ? "schedule" : "dispatch"}.`);
  }
  if (isBatch(policy)) return new BatchDispatcher(policy, setup, world, own as BatchScheduler | undefined);
  return new BaselineDispatcher(policy, speedsOf(setup), world, own as Policy | undefined);
}
