import { type ByModel, type Model, modelOf } from "../../machines/models.ts";
import { ONE_MACHINE_POLICIES, SERVICE_POLICIES } from "../../machines/policies.ts";
import type { PolicySettings } from "../../machines/setup.ts";

/** What the studies need to know about a model of a cluster. */
interface StudyTraits {
  /** Whether a job holds as many machines as it has processors. Otherwise it holds one. */
  readonly holdsProcessors: boolean;
  /** The policies that are compared when the user names none. */
  readonly defaultPolicies: readonly string[];
  /** Whether the policy `recorded` can replay a trace's own schedule in this model. */
  readonly replaysRecord: boolean;
  /** A lower bound holds for one model, so a comparison of several takes the one with the least rank. */
  readonly boundRank: number;
  /** Completes "Under these policies, …" in the note on a comparison that mixes models. */
  readonly contrast: string;
  /** The caveat on this model's rows in a sweep that mixes models, if they need one. */
  readonly mixedSweepNote: string | undefined;
}

/** Reports list the models in the order of these rows. */
export const STUDY_TRAITS: ByModel<StudyTraits> = {
  batch: {
    holdsProcessors: true,
    defaultPolicies: ["fcfs", "easy", "conservative"],
    replaysRecord: true,
    boundRank: 2,
    contrast: "a job holds all its processors and is never preempted",
    mixedSweepNote:
      "These are batch clusters, where a job holds all its processors. In the other rows each job takes one machine, " +
      "so the two kinds are different clusters.",
  },
  "one-job": {
    holdsProcessors: false,
    defaultPolicies: [...ONE_MACHINE_POLICIES, "b:standIns=true"],
    replaysRecord: false,
    boundRank: 1,
    contrast: "it takes one machine, however wide it is",
    mixedSweepNote: undefined,
  },
  service: {
    holdsProcessors: false,
    defaultPolicies: SERVICE_POLICIES,
    replaysRecord: false,
    boundRank: 3,
    contrast: "it takes one slot of a server, and is never preempted",
    mixedSweepNote:
      "These are servers with slots, so they are a different cluster from that of the other rows.",
  },
};

export const studyTraitsOf = (policy: PolicySettings): StudyTraits => STUDY_TRAITS[modelOf(policy)];

/** Groups items by the model of their policy, and leaves out the models that have none. */
export function groupByModel<Item>(
  items: readonly Item[],
  policyOf: (item: Item) => PolicySettings,
): { model: Model; members: Item[] }[] {
  return (Object.keys(STUDY_TRAITS) as Model[])
    .map((model) => ({ model, members: items.filter((item) => modelOf(policyOf(item)) === model) }))
    .filter(({ members }) => members.length > 0);
}
