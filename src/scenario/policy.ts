import * as z from "zod";
import { type Model, usualModelOf } from "../../machines/models.ts";
import {
  ALL_POLICIES,
  declarationOf,
  isIn,
  POLICIES,
  POLICY_KEYS,
  type PolicyKey,
  type ServeRule,
  valuesOf,
} from "../../machines/policies.ts";
import {
  type Admission,
  BACKFILL_ORDERS,
  type BatchPolicy,
  hasPhases,
  KNOWN_TIMES,
  type PhasePolicy,
  type PolicySettings,
  QUEUE_ORDERS,
  SHEDDERS,
  type TimeUnit,
} from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { length, lengthWithin, type Resolved } from "../base/lengths.ts";
import { tidy } from "../base/numbers.ts";
import { issueMessage, positive, powerBase, section } from "../base/schemas.ts";
import { readLength } from "../base/typed-time.ts";
import { codelNotices, serverSetting, servicePolicy } from "./service-policy.ts";

/** Whether a policy's name is really the path of a module. */
export const isPolicyFile = (name: string): boolean => /\.[cm]?[jt]s$/.test(name);

const name = z.enum(ALL_POLICIES, {
  error: ({ input }) =>
    typeof input === "string" && isPolicyFile(input)
      ? issueMessage("names a file, and a scenario never runs code.", "Pass the file with --policy instead.")
      : undefined,
});

const fraction = z.number().min(1e-9).lt(1);

/** With no valid name, the unknown key may be a misspelling of `name` itself, so all the keys are offered. */
function keysToSuggest({ name }: { readonly name?: unknown }): readonly string[] | undefined {
  return typeof name === "string" && declarationOf(name) ? keysOf(name, true) : undefined;
}

const policyKeys = section(
  {
    name: name.default("a"),
    epsilon: fraction
      .optional()
      .describe("ε: a dial for the share of weight rejected, not a cap. Default 0.1"),
    budget: fraction
      .optional()
      .describe("A cap on the share of weight rejected. Under a and b it sets ε = budget/25"),
    alpha: positive.max(1e100).optional().describe("α: a live queue holds at most α·T. Default 16/ε³"),
    beta: powerBase.optional().describe("β: the ratio between classes. Default 2/ε"),
    growth: powerBase.optional().describe("c: the ratio between estimates. Default (2/ε)^(1/norm)"),
    tolerance: positive.max(1e100).optional().describe("τ: a phase bears rejections up to τ·ε. Default 7"),
    patience: positive.max(1e200).optional().describe("K: under b a job stays at most K·T. Default α/ε⁴"),
    quantum: length.optional().describe("A machine picks its class again this often"),
    serve: z.enum(valuesOf(POLICY_KEYS.serve)).optional().describe("The order of real work"),
    cap: z
      .int()
      .min(1)
      .optional()
      .describe("Reject a job whose machine holds this many, or whose partition has this many waiting"),
    timeout: length.optional().describe("Reject a job still unfinished after this long"),
    standIns: z
      .boolean()
      .optional()
      .describe("Under b, reject another job for each that the plan rejects too late"),
    order: z
      .enum(QUEUE_ORDERS)
      .optional()
      .describe("Batch policies: the order of the queue. Default arrival"),
    halfLife: length
      .optional()
      .describe("Under fair share, the time in which a user's usage halves. Default 7d"),
    period: length.optional().describe("Under fair share, the time between updates of usage. Default 5min"),
    backfill: z
      .enum(BACKFILL_ORDERS)
      .optional()
      .describe("Under easy, the order in which to try jobs. Default queue"),
    times: z
      .enum(KNOWN_TIMES)
      .optional()
      .describe("Batch policies: the run times that the scheduler knows. Default requested"),
    shed: z
      .enum(SHEDDERS)
      .optional()
      .describe("Baseline and batch policies: the rule by which to spend the budgets"),
    workBudget: z
      .number()
      .min(1e-9)
      .max(1)
      .optional()
      .describe("With shed: a cap on the share of work rejected"),
    maxWait: length.optional().describe("Servers: reject a job that has not started after this long"),
    target: length.optional().describe("Under codel, the wait that a queue should get below. Default 5ms"),
    interval: length.optional().describe("Under codel, the length of a window. Default 100ms"),
    parameters: z
      .record(z.string(), z.union([lengthWithin(z.number()), z.string(), z.boolean()]))
      .optional()
      .describe("The values of the parameters that a policy of your own declares"),
  } satisfies Record<"name" | PolicyKey, z.ZodType>,
  keysToSuggest,
).refine(
  ({ epsilon, budget }) => epsilon === undefined || budget === undefined,
  issueMessage("has both epsilon and budget.", "Keep epsilon for a dial, or budget for a cap."),
);

export const policySchema = z.union([name.transform((value): PolicyChoice => ({ name: value })), policyKeys]);

/** A policy as the user states it. */
export type PolicyChoice = z.output<typeof policyKeys>;

type ResolvedChoice = Resolved<PolicyChoice>;

/** The share of weight that a shedder may reject when it is given no budget of either kind. */
const DEFAULT_SHED_BUDGET = 0.05;

/** These are Slurm's. */
const FAIR_SHARE_DEFAULTS = { halfLife: "7d", period: "5min" };

/** The keys that have an effect under a policy. The budgets have one wherever `shed` is set. */
export function keysOf(policy: string, sheds = false): readonly string[] {
  const keys = declarationOf(policy)?.keys ?? [];
  return sheds && keys.includes("shed") ? [...new Set([...keys, "budget", "workBudget"])] : keys;
}

/** The keys of a choice that have an effect. */
export function chosenKeys(choice: PolicyChoice): string[] {
  const isSet = (key: string): boolean =>
    key in choice &&
    choice[key as PolicyKey] !== false &&
    (key !== "parameters" || Object.keys(choice.parameters ?? {}).length > 0);
  return effectiveKeys(choice).filter(isSet);
}

function effectiveKeys(choice: PolicyChoice): readonly string[] {
  const keys = keysOf(choice.name, choice.shed !== undefined);
  return choice.order === "fair-share" ? keys : keys.filter((key) => !(key in FAIR_SHARE_DEFAULTS));
}

function serveRule<Rule extends ServeRule>(choice: PolicyChoice, allowed: readonly Rule[]): Rule {
  const rule = allowed.find((candidate) => candidate === (choice.serve ?? allowed[0]));
  if (rule) return rule;
  throw new InputError(`Policy ${choice.name} cannot serve ${choice.serve}.`, `Use ${allowed.join(" or ")}.`);
}

/** What a policy depends on besides its own keys and the norm. */
interface Surroundings {
  /** What a user's code calls itself. */
  readonly title?: string;
  readonly slots?: number;
  readonly unit?: TimeUnit;
}

/** Works out every constant. The order of the keys is part of the log's format. */
export function resolvePolicy(
  choice: ResolvedChoice,
  norm: number,
  { title, slots, unit }: Surroundings = {},
): PolicySettings {
  const { name } = choice;
  const setting = serverSetting(choice, slots);
  if (setting || isIn("service", name)) return servicePolicy(choice, setting ?? name, unit, title);
  if (isIn("phases", name)) return phasePolicy(name, choice, norm);
  if (isIn("baseline", name)) {
    return { name, title, serve: serveRule(choice, POLICIES[name].serves), ...admission(choice) };
  }
  return batchPolicy(name, choice, title, unit);
}

/** The model that a scenario asks for. A policy that cannot run under it is left for `prepare` to report. */
export function modelOfScenario({ policy, slots }: { policy: PolicyChoice; slots?: number }): Model {
  return serverSetting(policy, slots) ? "service" : usualModelOf(policy.name);
}

function batchPolicy(
  name: BatchPolicy["name"],
  choice: ResolvedChoice,
  title: string | undefined,
  unit: TimeUnit = "s",
): BatchPolicy {
  const takes = (key: PolicyKey): boolean => keysOf(name).includes(key);
  const order = (takes("order") && choice.order) || "arrival";
  return {
    name,
    title,
    order,
    backfill: takes("backfill") ? (choice.backfill ?? "queue") : undefined,
    times: (takes("times") && choice.times) || "requested",
    ...admission(choice),
    ...(order === "fair-share" && {
      halfLife: choice.halfLife ?? readLength(FAIR_SHARE_DEFAULTS.halfLife, unit),
      period: choice.period ?? readLength(FAIR_SHARE_DEFAULTS.period, unit),
    }),
  };
}

function admission({ name, epsilon, budget, cap, timeout, shed, workBudget }: ResolvedChoice): Admission {
  const own = name === "shed-largest" ? (budget ?? epsilon ?? 0.1) : undefined;
  if (!shed) return { budget: own, cap, timeout };
  const fallback = workBudget === undefined ? DEFAULT_SHED_BUDGET : undefined;
  return { budget: own ?? budget ?? fallback, cap, timeout, shed, workBudget };
}

function phasePolicy(name: PhasePolicy["name"], choice: ResolvedChoice, norm: number): PhasePolicy {
  const { budget, quantum } = choice;
  const epsilon = choice.epsilon ?? (budget === undefined ? 0.1 : budget / 25);
  const n = 1 / epsilon;
  const alpha = choice.alpha ?? 16 * (n * n * n);
  const constants = {
    epsilon,
    budget,
    alpha,
    beta: choice.beta ?? 2 * n,
    growth: choice.growth ?? tidy((2 * n) ** (1 / norm)),
    tolerance: choice.tolerance ?? 7,
    quantum,
  };
  if (name === "a") return { name, ...constants };
  const patience = choice.patience ?? alpha * (n * n * n * n);
  return {
    name,
    ...constants,
    patience,
    serve: serveRule(choice, POLICIES.b.serves),
    ...(choice.standIns && { standIns: true }),
  };
}

/** What the user should be told about a choice that is legal but may not do what they meant. */
export function policyNotices(choice: PolicyChoice, policy: PolicySettings, unit?: TimeUnit): string[] {
  const notices = Object.keys(choice)
    .filter((key) => key !== "name" && !effectiveKeys(choice).includes(key))
    .map((key) => {
      if (keysOf(choice.name).includes(key)) return `${key} has no effect without order=fair-share.`;
      const remedy = keysOf(choice.name, true).includes(key) ? " Add shed=priced to spend it." : "";
      return `${key} has no effect under policy ${choice.name}.${remedy}`;
    });
  if (policy.name === "recorded" && policy.shed) {
    notices.push(
      "Recorded starts do not move, so under recorded no rejection makes another job start sooner.",
    );
  }
  if (hasPhases(policy) && policy.epsilon > 1 / policy.tolerance) {
    notices.push(
      `ε = ${policy.epsilon} is above 1/τ = 1/${policy.tolerance}, so no phase can end by too-many-rejections.`,
    );
  }
  return [...notices, ...codelNotices(choice, unit)];
}
