import type { ByModel } from "../../machines/models.ts";
import { isOwn } from "../../machines/policies.ts";
import { InputError } from "../base/errors.ts";
import { modelOfScenario } from "../scenario/policy.ts";
import { prepare } from "../scenario/prepare.ts";
import type { Settings } from "../scenario/settings.ts";
import { withSettings } from "../scenario/settings.ts";
import { bestOf, cheapBounds } from "../studies/bounds/lower-bound.ts";
import { comparePolicies, type PolicyComparison } from "../studies/compare/compare.ts";
import { kindOf, type PolicyOption, policySpecOf, refuseLooseSettings } from "./arguments.ts";
import { host } from "./hosts/node.ts";
import { load, type Source } from "./runs.ts";

export type { PolicyComparison };

/** The options of `lowerBound`. */
export interface BoundOptions {
  /** Changes to the scenario, by dotted key: `{ machines: 8, norm: 2 }`. */
  readonly settings?: Settings;
  /** Also solves a linear program, which is practical only for small inputs. */
  readonly lp?: boolean;
}

/** The options of `compare`. */
export interface CompareOptions extends BoundOptions {
  /** Tunes each built-in policy that rejects until it rejects this share of the weight. */
  readonly rejecting?: number;
  /** Tunes each built-in policy that rejects until it rejects this share of the work. */
  readonly rejectingWork?: number;
}

/**
 * Runs policies on the same jobs: what `flowshed compare --json` prints.
 *
 * @example
 * ```js
 * import { compare } from "flowshed";
 *
 * const { results } = await compare("dozen", ["a", "b:serve=densest", "greedy"]);
 * console.log(results.map(({ jobs }) => jobs.rejected)); // [ 2, 2, 0 ]
 * ```
 */
export async function compare(
  source: Source,
  policies: readonly PolicyOption[],
  { settings, lp, rejecting, rejectingWork, ...others }: CompareOptions = {},
): Promise<PolicyComparison> {
  refuseLooseSettings(others);
  if (!Array.isArray(policies))
    throw new InputError(
      `compare takes a list of policies, and this is ${kindOf(policies)}.`,
      'Pass ["a", "b"].',
    );
  const policySpecs = policies.map(policySpecOf);
  return comparePolicies(await load(source), policySpecs, {
    settings,
    rejecting,
    rejectingWork,
    bounds: lp ? host.allBounds : undefined,
  });
}

/** A bound needs no policy's decisions, and the input's own policy may be code that is not loaded, or unable to run on servers. */
const BOUNDED_AS: ByModel<string> = { "one-job": "least-work", batch: "fcfs", service: "round-robin" };

/**
 * A bound on `flow.norm`: no schedule that rejects nothing has a smaller one.
 *
 * @example
 * ```js
 * import { lowerBound, simulate, summarise } from "flowshed";
 *
 * const { flow } = await summarise(simulate("dozen", { policy: "greedy" }));
 * console.log(flow.norm, Math.round(await lowerBound("dozen"))); // 86 70
 * ```
 */
export async function lowerBound(
  source: Source,
  { settings, lp, ...others }: BoundOptions = {},
): Promise<number> {
  refuseLooseSettings(others);
  const input = await load(source);
  const stated = withSettings(input.scenario, settings ?? {});
  const model = modelOfScenario(stated);
  // A built-in batch policy is kept, since `recorded` has other jobs and processors than the rest.
  const isKept = model === "batch" && !isOwn(stated.policy.name);
  const run = prepare(input, isKept ? settings : { ...settings, "policy.name": BOUNDED_AS[model] });
  return bestOf(await (lp ? host.allBounds : cheapBounds)(run));
}
