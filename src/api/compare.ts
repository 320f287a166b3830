import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { prepare } from "../scenario/prepare.ts";
import type { Settings } from "../scenario/settings.ts";
import { allBounds } from "../studies/bounds/linear-program.ts";
import { bestOf, cheapBounds } from "../studies/bounds/lower-bound.ts";
import { comparePolicies, type PolicyComparison } from "../studies/compare/compare.ts";
import type { Contender } from "../studies/compare/entry.ts";
import { load, type Source } from "./runs.ts";

export type { PolicyComparison };

export interface BoundOptions {
  /** Changes to the scenario, by dotted key: `{ machines: 8, norm: 2 }`. */
  readonly settings?: Settings;
  /** Also solves a linear program. For small inputs. */
  readonly lp?: boolean;
}

export interface CompareOptions extends BoundOptions {
  /** Tunes each built-in policy that rejects until it rejects this share of the weight. */
  readonly rejecting?: number;
}

/** Runs policies on the same jobs. Each is a name with any keys, as in `b:serve=densest`, or one of your own. */
export async function compare(
  source: Source,
  policies: readonly (string | OwnPolicy | (() => OwnPolicy))[],
  { settings, lp, rejecting }: CompareOptions = {},
): Promise<PolicyComparison> {
  const contenders = policies.map((policy): Contender => {
    if (typeof policy === "string") return { spec: policy };
    const makePolicy = typeof policy === "function" ? policy : (): OwnPolicy => policy;
    return { spec: makePolicy().name, makePolicy };
  });
  return comparePolicies(await load(source), contenders, {
    settings,
    rejecting,
    bounds: lp ? allBounds : undefined,
  });
}

/** No schedule that rejects nothing has a smaller `flow.norm` than this. */
export async function lowerBound(source: Source, { settings, lp }: BoundOptions = {}): Promise<number> {
  // The policy plays no part, and the input's own may be code that is not at hand.
  const run = prepare(await load(source), { ...settings, "policy.name": "least-work" });
  return bestOf(await (lp ? allBounds : cheapBounds)(run));
}
