import type { JobArrived } from "../../../machines/events.ts";
import { type Model, modelOf, type PolicyOf } from "../../../machines/models.ts";
import { POLICIES } from "../../../machines/policies.ts";
import {
  type Admission,
  type BatchPolicy,
  hasPhases,
  type PhasePolicy,
  type PolicySettings,
} from "../../../machines/setup.ts";
import { formatCount, formatNumber } from "../../base/format.ts";
import type { Ruler } from "../../base/ruler.ts";
import { demandOf } from "../jobs/models.ts";

/** A phrase for each setting, or false where it has its default. */
type Phrases = (string | false)[];

/** The words that differ by the model of the cluster. */
interface Wording<Policy> {
  /** The noun for one of the cluster's machines. */
  readonly machine: string;
  /** What a cap limits, as the subject of a sentence. */
  readonly capped: string;
  /** Why a shedder can lose more work than its work budget, if it can. */
  readonly workOverrun: string | undefined;
  /** The few settings that tell a policy from others of its name. */
  settings(policy: Policy): Phrases;
  /** What a shedder knows of a job's work. */
  knownWork(policy: Policy, arrival: JobArrived, ruler: Ruler): string;
}

const ORDER_IN_WORDS: Readonly<Record<BatchPolicy["order"], string | false>> = {
  arrival: false,
  shortest: "shortest first",
  "fair-share": "by fair share",
};

const WORDINGS: { readonly [Of in Model]: Wording<PolicyOf<Of>> } = {
  "one-job": {
    machine: "machine",
    capped: "The machine chosen for it",
    workOverrun: undefined,
    settings: (policy) =>
      hasPhases(policy)
        ? phaseSettings(policy)
        : [policy.serve !== POLICIES[policy.name].serves[0] && "densest first", ...admissionSettings(policy)],
    knownWork: () => "work",
  },
  service: {
    machine: "server",
    capped: "Its server",
    workOverrun: undefined,
    settings: (policy) => [
      policy.serve !== "fifo" && policy.serve,
      named("target", policy.target),
      named("interval", policy.interval),
      named("max wait", policy.maxWait),
      ...admissionSettings(policy),
    ],
    knownWork: () => "work",
  },
  batch: {
    machine: "processor",
    capped: "The queue",
    workOverrun:
      "Under a batch policy it counts requested work, and the jobs rejected would have used more of their requests than the rest.",
    settings: (policy) => [
      ORDER_IN_WORDS[policy.order],
      policy.backfill === "shortest" && "backfills shortest first",
      policy.times === "exact" && "exact times",
      ...admissionSettings(policy),
    ],
    knownWork(policy, arrival, ruler) {
      const { processors, requestedTicks } = demandOf({ policy });
      const ticks = policy.times === "exact" ? arrival.size : requestedTicks(arrival);
      return `requested work (${formatCount(processors(arrival), "processor")} for ${ruler.duration(ticks)})`;
    },
  },
};

export const wordingOf = (policy: PolicySettings): Wording<PolicySettings> => WORDINGS[modelOf(policy)];

function named(name: string, value: number | undefined): string | false {
  return value !== undefined && `${name} ${formatNumber(value)}`;
}

function phaseSettings(policy: PhasePolicy): Phrases {
  const ofB =
    policy.name === "b"
      ? [policy.serve === "densest" && "densest first", !!policy.standIns && "stand-ins"]
      : [];
  return [named("budget", policy.budget), named("ε", policy.epsilon), ...ofB];
}

function admissionSettings({ shed, budget, workBudget, cap, timeout }: Admission): Phrases {
  return [
    shed !== undefined && `shed ${shed}`,
    named("budget", budget),
    named("work budget", workBudget),
    cap !== undefined && `cap ${cap}`,
    named("timeout", timeout),
  ];
}
