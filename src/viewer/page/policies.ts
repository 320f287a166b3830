import type { PolicySettings } from "../../../machines/setup.ts";
import type { POLICY_NAMES } from "../../scenario/policy.ts";

const DENSEST_B = "b:serve=densest";

/** The page's menu of policies, each as `--policy` takes it, with what it does. */
export const POLICIES: Readonly<Record<(typeof POLICY_NAMES)[number] | typeof DENSEST_B, string>> = {
  a: "keeps queues short by rejecting, in phases",
  b: "uses policy a as a plan, and bounds every flow time",
  [DENSEST_B]: "dispatches and rejects as b, and serves the least work per weight first",
  random: "sends each job to a machine at random",
  "round-robin": "sends jobs to the machines in turn",
  "shortest-queue": "sends each job to the machine with the fewest jobs",
  "power-of-two": "sends each job to the better of two machines drawn at random",
  "least-work": "sends each job to the machine with the least unfinished work",
  greedy: "sends each job where the weighted flow grows least",
  "shed-largest": "is greedy, and rejects the jobs with the most size per weight, within a budget",
};

export function menuEntryOf(policy: PolicySettings): keyof typeof POLICIES | "custom" {
  return policy.name === "b" && policy.serve === "densest" ? DENSEST_B : policy.name;
}
