import type { LogVersion, Since } from "../../machines/log-version.ts";
import { SETUP_SINCE, type Setup } from "../../machines/setup.ts";

/** The oldest format that can hold a run, so that older releases can read whatever they could have written. */
export function versionFor(setup: Omit<Setup, "id">): Pick<Setup, "version"> {
  const version = versionOf(setup, SETUP_SINCE);
  return version === 1 ? {} : { version };
}

/** The greatest version among the keys and values that `value` uses. */
function versionOf(value: unknown, since: Since): LogVersion {
  if (value === undefined) return 1;
  if (typeof since === "number") return since;
  if (typeof value === "string") return versionOf(value, since[value]!);
  const versions = Array.isArray(value)
    ? value.map((item) => versionOf(item, since))
    : Object.entries(value as object).map(([key, inner]) => versionOf(inner, since[key]!));
  return versions.reduce((newest, version) => Math.max(newest, version) as LogVersion, 1);
}
