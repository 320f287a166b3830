import { hasPhases, type PolicySettings } from "../../../machines/setup.ts";
import { formatShare } from "../../base/format.ts";
import type { Entry, Trial } from "./entry.ts";

const MOST_RUNS = 14;
/** Near enough to stop looking, as a share of the target. */
const CLOSE = 0.01;
/** Far enough off to be pointed out, likewise. */
const UNEQUAL = 0.1;

/** The key that sets how much a policy rejects. */
interface Dial {
  readonly key: string;
  readonly start: number;
  /** The values at which it rejects the least and the most. */
  readonly gentlest: number;
  readonly harshest: number;
  readonly round: (value: number) => number;
}

/** Few enough digits to type into `--policy`. */
const short = (value: number): number => Number(value.toPrecision(3));

function dialOf(policy: PolicySettings, target: number): Dial | undefined {
  const fraction = { start: target, gentlest: 1e-6, harshest: 0.999, round: short };
  if (hasPhases(policy)) return { key: "epsilon", ...fraction };
  if (policy.budget !== undefined) return { key: "budget", ...fraction };
  if (policy.timeout !== undefined) {
    return { key: "timeout", start: policy.timeout, gentlest: 1e30, harshest: 1e-12, round: short };
  }
  if (policy.cap === undefined) return undefined;
  return { key: "cap", start: policy.cap, gentlest: 1e9, harshest: 1, round: Math.round };
}

/**
 * The run that comes closest to rejecting `target` of the weight, of those that a bisection on the policy's dial
 * tries. The share moves in steps, and under a and b not always one way, so the last is not always the best.
 */
export async function tune(
  entry: Entry,
  target: number,
  play: (entry: Entry) => Promise<Trial>,
): Promise<Trial> {
  const dial = dialOf(entry.run.setup.policy, target);
  if (!dial) return play(entry);
  const { key, gentlest, harshest, round } = dial;
  const within = (value: number): number =>
    round(Math.min(Math.max(value, Math.min(gentlest, harshest)), Math.max(gentlest, harshest)));
  const miss = ({ summary }: Trial): number => Math.abs(summary.rejected.weightShare - target);

  const tried = new Set<number>();
  let best: Trial | undefined;
  let tooGentle: number | undefined;
  let tooHarsh: number | undefined;
  for (let value = within(dial.start); !tried.has(value) && tried.size < MOST_RUNS; ) {
    tried.add(value);
    const outcome = await play(entry.with(key, value));
    if (!best || miss(outcome) < miss(best)) best = outcome;
    if (miss(best) <= CLOSE * target) break;
    if (outcome.summary.rejected.weightShare < target) tooGentle = value;
    else tooHarsh = value;

    // Strides double until the target lies between two runs.
    const stride = 2 ** tried.size;
    if (tooGentle && tooHarsh) value = within(Math.sqrt(tooGentle * tooHarsh));
    else value = within((tooGentle ? harshest : gentlest) > value ? value * stride : value / stride);
  }
  return best!;
}

/** A caveat, if the policy can reject and its share is not near the target. */
export function shortfall({ label, summary: { policy, rejected } }: Trial, target: number): string[] {
  const share = rejected.weightShare;
  if (Math.abs(share - target) <= UNEQUAL * target) return [];
  const [wanted, got] = [target, share].map(formatShare);
  if (dialOf(policy, target)) return [`${label} came no closer to rejecting ${wanted} than ${got}.`];
  return share > 0 ? [`${label} has no dial to turn, and rejects ${got}, not ${wanted}.`] : [];
}
