import { BaselineDispatcher } from "../../machines/dispatchers/baselines/baseline-dispatcher.ts";
import { BatchDispatcher } from "../../machines/dispatchers/batch/batch-dispatcher.ts";
import {
  OWN_POLICIES,
  type OwnCode,
  type OwnPolicy,
  ownNameOf,
} from "../../machines/dispatchers/custom/own-policy.ts";
import type { Dispatcher } from "../../machines/dispatchers/dispatcher.ts";
import { PhaseDispatcher } from "../../machines/dispatchers/phases/phase-dispatcher.ts";
import { ServiceDispatcher } from "../../machines/dispatchers/service/service-dispatcher.ts";
import { isInput, type Job } from "../../machines/job.ts";
import { matchModel, modelOf } from "../../machines/models.ts";
import { hasPhases, type Setup, speedsOf } from "../../machines/setup.ts";
import type { World } from "../../machines/world.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { seededRandom } from "../base/random.ts";
import { parametersOf } from "../scenario/parameters.ts";

export function dispatcherFor(setup: Setup, world: World, own: OwnPolicy | undefined): Dispatcher {
  /** The user's code, if there is any, once it is known to be of the kind that the policy runs. */
  function checkedOwn<Code>(): OwnCode<Code> | undefined {
    if (!own) return undefined;
    if (ownNameOf(own) === setup.policy.name)
      return { policy: own as Code, parameters: parametersOf(own, setup) };
    const problem = `The policy ${quoted(own.name)} is not of the kind that made this run.`;
    throw new InputError(problem, `Pass the module that has ${OWN_POLICIES[modelOf(setup.policy)].method}.`);
  }

  return matchModel<Dispatcher>(setup.policy, {
    "one-job": (policy) =>
      hasPhases(policy)
        ? new PhaseDispatcher(policy, speedsOf(setup), world)
        : new BaselineDispatcher(policy, speedsOf(setup), world, checkedOwn()),
    service: (policy) => new ServiceDispatcher(policy, setup, world, checkedOwn()),
    batch: (policy) => new BatchDispatcher(policy, setup, world, holdDraws(setup), checkedOwn()),
  });
}

/** Each place in the input has its own draw, so a job gets the same hold whatever is left out or retried before it. */
function holdDraws({ seed, workload: { omitted = [] } }: Setup): (job: Job) => number {
  const [forInput, forRetries] = [seededRandom(seed, "holds"), seededRandom(seed, "holds of retries")];
  let [place, passed] = [0, 0];
  return (job) => {
    if (!isInput(job)) return forRetries();
    for (; omitted[passed] === place++; passed++) forInput();
    return forInput();
  };
}
