import type { JobArrived } from "../../../machines/events.ts";
import { type Model, modelOf, type PolicyOf } from "../../../machines/models.ts";
import { POLICIES } from "../../../machines/policies.ts";
import {
  type Admission,
  type BatchPolicy,
  hasPhases,
  type PhasePolicy,
  type PolicySettings,
  type TimeUnit,
} from "../../../machines/setup.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import type { Ruler } from "../../base/ruler.ts";
import { processorsOf, requestedTicksOf } from "../jobs/needs.ts";

/** A phrase for each setting, or false where it has its default. */
type Phrases = (string | false)[];

/** The words that differ by the model of the cluster. */
interface Wording<Policy> {
  /** The noun for one of the cluster's machines. */
  readonly machine: string;
  /** Follows the utilisation, as in "80% busy". */
  readonly busy: string;
  /** Completes "The model is …". */
  readonly cluster: string;
  /** Opens a sentence about this model alone, in a report that covers several. */
  readonly scope: string;
  /** Names any one of the model's policies. */
  readonly anyPolicy: string;
  /** Completes "A job holds …". */
  readonly jobHolds: string;
  /** Completes "Under these policies, …" in the note on a comparison that mixes models. */
  readonly contrast: string;
  /** The caveat on this model's rows in a sweep that mixes models, if they need one. */
  readonly mixedSweepNote: string | undefined;
  /** What a cap limits, as the subject of a sentence. */
  readonly capped: string;
  /** Why a shedder can lose more work than its work budget, if it can. */
  readonly workOverrun: string | undefined;
  /** The caveat on a cluster that has speeds or outages, if it needs one. */
  readonly unevenCluster: string | undefined;
  /** The few settings that tell a policy from others of its name. */
  settings(policy: Policy, unit: TimeUnit | undefined): Phrases;
  /** What a shedder knows of a job's work. */
  knownWork(policy: Policy, arrival: JobArrived, ruler: Ruler): string;
}

const ORDER_IN_WORDS: Readonly<Record<BatchPolicy["order"], string | false>> = {
  arrival: false,
  shortest: "shortest first",
  "fair-share": "by fair share",
};

export const WORDINGS: { readonly [Of in Model]: Wording<PolicyOf<Of>> } = {
  "one-job": {
    machine: "machine",
    busy: "busy",
    cluster: "a queue at each machine",
    scope: "With one machine a job",
    anyPolicy: "a one-machine policy",
    jobHolds: "one machine",
    contrast: "it takes one machine, however wide it is",
    mixedSweepNote: undefined,
    capped: "The machine chosen for it",
    workOverrun: undefined,
    unevenCluster: "This cluster has speeds or outages. The paper's guarantees assume neither.",
    settings: (policy, unit) =>
      hasPhases(policy)
        ? phaseSettings(policy)
        : [
            policy.serve !== POLICIES[policy.name].serves[0] && "densest first",
            ...admissionSettings(policy, unit),
          ],
    knownWork: () => "work",
  },
  service: {
    machine: "server",
    busy: "of slots busy",
    cluster: "servers with slots",
    scope: "On servers with slots",
    anyPolicy: "a policy for servers",
    jobHolds: "one slot of a server",
    contrast: "a job holds one slot of a server and is never preempted",
    mixedSweepNote:
      "These are servers with slots, so they are a different cluster from that of the other rows.",
    capped: "Its server",
    workOverrun: undefined,
    unevenCluster: undefined,
    settings: (policy, unit) => [
      policy.serve !== "fifo" && policy.serve,
      named("target", policy.target, unit),
      named("interval", policy.interval, unit),
      named("max wait", policy.maxWait, unit),
      ...admissionSettings(policy, unit),
    ],
    knownWork: () => "work",
  },
  batch: {
    machine: "processor",
    busy: "of processors busy",
    cluster: "a batch cluster",
    scope: "In the batch cluster",
    anyPolicy: "a batch policy",
    jobHolds: "all its processors",
    contrast: "a job holds all its processors and is never preempted",
    mixedSweepNote:
      "These are batch clusters, where a job holds all its processors. In the other rows each job takes one machine, " +
      "so the two kinds are different clusters.",
    capped: "The queue",
    workOverrun:
      "Under a batch policy it counts requested work, and the jobs rejected would have used more of their requests than the rest.",
    unevenCluster: undefined,
    settings: (policy, unit) => [
      ORDER_IN_WORDS[policy.order],
      policy.backfill === "shortest" && "backfills shortest first",
      policy.times === "exact" && "exact times",
      ...admissionSettings(policy, unit),
    ],
    knownWork(policy, arrival, ruler) {
      const ticks = policy.times === "exact" ? arrival.size : requestedTicksOf(arrival, policy);
      return `requested work (${formatCount(processorsOf(arrival, policy), "processor")} for ${ruler.duration(ticks)})`;
    },
  },
};

export const wordingOf = (policy: PolicySettings): Wording<PolicySettings> => WORDINGS[modelOf(policy)];

function named(name: string, value: number | undefined, unit?: TimeUnit): string | false {
  return value !== undefined && `${name} ${formatDuration(value, unit)}`;
}

function phaseSettings(policy: PhasePolicy): Phrases {
  const ofB =
    policy.name === "b"
      ? [policy.serve === "densest" && "densest first", !!policy.standIns && "stand-ins"]
      : [];
  return [named("budget", policy.budget), named("ε", policy.epsilon), ...ofB];
}

function admissionSettings(
  { shed, budget, workBudget, cap, timeout }: Admission,
  unit: TimeUnit | undefined,
): Phrases {
  return [
    shed !== undefined && `shed ${shed}`,
    named("budget", budget),
    named("work budget", workBudget),
    cap !== undefined && `cap ${cap}`,
    named("timeout", timeout, unit),
  ];
}
