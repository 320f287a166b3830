import { BaselineDispatcher } from "../../machines/dispatchers/baselines/baseline-dispatcher.ts";
import { isBatchScheduler, type OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import type { Dispatcher } from "../../machines/dispatchers/dispatcher.ts";
import { PhaseDispatcher } from "../../machines/dispatchers/phases/phase-dispatcher.ts";
import { hasPhases, isBatch, type Setup, speedsOf } from "../../machines/setup.ts";
import type { World } from "../../machines/world.ts";

export function dispatcherFor(setup: Setup, world: World, own: OwnPolicy | undefined): Dispatcher {
  const { policy } = setup;
  if (hasPhases(policy)) return new PhaseDispatcher(policy, speedsOf(setup), world);
  if (isBatch(policy) || (own && isBatchScheduler(own))) throw new TypeError("There is no batch dispatcher.");
  return new BaselineDispatcher(policy, speedsOf(setup), world, own);
}
