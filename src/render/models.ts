import { type ByModel, type Model, modelOf } from "../../machines/models.ts";
import type { PolicySettings } from "../../machines/setup.ts";
import type { Figure } from "../studies/sweep/run-result.ts";

/** Which figures the reports on a model of a cluster put first. */
interface Presentation {
  /** The time that the users of such a cluster read first, and by which its policies are ranked. */
  readonly lead: "flow" | "wait";
  /** The columns of a sweep's table, before the rejected shares. */
  readonly sweepFigures: readonly Figure[];
}

const PRESENTATIONS = {
  "one-job": {
    lead: "flow",
    sweepFigures: ["flow.mean", "flow.p99", "flow.norm", "wait.mean", "slowdown.mean"],
  },
  service: {
    lead: "flow",
    sweepFigures: ["flow.mean", "flow.p99", "wait.mean"],
  },
  batch: {
    lead: "wait",
    sweepFigures: ["wait.mean", "wait.p99", "slowdown.mean", "flow.mean"],
  },
} as const satisfies ByModel<Presentation>;

export const presentationOf = (policy: PolicySettings): Presentation => PRESENTATIONS[modelOf(policy)];

/** Runs of several models are reported by flow time, as the one-job model is, since every model has that figure. */
export function sharedPresentation(models: readonly Model[]): (typeof PRESENTATIONS)[Model] {
  return PRESENTATIONS[new Set(models).size === 1 ? models[0]! : "one-job"];
}
