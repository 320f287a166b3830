import type { PhaseEnding, RejectionReason } from "../../machines/events.ts";
import { POLICIES } from "../../machines/policies.ts";
import { isBatch, type PolicySettings } from "../../machines/setup.ts";
import { formatNumber } from "../base/format.ts";
import { printable } from "../base/printable.ts";

/** For someone who has not read the paper. */
export const REASON_IN_WORDS: Readonly<Record<RejectionReason, string>> = {
  "too-big": "too large for the current estimate",
  "queues-full": "every eligible queue of its class was full",
  "carried-over": "still queued a whole phase after the estimate fell",
  shelved: "still unfinished when its shelf was cleared",
  trimmed: "cut from a queue so that the estimate could fall",
  expired: "waited longer than the policy's patience",
  largest: "among the largest seen, and the budget allowed it",
  "queue-cap": "its machine's queue was at the cap",
  "timed-out": "waited longer than the timeout",
  policy: "the custom policy said so",
  priced: "it would have held up others by more than its price",
  "stand-in": "stood in for a finished job that the plan rejected",
};

export const ENDING_IN_WORDS: Readonly<Record<PhaseEnding, string>> = {
  "early-big-job": "a big job came early, so the estimate rose to fit it",
  "too-many-rejections": "too much was being rejected, so the estimate rose",
  "trim-too-costly": "lowering the estimate would have cost too many jobs, so it stayed",
  "estimate-lowered": "the queues fitted a lower estimate, so it fell",
};

/** A policy's name, with the few settings that tell it from others of that name. */
export function describePolicy(policy: PolicySettings): string {
  const details = [];
  if (policy.budget !== undefined) details.push(`budget ${formatNumber(policy.budget)}`);
  if ("epsilon" in policy) {
    details.push(`ε ${formatNumber(policy.epsilon)}`);
    if (policy.name === "b" && policy.serve === "densest") details.push("densest first");
  } else {
    if (!isBatch(policy) && policy.serve !== POLICIES[policy.name].serves[0]) details.push("densest first");
    if (policy.cap !== undefined) details.push(`cap ${policy.cap}`);
    if (policy.timeout !== undefined) details.push(`timeout ${formatNumber(policy.timeout)}`);
  }
  const name = printable(("title" in policy && policy.title) || policy.name);
  return details.length > 0 ? `${name} (${details.join(", ")})` : name;
}
