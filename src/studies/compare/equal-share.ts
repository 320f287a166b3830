import { hasPhases, type PolicySettings } from "../../../machines/setup.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { formatShare } from "../../base/format.ts";
import type { Entry } from "../trials/entry.ts";
import type { Trial } from "../trials/trial.ts";

/** How much each policy is to reject. */
export interface Aim {
  readonly of: "weight" | "work";
  readonly share: number;
}

export interface Played extends Trial {
  readonly entry: Entry;
}

const MOST_RUNS = 14;
/** Near enough to stop looking, as a share of the aim. */
const CLOSE = 0.01;
/** Far enough off to be pointed out, likewise. */
const UNEQUAL = 0.1;
/** As the jobs simulated in tuning one policy approach this many, near enough widens from CLOSE to UNEQUAL. */
const PATIENCE = 2_000_000;

/** The key that sets how much a policy rejects. */
interface Dial {
  readonly key: string;
  readonly start: number;
  /** The values at which it rejects the least and the most. */
  readonly gentlest: number;
  readonly harshest: number;
  readonly round: (value: number) => number;
}

/** A value of the dial, and the share that it rejected over the share wanted. */
interface Reading {
  readonly value: number;
  readonly ratio: number;
}

/** Few enough digits to type into `--policy`. */
const short = (value: number): number => Number(value.toPrecision(3));

const shareOf = ({ rejected }: Summary, { of }: Aim): number => rejected[`${of}Share`];

function dialOf(policy: PolicySettings, aim: Aim): Dial | undefined {
  const fraction = { start: aim.share, gentlest: 1e-6, harshest: 0.999, round: short };
  if (hasPhases(policy)) return { key: "epsilon", ...fraction };
  if (policy.shed && aim.of === "work") return { key: "workBudget", ...fraction };
  if (policy.shed || policy.budget !== undefined) return { key: "budget", ...fraction };
  if (policy.timeout !== undefined) {
    return { key: "timeout", start: policy.timeout, gentlest: 1e30, harshest: 1e-12, round: short };
  }
  if (policy.cap === undefined) return undefined;
  return { key: "cap", start: policy.cap, gentlest: 1e9, harshest: 1, round: Math.round };
}

/** Epsilon and budget are one setting in two forms, so turning one takes the other away. */
function turned(entry: Entry, key: string, value: number): Entry {
  const displaced = (key === "epsilon" || key === "budget") && {
    "policy.epsilon": null,
    "policy.budget": null,
  };
  return entry.with({ ...displaced, [`policy.${key}`]: value });
}

/** From runs on one side only. A share tends to follow a fraction in proportion; where it does not, strides grow. */
function beyond({ value, ratio }: Reading, { gentlest, harshest }: Dial, runs: number): number {
  const needed = harshest < 1 && gentlest < 1 ? Math.max(ratio, 1 / ratio) : Infinity;
  const stride = Math.min(needed ** Math.max(1, 2 ** (runs - 2)), 2 ** (runs + 1));
  return ratio < 1 === harshest > gentlest ? value * stride : value / stride;
}

/** Where a power law through both runs meets the aim, kept clear of the ends so that the gap always narrows. */
function between(gentle: Reading, harsh: Reading): number {
  const along = gentle.ratio > 0 ? Math.log(gentle.ratio) / Math.log(gentle.ratio / harsh.ratio) : 0.5;
  return gentle.value * (harsh.value / gentle.value) ** Math.min(Math.max(along, 0.15), 0.85);
}

/**
 * The run that comes closest to the aim, of those that a search on the policy's dial tries. The share moves in
 * steps, and under a and b not always one way, so the last is not always the best.
 */
export async function tune(entry: Entry, aim: Aim, play: (entry: Entry) => Promise<Played>): Promise<Played> {
  const dial = dialOf(entry.run.setup.policy, aim);
  if (!dial) return play(entry);
  const { key, gentlest, harshest, round } = dial;
  const within = (value: number): number =>
    round(Math.min(Math.max(value, Math.min(gentlest, harshest)), Math.max(gentlest, harshest)));
  const miss = ({ summary }: Trial): number => Math.abs(shareOf(summary, aim) / aim.share - 1);

  const tried = new Set<number>();
  let best: Played | undefined;
  let gentle: Reading | undefined;
  let harsh: Reading | undefined;
  for (let value = within(dial.start); !tried.has(value) && tried.size < MOST_RUNS; ) {
    tried.add(value);
    const played = await play(turned(entry, key, value));
    if (!best || miss(played) < miss(best)) best = played;
    const spent = (tried.size * played.summary.jobs.arrived) / PATIENCE;
    if (miss(best) <= Math.max(CLOSE, UNEQUAL * Math.min(spent, 1))) break;

    const reading = { value, ratio: shareOf(played.summary, aim) / aim.share };
    if (reading.ratio < 1) gentle = reading;
    else harsh = reading;
    value = within(gentle && harsh ? between(gentle, harsh) : beyond(reading, dial, tried.size));
    // Rounding may have brought it back to an end of a gap that still has room.
    if (gentle && harsh && tried.has(value)) value = within(Math.sqrt(gentle.value * harsh.value));
  }
  return best!;
}

/** A caveat, if the policy can reject and its share is not near the aim. */
export function shortfall({ entry: { label }, summary }: Played, aim: Aim): string[] {
  const share = shareOf(summary, aim);
  if (Math.abs(share - aim.share) <= UNEQUAL * aim.share) return [];
  const [wanted, got] = [`${formatShare(aim.share)} of the ${aim.of}`, formatShare(share)];
  if (dialOf(summary.policy, aim)) return [`${label} came no closer to rejecting ${wanted} than ${got}.`];
  return share > 0 ? [`${label} has no dial to turn, and rejects ${got}, not ${wanted}.`] : [];
}
