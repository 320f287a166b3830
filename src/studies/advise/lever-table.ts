import type { ByModel } from "../../../machines/models.ts";
import { SECONDS_IN, type Setup } from "../../../machines/setup.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import type { Baseline } from "./baseline.ts";
import type { JobFacts } from "./job-facts.ts";
import type { LeverKind } from "./lever.ts";
import { type Budgets, sheddingWithin } from "./options.ts";

/** What a lever may go by. */
export interface Situation extends Setup {
  readonly baseline: Baseline;
  readonly jobs: JobFacts;
  /** Those of the shedding option to lead with. A service has none. */
  readonly budgets: Budgets | undefined;
}

/** A lever is left out where it does not apply, where the policy refuses its settings, and where they change nothing. */
export interface LeverRow {
  readonly kind: LeverKind;
  readonly applies?: (situation: Situation) => unknown;
  readonly label: string | ((situation: Situation) => string);
  readonly settings: Settings | ((situation: Situation) => Settings);
}

const aTenthOf = (count: number): number => Math.max(1, Math.round(count / 10));

/** A value that someone might type into a configuration file. */
export const roundish = (value: number): number => Number(value.toPrecision(2));

const more = (count: number, noun: string, now: number): string =>
  `${formatCount(count, `more ${noun}`)} (+${Math.round((100 * count) / now)}%)`;

function moreMachines(added: (machines: number) => number): LeverRow {
  return {
    kind: "machines",
    label: ({ baseline: { machines }, policy }) => more(added(machines), wordingOf(policy).machine, machines),
    settings: ({ baseline }) => baseline.resized(baseline.machines + added(baseline.machines)),
  };
}

const SHEDDING: LeverRow = {
  kind: "shed",
  applies: ({ budgets }) => budgets,
  label: ({ budgets }) => `sending away up to ${formatShare(budgets![0])} of jobs`,
  settings: ({ budgets }) => sheddingWithin(budgets!),
};

/** Slurm's week would never decay within a short input, so that gets a half-life of a quarter of its length. */
function shortHalfLife({ jobs: { span }, unit, resolution }: Situation): number | undefined {
  const isLong = unit && span * SECONDS_IN[unit] >= 14 * SECONDS_IN.d;
  return isLong ? undefined : roundish(Math.max(span / 4, 100 * resolution));
}

/**
 * The wait after which a request is turned away. With a timeout, it is half of the time that a slow request has to
 * spare. Otherwise it is the time that one of the slowest takes to be served.
 */
function patienceOf({ jobs: { size }, clients }: Situation): number {
  const timeout = clients?.timeout;
  return roundish(timeout === undefined ? size.p99 : Math.max((timeout - size.p95) / 2, timeout / 10));
}

const patienceInWords = (situation: Situation, share = 1): string =>
  formatDuration(roundish(share * patienceOf(situation)), situation.unit);

/** As many as the slots can serve within that wait, and those that they are serving. */
function capOf(situation: Situation): number {
  const { slots = 1, machines, policy, jobs } = situation;
  const behindQueue = policy.name === "shared-queue" ? machines * slots : slots;
  return Math.ceil(behindQueue * (1 + patienceOf(situation) / jobs.size.mean));
}

export const LEVERS: ByModel<readonly LeverRow[]> = {
  batch: [
    moreMachines(aTenthOf),
    {
      kind: "gpus",
      applies: ({ gpus, baseline }) => gpus && baseline.candidate.run.workload.hasGpus,
      label: ({ gpus }) => more(aTenthOf(gpus!), "GPU", gpus!),
      settings: ({ gpus, baseline }) => ({
        ...baseline.study.resizing.sameJobs,
        gpus: gpus! + aTenthOf(gpus!),
      }),
    },
    {
      kind: "limits",
      applies: ({ site }) => site?.limits.length,
      label: "doubling the limits",
      settings: ({ baseline: { candidate } }) => ({
        "site.limitFactor":
          2 * (withSettings(candidate.input.scenario, candidate.settings).site?.limitFactor ?? 1),
      }),
    },
    { kind: "order", label: "shortest request first", settings: { "policy.order": "shortest" } },
    {
      kind: "order",
      applies: ({ policy }) => policy.name === "easy",
      label: "backfilling shortest first",
      settings: { "policy.backfill": "shortest" },
    },
    {
      kind: "order",
      applies: ({ jobs, policy }) => jobs.users.length > 1 && !("halfLife" in policy && policy.halfLife),
      label: "fair share",
      settings(situation) {
        const halfLife = shortHalfLife(situation);
        const decay = halfLife && { "policy.halfLife": halfLife, "policy.period": roundish(halfLife / 25) };
        return { "policy.order": "fair-share", ...(decay || {}) };
      },
    },
    {
      kind: "requests",
      applies: ({ jobs }) => jobs.hasLooseRequests,
      label: "exact time requests",
      settings: { "policy.times": "exact" },
    },
    SHEDDING,
  ],
  "one-job": [
    moreMachines(aTenthOf),
    { kind: "order", label: "serving the densest job first", settings: { "policy.serve": "densest" } },
    SHEDDING,
  ],
  service: [
    moreMachines(() => 1),
    {
      kind: "queueing",
      applies: ({ machines, baseline }) => machines > 1 && !baseline.candidate.isOwn,
      label: "one shared queue",
      // A cap is for each queue, so the one queue gets the sum of them.
      settings: ({ machines, policy }) => ({
        "policy.name": "shared-queue",
        "policy.cap":
          "cap" in policy && policy.name !== "shared-queue" && policy.cap ? policy.cap * machines : undefined,
      }),
    },
    {
      kind: "queueing",
      label: (situation) => `a maxWait of ${patienceInWords(situation)}`,
      settings: (situation) => ({ "policy.maxWait": patienceOf(situation) }),
    },
    {
      kind: "queueing",
      label: (situation) =>
        `a cap of ${formatCount(capOf(situation))} ${situation.policy.name === "shared-queue" ? "in all" : "a server"}`,
      settings: (situation) => ({ "policy.cap": capOf(situation) }),
    },
    { kind: "queueing", label: "newest first (LIFO)", settings: { "policy.serve": "lifo" } },
    {
      kind: "queueing",
      label: (situation) => `CoDel, target ${patienceInWords(situation, 0.25)}`,
      settings: (situation) => ({
        "policy.serve": "codel",
        "policy.target": roundish(patienceOf(situation) / 4),
        "policy.interval": patienceOf(situation),
      }),
    },
    {
      kind: "clients",
      applies: ({ clients }) => clients?.retries && !clients.throttle,
      label: "throttling retries",
      settings: { "clients.throttle.tokens": 10 },
    },
    {
      kind: "clients",
      applies: ({ clients }) => clients?.timeout !== undefined && clients.cancels !== "all",
      label: "cancelling abandoned work",
      settings: { "clients.cancels": "all" },
    },
  ],
};
