import { CLIENTS_SINCE } from "../../machines/clients/settings.ts";
import type { LogVersion, Since, SinceByKey } from "../../machines/log-version.ts";
import { POLICY_KEYS } from "../../machines/policies.ts";
import type { MachineGroup, Outage, PolicySettings, Setup } from "../../machines/setup.ts";

/** The first log version that can hold each key and value of a setup. A run takes the greatest of those that it uses. */
const SETUP_SINCE: SinceByKey<Omit<Setup, "id" | "version">> = {
  machines: 1,
  groups: { name: 1, count: 1, speed: 1 } satisfies SinceByKey<MachineGroup>,
  slots: 3,
  outages: { machines: 1, from: 1, to: 1, mttf: 1, mttr: 1 } satisfies SinceByKey<Outage>,
  resolution: 1,
  origin: 1,
  unit: { ns: 1, us: 1, ms: 1, s: 1, min: 1, h: 1, d: 1 },
  norm: 1,
  seed: 1,
  policy: {
    name: {
      a: 1,
      b: 1,
      random: 1,
      "round-robin": 1,
      "shortest-queue": 1,
      "power-of-two": 1,
      "least-work": 1,
      greedy: 1,
      "shed-largest": 1,
      "shared-queue": 3,
      fcfs: 2,
      easy: 2,
      conservative: 2,
      recorded: 2,
      custom: 1,
      "custom-batch": 2,
    },
    title: 1,
    model: { service: 3 },
    ...POLICY_KEYS,
  } satisfies SinceByKey<PolicySettings>,
  chosen: 1,
  clients: CLIENTS_SINCE,
  workload: {
    fingerprint: 1,
    skipped: 1,
    details: 2,
    siteDetails: 3,
    omitted: 3,
  } satisfies SinceByKey<Setup["workload"]>,
  added: 2,
  batchCluster: 2,
  gpus: 3,
  site: 3,
};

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
