import * as z from "zod";
import { type Model, usualModelOf } from "../../machines/models.ts";
import {
  ALL_POLICIES,
  declarationOf,
  POLICY_KEYS,
  type PolicyKey,
  valuesOf,
} from "../../machines/policies.ts";
import {
  BACKFILL_ORDERS,
  hasPhases,
  KNOWN_TIMES,
  type PolicySettings,
  QUEUE_ORDERS,
  SHEDDERS,
  type TimeUnit,
} from "../../machines/setup.ts";
import { length, lengthWithin } from "../base/lengths.ts";
import { issueMessage, positive, powerBase, section } from "../base/schemas.ts";
import { codelNotices, serverSetting } from "./service-policy.ts";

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

/** These are Slurm's. */
export const FAIR_SHARE_DEFAULTS = { halfLife: "7d", period: "5min" };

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

/** The model that a scenario asks for. A policy that cannot run under it is left for `prepare` to report. */
export function modelOfScenario({ policy, slots }: { policy: PolicyChoice; slots?: number }): Model {
  return serverSetting(policy, slots) ? "service" : usualModelOf(policy.name);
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
