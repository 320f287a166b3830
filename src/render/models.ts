import { type ByModel, type Model, modelOf } from "../../machines/models.ts";
import type { PolicySettings } from "../../machines/setup.ts";
import type { Figure } from "../studies/sweep/run-result.ts";

/** How reports word a model of a cluster, and which figures they put first. */
interface Presentation {
  /** The time that the users of such a cluster read first, and by which its policies are ranked. */
  readonly lead: "flow" | "wait";
  /** The mean that the page's headline shows beside the mean wait. */
  readonly besideWait: "flow" | "slowdown";
  /** The columns of a sweep's table, before the rejected shares. */
  readonly sweepFigures: readonly Figure[];
  /** Follows the utilisation, as in "80% busy". */
  readonly busy: string;
  /** Completes "The model is …". */
  readonly cluster: string;
  /** Opens a sentence about this model alone, in a report that covers several. */
  readonly scope: string;
  /** Completes "A job holds …". */
  readonly jobHolds: string;
  /** Names any one of the model's policies. */
  readonly anyPolicy: string;
}

export const PRESENTATIONS = {
  "one-job": {
    lead: "flow",
    besideWait: "flow",
    sweepFigures: ["flow.mean", "flow.p99", "flow.norm", "wait.mean", "slowdown.mean"],
    busy: "busy",
    cluster: "a queue at each machine",
    scope: "With one machine a job",
    jobHolds: "one machine",
    anyPolicy: "a one-machine policy",
  },
  service: {
    lead: "flow",
    besideWait: "flow",
    sweepFigures: ["flow.mean", "flow.p99", "wait.mean"],
    busy: "of slots busy",
    cluster: "servers with slots",
    scope: "On servers with slots",
    jobHolds: "one slot of a server",
    anyPolicy: "a policy for servers",
  },
  batch: {
    lead: "wait",
    besideWait: "slowdown",
    sweepFigures: ["wait.mean", "wait.p99", "slowdown.mean", "flow.mean"],
    busy: "of processors busy",
    cluster: "a batch cluster",
    scope: "In the batch cluster",
    jobHolds: "all its processors",
    anyPolicy: "a batch policy",
  },
} as const satisfies ByModel<Presentation>;

export const presentationOf = (policy: PolicySettings): Presentation => PRESENTATIONS[modelOf(policy)];

/** Runs of several models are reported by flow time, as the one-job model is, since every model has that figure. */
export function sharedPresentation(models: readonly Model[]): (typeof PRESENTATIONS)[Model] {
  return PRESENTATIONS[new Set(models).size === 1 ? models[0]! : "one-job"];
}
