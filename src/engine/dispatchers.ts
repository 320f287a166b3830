import { BaselineDispatcher } from "../../machines/dispatchers/baselines/baseline-dispatcher.ts";
import { BatchDispatcher } from "../../machines/dispatchers/batch/batch-dispatcher.ts";
import type { BatchScheduler } from "../../machines/dispatchers/custom/batch-scheduler.ts";
import { OWN_POLICIES, type OwnPolicy, ownNameOf } from "../../machines/dispatchers/custom/own-policy.ts";
import type { Policy } from "../../machines/dispatchers/custom/policy.ts";
import type { Dispatcher } from "../../machines/dispatchers/dispatcher.ts";
import { PhaseDispatcher } from "../../machines/dispatchers/phases/phase-dispatcher.ts";
import { ServiceDispatcher } from "../../machines/dispatchers/service/service-dispatcher.ts";
import { matchModel, modelOf } from "../../machines/models.ts";
import { hasPhases, type Setup, speedsOf } from "../../machines/setup.ts";
import type { World } from "../../machines/world.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { seededRandom } from "../base/random.ts";

export function dispatcherFor(setup: Setup, world: World, own: OwnPolicy | undefined): Dispatcher {
  /** The user's code, if there is any, once it is known to be of the kind that the policy runs. */
  function checkedOwn(): OwnPolicy | undefined {
    if (!own || ownNameOf(own) === setup.policy.name) return own;
    const problem = `The policy ${quoted(own.name)} is not of the kind that made this run.`;
    throw new InputError(problem, `Pass the module that has ${OWN_POLICIES[modelOf(setup.policy)].method}.`);
  }

  return matchModel<Dispatcher>(setup.policy, {
    "one-job": (policy) =>
      hasPhases(policy)
        ? new PhaseDispatcher(policy, speedsOf(setup), world)
        : new BaselineDispatcher(policy, speedsOf(setup), world, checkedOwn() as Policy | undefined),
    service: (policy) => new ServiceDispatcher(policy, setup, world),
    batch: (policy) =>
      new BatchDispatcher(
        policy,
        setup,
        world,
        seededRandom(setup.seed, "holds"),
        checkedOwn() as BatchScheduler | undefined,
      ),
  });
}
