import { formatMachines } from "../../../machines/machine-set.ts";
import type { OwnSettings, Setup } from "../../../machines/setup.ts";
import type { Site } from "../../../machines/site.ts";
import { Fingerprint } from "../../base/fingerprint.ts";

type Value = string | number | undefined;

export interface SettingDifference {
  /** As a scenario spells it, such as `policy.epsilon`. */
  readonly key: string;
  /** In the first run and the second; null where a run has no such setting. */
  readonly values: readonly [string | number | null, string | number | null];
}

/** Any other key of a setup must be compared. The jobs are left out, since their arrivals are compared one by one. */
type NotCompared = "id" | "origin" | "chosen" | "workload" | "added" | "batchCluster" | "version";

/** Rules beyond this many are told apart by a fingerprint, since a fitted site has thousands. */
const MOST_RULES_SHOWN = 6;

function describeSite({ holds, ...lists }: Site): string {
  const rules = Object.entries(lists).flatMap(([key, list]) =>
    list.map((rule) =>
      [key, ...Object.entries(rule).flatMap((pair) => (pair[1] === undefined ? [] : pair))].join(" "),
    ),
  );
  const all = [...rules, ...holds.map((hold) => `hold ${hold}`)];
  if (all.length <= MOST_RULES_SHOWN) return all.join("; ") || "no rules";
  return `${all.length} rules (${new Fingerprint().text(all.join()).hex.slice(0, 8)})`;
}

function keysUnder(section: string, settings: object = {}): [string, Value][] {
  return Object.entries(settings).map(([key, value]) => [
    `${section}.${key}`,
    typeof value === "boolean" ? String(value) : value,
  ]);
}

function settingsOf({
  policy,
  clients,
  machines,
  groups,
  slots,
  outages,
  unit,
  resolution,
  norm,
  seed,
  gpus,
  site,
}: Setup): Map<string, Value> {
  const downtimes = outages.map((outage) => {
    const when =
      "from" in outage ? `from ${outage.from} to ${outage.to}` : `mttf ${outage.mttf}, mttr ${outage.mttr}`;
    return `machines ${formatMachines(outage.machines)} ${when}`;
  });
  const shapes = groups.map(({ name, count, speed }) => `${count} ${name} at speed ${speed}`);
  const others: Record<Exclude<keyof Setup, "policy" | "clients" | NotCompared>, Value> = {
    machines,
    groups: shapes.join("; ") || undefined,
    slots,
    outages: downtimes.join("; ") || undefined,
    unit,
    resolution,
    norm,
    seed,
    gpus,
    site: site && describeSite(site),
  };
  const { parameters, ...builtIn } = policy as OwnSettings;
  const { throttle, ...retrying } = clients ?? {};
  return new Map<string, Value>([
    ...keysUnder("policy", builtIn),
    ...keysUnder("policy.parameters", parameters),
    ...Object.entries(others),
    ...keysUnder("clients", retrying),
    ...keysUnder("clients.throttle", throttle),
  ]);
}

export function differingSettings(first: Setup, second: Setup): SettingDifference[] {
  const [left, right] = [settingsOf(first), settingsOf(second)];
  const keys = [...new Set([...left.keys(), ...right.keys()])];
  return [
    ...keys.filter((key) => key.startsWith("policy.")),
    ...keys.filter((key) => !key.startsWith("policy.")),
  ]
    .filter((key) => left.get(key) !== right.get(key))
    .map((key) => ({ key, values: [left.get(key) ?? null, right.get(key) ?? null] }));
}
