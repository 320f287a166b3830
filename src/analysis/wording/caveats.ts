import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import type { Summary } from "../summary/summary.ts";
import { wordingOf } from "./models.ts";

type Figures = Pick<Summary, "jobs" | "rejected" | "requests">;
type Rejected = Summary["rejected"];

/** The sentences that go in a summary's `notes`. */
export function caveatsOn(setup: Setup, figures: Figures): string[] {
  const { rejected } = figures;
  const { groups, outages } = setup;
  const isUneven = outages.length > 0 || groups.some((group) => group.speed !== 1);
  return [
    overNothing(figures),
    overBudget(setup, rejected),
    overWorkBudget(setup, rejected),
    isUneven && wordingOf(setup.policy).unevenCluster,
  ].filter((note) => typeof note === "string");
}

/** Warns of survivor bias. It must be shown beside the flow and wait of a run that rejected anything. */
export function survivorCaveat({ jobs, rejected, requests }: Figures): string | undefined {
  if (requests) {
    return "Jobs and their times count every attempt, even one that no client waited for. Latency leaves out the requests that failed.";
  }
  if (jobs.rejected === 0 || jobs.completed === 0) return undefined;
  return (
    `These times leave out the ${formatCount(jobs.rejected, "rejected job")}, ${formatShare(rejected.workShare)} ` +
    "of the work, so they can fall although no job ends sooner."
  );
}

function overNothing({ jobs, requests }: Figures): string | false {
  if (jobs.completed === 0 && jobs.rejected > 0) {
    const times = `${requests ? "latency, " : ""}flow, wait and slowdown`;
    return `No job completed, so ${times} are over no jobs. A 0 for any of them does not mean fast.`;
  }
  const hasNoSuccess = requests?.succeeded === 0 && jobs.completed > 0;
  return (
    hasNoSuccess && "No request succeeded, so latency is over no requests. A 0 for it does not mean fast."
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
    shed > policy.workBudget && wordingOf(policy).workOverrun,
    shed < workShare && "It does not cover jobs rejected for any other reason, such as a cap or a timeout.",
  ];
  const excess = `The work budget is ${formatShare(policy.workBudget)}, and ${formatShare(workShare)} of the work was lost.`;
  return [excess, ...causes].filter(Boolean).join(" ");
}
