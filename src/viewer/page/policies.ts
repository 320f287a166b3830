import { BUILT_IN_POLICIES, POLICIES as DECLARED, isOwn } from "../../../machines/policies.ts";
import type { PolicySettings } from "../../../machines/setup.ts";

const DENSEST_B = "b:serve=densest";

/** The page's menu of policies, each as `--policy` takes it, with what it does. */
export const POLICIES: Readonly<Record<string, string>> = Object.fromEntries(
  BUILT_IN_POLICIES.flatMap((name) => [
    [name, DECLARED[name].does],
    ...(name === "b"
      ? [[DENSEST_B, "dispatches and rejects as b, and serves the least work per weight first"]]
      : []),
  ]),
);

export function menuEntryOf(policy: PolicySettings): string {
  if (isOwn(policy.name)) return "custom";
  return policy.name === "b" && policy.serve === "densest" ? DENSEST_B : policy.name;
}
