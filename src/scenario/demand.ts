import * as z from "zod";
import { InputError } from "../base/errors.ts";
import { formatCount, formatNumber } from "../base/format.ts";
import { moment, type Resolved } from "../base/lengths.ts";
import { LIMITS } from "../base/limits.ts";
import { quoted } from "../base/printable.ts";
import { positive, section } from "../base/schemas.ts";
import { type DemandProfile, type DemandRule, profileOf } from "../workload/demand-profile.ts";
import type { Demand } from "../workload/workload.ts";
import { endsAfterStart } from "./site-schema.ts";

const window = section({
  factor: positive.describe("How many times as many jobs arrive in the window"),
  from: moment.optional().describe("Default the start of the run"),
  to: moment.optional().describe("Default for ever"),
}).check(endsAfterStart);

export const demandSchema = z.union([
  positive,
  window,
  z.array(z.union([positive, window])).max(LIMITS.demandWindows),
]);

type Stated = z.output<typeof demandSchema>;

/** Whether a scenario's `demand` changes its jobs. */
export function changesDemand(stated: Stated | undefined): boolean {
  return [stated ?? []].flat().some((rule) => (typeof rule === "number" ? rule : rule.factor) !== 1);
}

/**
 * The `demand` that a flag's text makes of the scenario's, as in `1.3` or `3:from=+10s:to=+20s`. A plain factor
 * replaces only the plain factor and windows only the windows, so that growth can be tried on a scenario with a spike.
 */
export function withTypedDemand(stated: Stated | undefined, typed: number | string): unknown {
  // A date may hold a space too, but no factor follows that one.
  const texts = String(typed)
    .trim()
    .split(/\s+(?=[\d.]+(?::[a-z]|\s|$))/);
  const given = texts.map(readRule);
  const isReplaced = (rule: unknown): boolean => given.some((other) => typeof other === typeof rule);
  const plain = given.findLast((rule) => typeof rule === "number");
  const rules = [
    ...[stated ?? []].flat().filter((rule) => !isReplaced(rule)),
    ...given.filter((rule) => typeof rule !== "number"),
    ...(plain === undefined ? [] : [plain]),
  ];
  return rules.length === 1 ? rules[0] : rules;
}

function readRule(text: string): number | object {
  const [head = "", ...pairs] = text.split(/:(?=\w+=)/);
  const factor = Number(head);
  if (head === "" || !Number.isFinite(factor)) {
    throw new InputError(
      `${quoted(text)} is not a demand.`,
      "Give a factor, as in 1.3 for 30% more jobs, or a factor and a window, as in 3:from=+10min:to=+15min.",
    );
  }
  if (pairs.length === 0) return factor;
  const times = pairs.map((pair) => {
    const [key, time] = pair.split(/=(.*)/);
    // A plus sign counts from the first job, so such a time must stay text.
    return [key, /^-?[\d.]+(e\d+)?$/.test(time!) ? Number(time) : time];
  });
  return { factor, ...Object.fromEntries(times) };
}

const rulesOf = (stated: Resolved<Stated> | undefined): DemandRule[] =>
  [stated ?? []].flat().map((rule) => (typeof rule === "number" ? { factor: rule } : rule));

/** The factor at each moment, or undefined if the jobs stay as they are. */
export function demandProfile(
  stated: Resolved<Stated> | undefined,
  policy: string,
): DemandProfile | undefined {
  const profile = profileOf(rulesOf(stated));
  if (profile && policy === "recorded") {
    throw new InputError(
      "The policy recorded starts jobs when the record says, and the record knows nothing of more or less demand.",
      "Simulate the queue with --policy easy, or with --fit.",
    );
  }
  if (profile?.some(({ factor }) => factor > LIMITS.demandFactor)) {
    const problem = `The demand multiplies the jobs by more than ${formatCount(LIMITS.demandFactor)}, which is the limit.`;
    throw new InputError(problem, "Give a smaller factor, such as 1.3 for 30% more jobs.");
  }
  return profile;
}

/** Says what the demand did to the jobs. The counts of generated jobs are expected values. */
export function demandNotices(
  stated: Resolved<Stated> | undefined,
  [before, after]: readonly [Demand, Demand],
  isGenerated: boolean,
): string[] {
  const rules = rulesOf(stated).filter(({ factor }) => factor !== 1);
  if (rules.length === 0) return [];
  const { firstRelease, lastRelease } = before;
  const missing = rules.filter(
    ({ from = -Infinity, to = Infinity }) => to <= firstRelease || from > lastRelease,
  );
  const how = [
    rules.some(({ factor }) => factor > 1) &&
      (isGenerated ? "The rate is raised" : "Jobs chosen at random are copied to other times"),
    rules.some(({ factor }) => factor < 1) && "Jobs chosen at random are dropped",
  ].filter((words) => words !== false);
  const made = `${isGenerated ? "about " : ""}${formatCount(after.jobs, "job")}`;
  return [
    ...missing.map(
      ({ factor }) =>
        `No job arrives in the window of demand ${formatNumber(factor)}, so it changes nothing. A time such as +10min counts from the first job.`,
    ),
    ...(missing.length < rules.length
      ? [`The demand makes ${made} of the input's ${formatCount(before.jobs)}. ${how.join(". ")}.`]
      : []),
  ];
}
