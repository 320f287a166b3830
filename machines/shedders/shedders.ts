import type { BaselinePolicy, BatchPolicy } from "../setup.ts";
import type { World } from "../world.ts";
import { budgetsOf, type Totals } from "./budgets.ts";
import { Largest } from "./largest.ts";
import { Priced } from "./priced.ts";
import { ShedLargest } from "./shed-largest.ts";
import type { Shedder } from "./shedder.ts";

export function shedderFor(
  policy: BaselinePolicy | BatchPolicy,
  totals: Totals,
  machines: number,
  world: World,
): Shedder | undefined {
  switch (policy.shed) {
    case "priced":
      // Recorded starts do not move, so no rejection could help anyone.
      return policy.name === "recorded" ? undefined : new Priced(budgetsOf(policy, totals), machines, world);
    case "largest":
      return new Largest(budgetsOf(policy, totals));
    case undefined:
      return policy.budget === undefined ? undefined : new ShedLargest(policy.budget, totals);
  }
}
