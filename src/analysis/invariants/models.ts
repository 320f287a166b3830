import type { JobArrived } from "../../../machines/events.ts";
import { matchModel } from "../../../machines/models.ts";
import {
  type Admission,
  followsSiteRules,
  hasPhases,
  type PhasePolicy,
  type Setup,
} from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import { BatchCheck, requestedOf } from "./batch/batch-check.ts";
import { SiteCheck } from "./batch/site/site-check.ts";
import { BudgetCheck, provenShare } from "./budget-check.ts";
import { MachineCheck } from "./one-job/machine-check.ts";
import { QueueCheck } from "./one-job/queue-check.ts";
import { NO_STAND_INS, StandInCheck } from "./one-job/stand-in-check.ts";
import { PatienceCheck } from "./patience-check.ts";
import { ServerCheck } from "./service/server-check.ts";

/** The checks that a run must pass. Where an event fails several, the first in the list is reported. */
export function checksOf(setup: Setup): Fold[] {
  return matchModel(setup.policy, {
    "one-job": (policy) => [
      new MachineCheck(setup),
      ...(hasPhases(policy)
        ? phaseChecks(setup, policy)
        : admissionChecks(setup, policy, ({ size }) => size)),
    ],
    service: (policy) => [new ServerCheck(setup, policy), new PatienceCheck(setup, policy.timeout)],
    batch: (policy) => [
      new BatchCheck(setup, policy),
      ...(followsSiteRules(setup) ? [new SiteCheck(setup, policy)] : []),
      ...admissionChecks(setup, policy, (job) => (job.processors ?? 1) * requestedOf(job, policy)),
    ],
  });
}

function phaseChecks(setup: Setup, policy: PhasePolicy): Fold[] {
  return [
    new QueueCheck(setup, policy),
    policy.name === "b" && policy.standIns ? new StandInCheck() : NO_STAND_INS,
    new BudgetCheck({ budget: provenShare(policy, setup.norm) }, ({ size }) => size),
    new PatienceCheck(setup, undefined),
  ];
}

/** `workOf` gives a job's work as the policy's shedder knows it. */
function admissionChecks(setup: Setup, policy: Admission, workOf: (job: JobArrived) => number): Fold[] {
  return [NO_STAND_INS, new BudgetCheck(policy, workOf), new PatienceCheck(setup, policy.timeout)];
}
