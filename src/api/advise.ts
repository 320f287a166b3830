import type { Advice } from "../studies/advise/advice.ts";
import { type AdviceOptions, adviseOn } from "../studies/advise/advise.ts";
import { type PolicyOption, policySpecOf, refuseLooseSettings } from "./arguments.ts";
import { load, type Source } from "./runs.ts";

export type { Advice };

/** The options of `advise`. */
export interface AdviseOptions
  extends Pick<AdviceOptions, "settings" | "budgets" | "workBudgets" | "target" | "price"> {
  /** The policy to model the cluster by, in place of the one that fits the input. Outside a service it must reject nothing. */
  readonly policy?: PolicyOption;
}

/**
 * The changes that would shorten the waits, best first: what `flowshed advise --json` prints. If the source is not
 * a name, each `args` has `FILE` in its place.
 *
 * @example
 * ```js
 * import { advise } from "flowshed";
 *
 * const { policy, machines, levers } = await advise("campus", { budgets: [0.05] });
 * console.log(policy, machines); // easy 128
 * console.log(levers[0].change < 0); // true
 * ```
 */
export async function advise(
  source: Source,
  { settings, policy, budgets, workBudgets, target, price, ...others }: AdviseOptions = {},
): Promise<Advice> {
  refuseLooseSettings(others);
  const policySpec = policy === undefined ? undefined : policySpecOf(policy);
  const inputArgs = typeof source === "string" ? [source] : undefined;
  return adviseOn(await load(source), {
    settings,
    policy: policySpec,
    budgets,
    workBudgets,
    target,
    price,
    inputArgs,
  });
}
