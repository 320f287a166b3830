import { isBatch, type Setup } from "../../machines/setup.ts";

/** The oldest format that can hold a run, as its setup states it. Older releases can then read what they could have written. */
export function versionFor({ policy, workload }: Pick<Setup, "policy" | "workload">): Pick<Setup, "version"> {
  const isNew = workload.details !== undefined || isBatch(policy) || "shed" in policy || "standIns" in policy;
  return isNew ? { version: 2 } : {};
}
