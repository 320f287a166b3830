import {
  BUILT_IN_POLICIES,
  type BuiltInName,
  POLICIES as DECLARED,
  type Family,
  isOwn,
} from "../../../machines/policies.ts";
import type { PolicySettings, SHEDDERS } from "../../../machines/setup.ts";
import { policySettings } from "../../scenario/settings.ts";

/** Settings that are worth an entry of their own, with what they change. Their keys are among MENU_KEYS. */
const VARIANTS: Partial<Record<BuiltInName, Record<string, string>>> = {
  b: {
    "standIns=true": "is b, and rejects a real job in place of each finished one that its plan rejects",
    "serve=densest": "dispatches and rejects as b, and serves the least work per weight first",
  },
  easy: {
    "backfill=shortest": "is easy, and tries the shortest requests first when it backfills",
    "order=shortest": "is easy, with the queue in order of requested time",
    "times=exact": "is easy, and knows how long each job will really run",
  },
};

export interface MenuEntry {
  /** As `--policy` takes it. */
  readonly spec: string;
  readonly family: Family;
  /** Completes a sentence that begins with its name. */
  readonly does: string;
}

export const MENU: readonly MenuEntry[] = BUILT_IN_POLICIES.flatMap((name) => {
  const { family, does } = DECLARED[name];
  const variants = Object.entries(VARIANTS[name] ?? {});
  return [
    { spec: name, family, does },
    ...variants.map(([key, does]) => ({ spec: `${name}:${key}`, family, does })),
  ];
});

export const SHEDDER_DOES: Readonly<Record<(typeof SHEDDERS)[number], string>> = {
  priced: "rejects the jobs that would hold up others the most, within a budget",
  largest: "rejects the largest jobs, within a budget",
};

export const ORDER_DOES: Readonly<Record<string, string>> = {
  lifo: "serves the newest job first",
  codel: "drops jobs that have waited long, while a server's queue does not drain",
};

export const FAMILY_TITLES: Readonly<Record<Family, string>> = {
  phases: "The paper's policies",
  baseline: "Baselines",
  batch: "Batch schedulers",
  service: "Servers with slots",
};

/** The entry nearest to a policy. A user's own has none. */
export function menuEntryOf(policy: PolicySettings): MenuEntry | undefined {
  if (isOwn(policy.name)) return undefined;
  const fits = ({ spec }: MenuEntry): boolean =>
    Object.entries(policySettings(spec)).every(
      ([key, value]) => policy[key.slice("policy.".length) as keyof PolicySettings] === value,
    );
  const [plain, variant] = MENU.filter(fits);
  return variant ?? plain;
}
