import { hasPhases, isBatch, type Setup } from "../../../machines/setup.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import type { Summary } from "../summary/summary.ts";

type Rejected = Summary["rejected"];

/** A summary's notes. */
export function caveatsOn(setup: Setup, rejected: Rejected): string[] {
  const { groups, outages } = setup;
  const isUneven = outages.length > 0 || groups.some((group) => group.speed !== 1);
  return [
    overBudget(setup, rejected),
    overWorkBudget(setup, rejected),
    isUneven && "This cluster has speeds or outages. The paper's guarantees assume neither.",
  ].filter((note) => note !== false);
}

/** What must stand beside the flow and wait of a run that rejected anything. */
export function survivorCaveat({ jobs, rejected }: Summary): string | undefined {
  if (jobs.rejected === 0 || jobs.completed === 0) return undefined;
  return (
    `These times leave out the ${formatCount(jobs.rejected, "rejected job")}, ${formatShare(rejected.workShare)} ` +
    "of the work, so they can fall although no job ends sooner."
  );
}

function overBudget({ policy }: Setup, { peakWeightShare }: Rejected): string | false {
  if (policy.budget === undefined || peakWeightShare <= policy.budget) return false;
  return (
    `The budget of ${formatShare(policy.budget)} was exceeded: the rejected share of weight reached ` +
    `${formatShare(peakWeightShare)}. A budget does not cover ` +
    (hasPhases(policy) ? "expiries or constants that you set." : "a cap or a timeout.")
  );
}

function overWorkBudget({ policy }: Setup, { workShare, workShareByReason }: Rejected): string | false {
  if (hasPhases(policy) || policy.workBudget === undefined || workShare <= policy.workBudget) return false;
  const shed = workShareByReason[policy.shed!] ?? 0;
  const causes = [
    isBatch(policy) &&
      shed > policy.workBudget &&
      "Under a batch policy it counts requested work, and the jobs rejected would have used more of their requests than the rest.",
    shed < workShare && "It does not cover jobs rejected for any other reason, such as a cap or a timeout.",
  ];
  const excess = `The work budget is ${formatShare(policy.workBudget)}, and ${formatShare(workShare)} of the work was lost.`;
  return [excess, ...causes].filter(Boolean).join(" ");
}
