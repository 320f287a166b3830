import { type Model, modelOf, type PolicyOf } from "../../../machines/models.ts";
import type { PolicySettings } from "../../../machines/setup.ts";
import { BATCH_RULES } from "./batch-rules.ts";
import type { ModelRules } from "./model-rules.ts";
import { ONE_JOB_RULES } from "./one-job-rules.ts";
import { SERVICE_RULES } from "./service-rules.ts";

const RULES: { readonly [Of in Model]: ModelRules<PolicyOf<Of>> } = {
  "one-job": ONE_JOB_RULES,
  batch: BATCH_RULES,
  service: SERVICE_RULES,
};

export function rulesFor(policy: PolicySettings): ModelRules {
  return RULES[modelOf(policy)];
}
