import { BUILT_IN_POLICIES } from "../../machines/policies.ts";
import { type Settings, withLimitKeys, withPolicyKeys } from "./settings.ts";

/** A sweep's axes follow this order, and its stored results depend on it. */
const FLAGS = {
  policy: {
    key: "policy",
    argument: "<name>",
    help: `${BUILT_IN_POLICIES.join(", ")}, or a module of your own; keys may follow, as in b:serve=densest`,
  },
  epsilon: {
    key: "policy.epsilon",
    argument: "<share>",
    help: "ε, the dial for how much is rejected (default 0.1)",
  },
  budget: {
    key: "policy.budget",
    argument: "<share>",
    help: "a cap on the rejected share of weight, in place of ε",
  },
  workBudget: {
    key: "policy.workBudget",
    argument: "<share>",
    help: "a cap on the rejected share of work, for a policy with shed=priced or shed=largest",
  },
  machines: { key: "machines", argument: "<count>", help: "the number of machines" },
  load: {
    key: "load",
    argument: "<share>",
    help: "an offered load, such as 0.9, that sets the machine count (for generated jobs, the rate); to try growth, use --demand",
  },
  demand: {
    key: "demand",
    argument: "<factor>",
    help: "multiplies the jobs: 1.3 is 30% more, and 3:from=+10min:to=+15min is a spike",
  },
  norm: { key: "norm", argument: "<p>", help: "the p of the ℓp norm of flow times (default 1)" },
  resolution: {
    key: "resolution",
    argument: "<length>",
    help: "the length of a tick, such as 1ms (default 0.000001 time units)",
  },
  seed: { key: "seed", argument: "<number>", help: "the seed of everything random (default 1)" },
  slots: { key: "slots", argument: "<count>", help: "makes each machine a server with this many workers" },
  gpus: { key: "gpus", argument: "<count>", help: "the number of GPUs that batch jobs share" },
  limit: {
    key: "limit",
    argument: "<rule>",
    help: "the most that may run at once, as in user:jobs=3 (each user) or queue=long:processors=64; may be repeated",
  },
  clients: {
    key: "clients",
    argument: "<keys>",
    help: "clients that time out and retry, as in timeout=1s:retries=3:backoff=100ms:throttle.tokens=10; or none",
  },
} as const satisfies Record<string, Omit<ScenarioFlag, "name" | "flag">>;

/** A flag that sets one scenario key, as it is typed: in a command, as a sweep's list, or in a field of the page. */
export interface ScenarioFlag {
  /** Its name among the parsed flags, such as `workBudget` for `--work-budget`. */
  readonly name: string;
  readonly flag: string;
  readonly key: string;
  /** What the value looks like, as in `<count>`. */
  readonly argument: string;
  readonly help: string;
}

/** Every flag but `--policy`, `--limit` and `--clients` takes a number, and `--demand` takes either. */
export type FlagValues = {
  readonly [Name in keyof typeof FLAGS]?: Name extends "policy" | "limit" | "clients"
    ? string
    : Name extends "demand"
      ? string | number
      : number;
};

export const SCENARIO_FLAGS: readonly ScenarioFlag[] = Object.entries(FLAGS).map(([name, flag]) => ({
  name,
  flag: `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`,
  ...flag,
}));

/** The settings that flags make, by scenario key. Flags that are not given make none. */
export function flagSettings(valueFor: (flag: ScenarioFlag) => unknown): Settings {
  const given = SCENARIO_FLAGS.map((flag) => [flag.key, valueFor(flag)]);
  return withLimitKeys(withPolicyKeys(Object.fromEntries(given.filter(([, value]) => value !== undefined))));
}
