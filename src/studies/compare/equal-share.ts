import { hasPhases, type PolicySettings, type ServicePolicy } from "../../../machines/setup.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { formatShare } from "../../base/format.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { Trial } from "../trials/trial.ts";

/** How much each policy is to reject. */
export interface RejectionTarget {
  readonly of: "weight" | "work";
  readonly share: number;
}

export interface CandidateTrial extends Trial {
  readonly candidate: Candidate;
}

const MOST_RUNS = 14;
/** The search stops when its relative error is at most this. */
const CLOSE = 0.01;
/** A relative error above this gets a caveat. */
const UNEQUAL = 0.1;
/** As the jobs simulated in tuning one policy approach this many, the error that ends the search widens from CLOSE to UNEQUAL. */
const JOBS_TO_WIDEN = 2_000_000;

/** The key that sets how much a policy rejects. */
interface Parameter {
  readonly key: string;
  readonly start: number;
  /** The values at which it rejects the least and the most. */
  readonly mildest: number;
  readonly strictest: number;
  readonly round: (value: number) => number;
}

/** A value of the parameter, and the share that it rejected over the share wanted. */
interface Sample {
  readonly value: number;
  readonly ratio: number;
}

/** Rounds to few enough digits to type into `--policy`. */
const short = (value: number): number => Number(value.toPrecision(3));

const shareOf = ({ rejected }: Summary, { of }: RejectionTarget): number => rejected[`${of}Share`];

function parameterOf(policy: PolicySettings, aim: RejectionTarget): Parameter | undefined {
  const fraction = { start: aim.share, mildest: 1e-6, strictest: 0.999, round: short };
  if (hasPhases(policy)) return { key: "epsilon", ...fraction };
  if (policy.shed && aim.of === "work") return { key: "workBudget", ...fraction };
  if (policy.shed || policy.budget !== undefined) return { key: "budget", ...fraction };
  const { timeout, maxWait, target } = policy as Partial<ServicePolicy>;
  for (const [key, start] of Object.entries({ target, maxWait, timeout }))
    if (start !== undefined) return { key, start, mildest: 1e30, strictest: 1e-12, round: short };
  if (policy.cap === undefined) return undefined;
  return { key: "cap", start: policy.cap, mildest: 1e9, strictest: 1, round: Math.round };
}

/** Epsilon and budget are one setting in two forms, so setting one removes the other. */
function withValue(candidate: Candidate, key: string, value: number): Candidate {
  const displaced = (key === "epsilon" || key === "budget") && {
    "policy.epsilon": null,
    "policy.budget": null,
  };
  return candidate.with({ ...displaced, [`policy.${key}`]: value });
}

/** Guesses the next value while every run has missed on the same side. It assumes proportion, and lengthens its steps if that fails. */
function extrapolate({ value, ratio }: Sample, { mildest, strictest }: Parameter, runs: number): number {
  const needed = strictest < 1 && mildest < 1 ? Math.max(ratio, 1 / ratio) : Infinity;
  const stride = Math.min(needed ** Math.max(1, 2 ** (runs - 2)), 2 ** (runs + 1));
  return ratio < 1 === strictest > mildest ? value * stride : value / stride;
}

/** Where a power law through both runs meets the aim, kept clear of the ends so that the gap always narrows. */
function interpolate(below: Sample, above: Sample): number {
  const along = below.ratio > 0 ? Math.log(below.ratio) / Math.log(below.ratio / above.ratio) : 0.5;
  return below.value * (above.value / below.value) ** Math.min(Math.max(along, 0.15), 0.85);
}

/**
 * The run that comes closest to the aim, of those that a search on the policy's parameter tries. The share moves in
 * steps, and under a and b not always one way, so the last is not always the best.
 */
export async function tune(
  candidate: Candidate,
  aim: RejectionTarget,
  simulate: (candidate: Candidate) => Promise<CandidateTrial>,
): Promise<CandidateTrial> {
  const parameter = parameterOf(candidate.run.setup.policy, aim);
  if (!parameter) return simulate(candidate);
  const { key, mildest, strictest, round } = parameter;
  const within = (value: number): number =>
    round(Math.min(Math.max(value, Math.min(mildest, strictest)), Math.max(mildest, strictest)));
  const miss = ({ summary }: Trial): number => Math.abs(shareOf(summary, aim) / aim.share - 1);

  const tried = new Set<number>();
  let best: CandidateTrial | undefined;
  let below: Sample | undefined;
  let above: Sample | undefined;
  for (let value = within(parameter.start); !tried.has(value) && tried.size < MOST_RUNS; ) {
    tried.add(value);
    const trial = await simulate(withValue(candidate, key, value));
    if (!best || miss(trial) < miss(best)) best = trial;
    const spent = (tried.size * trial.summary.jobs.arrived) / JOBS_TO_WIDEN;
    if (miss(best) <= Math.max(CLOSE, UNEQUAL * Math.min(spent, 1))) break;

    const sample = { value, ratio: shareOf(trial.summary, aim) / aim.share };
    if (sample.ratio < 1) below = sample;
    else above = sample;
    value = within(below && above ? interpolate(below, above) : extrapolate(sample, parameter, tried.size));
    // Rounding may have brought it back to an end of a gap that still has room.
    if (below && above && tried.has(value)) value = within(Math.sqrt(below.value * above.value));
  }
  return best!;
}

/** A caveat, if the policy can reject and its share is not near the aim. */
export function shortfall({ candidate: { label }, summary }: CandidateTrial, aim: RejectionTarget): string[] {
  const share = shareOf(summary, aim);
  if (Math.abs(share - aim.share) <= UNEQUAL * aim.share) return [];
  const [wanted, got] = [`${formatShare(aim.share)} of the ${aim.of}`, formatShare(share)];
  if (parameterOf(summary.policy, aim))
    return [`${label} came no closer to rejecting ${wanted} than ${got}.`];
  return share > 0 ? [`${label} has no dial to turn, and rejects ${got}, not ${wanted}.`] : [];
}
