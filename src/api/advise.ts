import type { Advice } from "../studies/advise/advice.ts";
import { type AdviceOptions, adviseOn } from "../studies/advise/advise.ts";
import { type PolicyOption, policySpecOf, refuseLooseSettings } from "./arguments.ts";
import { load, type Source } from "./runs.ts";

export type { Advice };

/** The options of `advise`. */
export interface AdviseOptions
  extends Pick<AdviceOptions, "settings" | "budgets" | "workBudgets" | "target"> {
  /** The policy to model the cluster by, in place of the one that fits the input. It must reject nothing. */
  readonly policy?: PolicyOption;
}

/**
 * What shedding would buy, and how many machines would buy the same: what `flowshed advise --json` prints.
 *
 * @example
 * ```js
 * import { advise } from "flowshed";
 *
 * const { policy, machines, options } = await advise("campus", { budgets: [0.05] });
 * console.log(policy, machines); // easy 128
 * console.log(options[0].wait.mean < options[0].waitUnshed.mean); // true
 * ```
 */
export async function advise(
  source: Source,
  { settings, policy, budgets, workBudgets, target, ...others }: AdviseOptions = {},
): Promise<Advice> {
  refuseLooseSettings(others);
  const policySpec = policy === undefined ? undefined : policySpecOf(policy);
  return adviseOn(await load(source), { settings, policy: policySpec, budgets, workBudgets, target });
}
