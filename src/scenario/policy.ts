import * as z from "zod";
import { BASELINES, type PolicySettings } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { complaint, positive, powerBase, section } from "../base/schemas.ts";

export const POLICY_NAMES = ["a", "b", ...BASELINES] as const;

/** Whether a policy's name is really the path of a module. */
export const isPolicyFile = (name: string): boolean => /\.[cm]?[jt]s$/.test(name);

const name = z.enum([...POLICY_NAMES, "custom"], {
  error: ({ input }) =>
    typeof input === "string" && isPolicyFile(input)
      ? complaint("names a file, and a scenario never runs code.", "Pass the file with --policy instead.")
      : undefined,
});

const fraction = z.number().min(1e-9).lt(1);

const policyKeys = section({
  name: name.default("a"),
  epsilon: fraction.optional().describe("ε: a dial for the share of weight rejected, not a cap. Default 0.1"),
  budget: fraction
    .optional()
    .describe("A cap on the share of weight rejected. Under a and b it sets ε = budget/25"),
  alpha: positive.max(1e100).optional().describe("α: a live queue holds at most α·T. Default 16/ε³"),
  beta: powerBase.optional().describe("β: the ratio between classes. Default 2/ε"),
  growth: powerBase.optional().describe("c: the ratio between estimates. Default (2/ε)^(1/norm)"),
  tolerance: positive.max(1e100).optional().describe("τ: a phase bears rejections up to τ·ε. Default 7"),
  patience: positive.max(1e200).optional().describe("K: under b a job stays at most K·T. Default α/ε⁴"),
  quantum: positive.optional().describe("A machine picks its class again this often"),
  serve: z.enum(["follow-plan", "densest", "fifo"]).optional().describe("The order of real work"),
  cap: z.int().min(1).optional().describe("Baselines: reject a job whose machine holds this many"),
  timeout: positive.optional().describe("Baselines: reject a job still unfinished after this long"),
}).refine(
  ({ epsilon, budget }) => epsilon === undefined || budget === undefined,
  complaint("has both epsilon and budget.", "Keep epsilon for a dial, or budget for a cap."),
);

export const policySchema = z.union([name.transform((value): PolicyChoice => ({ name: value })), policyKeys]);

/** A policy as the user states it. */
export type PolicyChoice = z.output<typeof policyKeys>;

const PHASE_KEYS = ["epsilon", "budget", "alpha", "beta", "growth", "tolerance", "quantum"];

/** The keys that have an effect under a policy. */
export function keysOf(policy: string): readonly string[] {
  if (policy === "a") return PHASE_KEYS;
  if (policy === "b") return [...PHASE_KEYS, "patience", "serve"];
  return [...(policy === "shed-largest" ? ["epsilon", "budget"] : []), "serve", "cap", "timeout"];
}

function serveRule<Rule extends string>(choice: PolicyChoice, allowed: readonly [Rule, ...Rule[]]): Rule {
  const rule = allowed.find((candidate) => candidate === (choice.serve ?? allowed[0]));
  if (rule) return rule;
  throw new InputError(`Policy ${choice.name} cannot serve ${choice.serve}.`, `Use ${allowed.join(" or ")}.`);
}

/** Works out every constant. */
export function resolvePolicy(choice: PolicyChoice, norm: number, title?: string): PolicySettings {
  const { name, budget, quantum, cap, timeout } = choice;
  if (name !== "a" && name !== "b") {
    const isGreedy = name === "greedy" || name === "shed-largest";
    const serve = serveRule(choice, isGreedy ? ["densest"] : ["fifo", "densest"]);
    const hardBudget = name === "shed-largest" ? (budget ?? choice.epsilon ?? 0.1) : undefined;
    return { name, title, serve, budget: hardBudget, cap, timeout };
  }

  const epsilon = choice.epsilon ?? (budget === undefined ? 0.1 : budget / 25);
  const n = 1 / epsilon;
  const alpha = choice.alpha ?? 16 * (n * n * n);
  const constants = {
    epsilon,
    budget,
    alpha,
    beta: choice.beta ?? 2 * n,
    growth: choice.growth ?? Number(((2 * n) ** (1 / norm)).toPrecision(12)),
    tolerance: choice.tolerance ?? 7,
    quantum,
  };
  if (name === "a") return { name, ...constants };
  const patience = choice.patience ?? alpha * (n * n * n * n);
  return { name, ...constants, patience, serve: serveRule(choice, ["follow-plan", "densest"]) };
}

/** What the user should hear about a choice that is legal but may not do what they meant. */
export function policyNotices(choice: PolicyChoice, policy: PolicySettings): string[] {
  const notices = Object.keys(choice)
    .filter((key) => key !== "name" && !keysOf(choice.name).includes(key))
    .map((key) => `${key} has no effect under policy ${choice.name}.`);
  if ("epsilon" in policy && policy.epsilon > 1 / policy.tolerance) {
    notices.push(
      `ε = ${policy.epsilon} is above 1/τ = 1/${policy.tolerance}, so no phase can end by too-many-rejections.`,
    );
  }
  return notices;
}
