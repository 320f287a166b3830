import type { Statistics } from "../../analysis/summary/summary.ts";
import { InputError } from "../../base/errors.ts";
import { tidy } from "../../base/numbers.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { Figures } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import type { ShedOption } from "./advice.ts";

const BUDGETS = [0.01, 0.02, 0.05, 0.1];
/** The option to lead with is the helpful one whose budget is nearest to this. */
const USUAL_BUDGET = 0.05;
/** A smaller share off the mean wait is within what any small change to the jobs brings about. */
export const LEAST_GAIN = 0.05;

/** Less than this share off the mean flow is not felt, unless by short jobs, which the slowdown shows. */
export const SLIGHT = 0.01;

const falls = (after: Statistics, before: Statistics): boolean => after.mean < (1 - LEAST_GAIN) * before.mean;

export type Budgets = readonly [budget: number, workBudget: number];

export const sheddingWithin = ([budget, workBudget]: Budgets): Settings => ({
  "policy.shed": "priced",
  "policy.budget": budget,
  "policy.workBudget": workBudget,
});

export function budgetsOf(budgets: readonly number[] = BUDGETS, workBudgets?: readonly number[]): Budgets[] {
  const odd =
    budgets.find((share) => !(share > 0 && share < 1)) ??
    workBudgets?.find((share) => !(share > 0 && share <= 1));
  if (odd !== undefined)
    throw new InputError(`A budget lies between 0 and 1, unlike ${odd}.`, "For 5%, write 0.05.");
  if (
    budgets.length === 0 ||
    (workBudgets && workBudgets.length !== 1 && workBudgets.length !== budgets.length)
  ) {
    throw new InputError(
      "The budgets do not pair up.",
      "Give at least one budget, and one work budget for all or one for each.",
    );
  }
  return budgets
    .map(
      (budget, i): Budgets => [budget, workBudgets?.[i] ?? workBudgets?.[0] ?? Math.min(tidy(2 * budget), 1)],
    )
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

export function optionOf(
  { label }: Candidate,
  [budget, workBudget]: Budgets,
  { summary }: Trial,
  unshed: Figures,
): ShedOption {
  const { rejected, wait, flow, slowdown } = summary;
  const isFelt = flow.mean < (1 - SLIGHT) * unshed.flow.mean || falls(slowdown, unshed.slowdown);
  return {
    policy: label,
    budget,
    workBudget,
    rejected,
    wait,
    waitUnshed: unshed.wait,
    flow,
    flowUnshed: unshed.flow,
    slowdown,
    slowdownUnshed: unshed.slowdown,
    helps: falls(wait, unshed.wait) && isFelt,
    equivalent: null,
  };
}

/** The place of the option to lead with, or −1 if there is none. */
export function featuredOf(options: readonly ShedOption[]): number {
  const distance = ({ budget }: ShedOption): number => Math.abs(Math.log(budget / USUAL_BUDGET));
  const ranked = options.toSorted((a, b) => Number(b.helps) - Number(a.helps) || distance(a) - distance(b));
  return options.indexOf(ranked[0]!);
}
