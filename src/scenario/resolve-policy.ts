import { isIn, POLICIES, type PolicyKey, type ServeRule } from "../../machines/policies.ts";
import type { Admission, BatchPolicy, PhasePolicy, PolicySettings, TimeUnit } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import type { Resolved } from "../base/lengths.ts";
import { tidy } from "../base/numbers.ts";
import { readLength } from "../base/typed-time.ts";
import { FAIR_SHARE_DEFAULTS, keysOf, type PolicyChoice } from "./policy.ts";
import { serverSetting, servicePolicy } from "./service-policy.ts";

type ResolvedChoice = Resolved<PolicyChoice>;

/** The share of weight that a shedder may reject when it is given no budget of either kind. */
const DEFAULT_SHED_BUDGET = 0.05;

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
