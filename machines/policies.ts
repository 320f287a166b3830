import type { LogVersion, Since } from "./log-version.ts";

/** Which dispatcher runs a policy. */
export type Family = "phases" | "baseline" | "batch" | "service";

/** Every key that a policy may take, with the first log version that can hold it, or each of its values. */
export const POLICY_KEYS = {
  epsilon: 1,
  budget: 1,
  alpha: 1,
  beta: 1,
  growth: 1,
  tolerance: 1,
  patience: 1,
  quantum: 1,
  serve: { "follow-plan": 1, densest: 1, fifo: 1, lifo: 3, heaviest: 3, codel: 3 },
  cap: 1,
  timeout: 1,
  standIns: 2,
  order: { arrival: 2, shortest: 2, "fair-share": 3 },
  backfill: { queue: 2, shortest: 2 },
  times: { requested: 2, exact: 2 },
  shed: { priced: 2, largest: 2 },
  workBudget: 2,
  halfLife: 3,
  period: 3,
  maxWait: 3,
  target: 3,
  interval: 3,
  parameters: 3,
} as const satisfies Record<string, Since>;

export type PolicyKey = keyof typeof POLICY_KEYS;

export type ServeRule = keyof typeof POLICY_KEYS.serve;

/** The words that a key takes, such as the orders of a queue. */
export function valuesOf<Value extends string>(row: Readonly<Record<Value, LogVersion>>): readonly Value[] {
  return Object.keys(row) as Value[];
}

export interface PolicyDeclaration {
  readonly family: Family;
  /** Completes a sentence that begins with the policy's name. */
  readonly does: string;
  /** The scenario keys that it takes, in the order that a log lists them. */
  readonly keys: readonly PolicyKey[];
  /** The values of `serve` that it takes. The first is the default. */
  readonly serves?: readonly ServeRule[];
  /** It needs no job's size, so it can run on servers with slots. It then takes any of `SERVER_SERVES`. */
  readonly runsOnServers?: true;
  /** Its code is the user's, so it is in no menu and a file alone cannot run it. */
  readonly isOwn?: true;
  /** It can run under site rules, and count GPUs. */
  readonly honoursSite?: true;
}

const PHASE_KEYS = ["epsilon", "budget", "alpha", "beta", "growth", "tolerance", "quantum"] as const;
const LIMIT_KEYS = ["cap", "timeout", "shed"] as const;

/** Any of these keys makes the machines servers. */
export const SERVER_KEYS = ["maxWait", "target", "interval"] as const;

/** The orders in which a server's slots may take jobs. The first is the default. */
export const SERVER_SERVES = ["fifo", "lifo", "heaviest", "codel"] as const;

const baseline = { family: "baseline", keys: ["serve", ...LIMIT_KEYS], serves: ["fifo", "densest"] } as const;
const unsized = { ...baseline, keys: [...baseline.keys, ...SERVER_KEYS], runsOnServers: true } as const;
const batch = {
  family: "batch",
  keys: ["order", "times", ...LIMIT_KEYS, "halfLife", "period"],
  honoursSite: true,
} as const;

/** Every policy. Names, menus, help, the scenario's schema and the log's header all derive from this. */
export const POLICIES = {
  a: { family: "phases", keys: PHASE_KEYS, does: "keeps queues short by rejecting, in phases" },
  b: {
    family: "phases",
    keys: [...PHASE_KEYS, "patience", "serve", "standIns"],
    serves: ["follow-plan", "densest"],
    does: "uses policy a as a plan, and bounds every flow time",
  },
  random: { ...unsized, does: "sends each job to a machine at random" },
  "round-robin": { ...unsized, does: "sends jobs to the machines in turn" },
  "shortest-queue": { ...unsized, does: "sends each job to the machine with the fewest jobs" },
  "power-of-two": { ...unsized, does: "sends each job to the better of two machines drawn at random" },
  "least-work": { ...baseline, does: "sends each job to the machine with the least unfinished work" },
  greedy: { ...baseline, serves: ["densest"], does: "sends each job where the weighted flow grows least" },
  "shed-largest": {
    ...baseline,
    keys: ["epsilon", "budget", ...baseline.keys],
    serves: ["densest"],
    does: "is greedy, and rejects the jobs with the most size per weight, within a budget",
  },
  "shared-queue": {
    family: "service",
    keys: ["serve", "cap", "timeout", ...SERVER_KEYS],
    runsOnServers: true,
    does: "keeps one queue for all the slots of all the servers",
  },
  fcfs: { ...batch, does: "starts jobs strictly in the order of the queue" },
  easy: {
    ...batch,
    keys: ["backfill", ...batch.keys],
    does: "lets a job start out of turn if that does not delay the head of the queue",
  },
  conservative: {
    family: "batch",
    keys: ["times", ...LIMIT_KEYS],
    does: "books every job on arrival, and lets one start out of turn if that delays no booking",
  },
  recorded: {
    family: "batch",
    keys: LIMIT_KEYS,
    does: "starts each job when the trace says that it started",
  },
  custom: {
    ...unsized,
    keys: [...unsized.keys, "parameters"],
    isOwn: true,
    does: "sends each job to the machine that your code picks",
  },
  "custom-batch": {
    ...batch,
    keys: [...batch.keys, "parameters"],
    isOwn: true,
    does: "starts the jobs that your code picks",
  },
} as const satisfies Record<string, PolicyDeclaration>;

export type PolicyName = keyof typeof POLICIES;

type NamesWith<Traits> = {
  [Name in PolicyName]: (typeof POLICIES)[Name] extends Traits ? Name : never;
}[PolicyName];

export type NameIn<Of extends Family> = NamesWith<{ family: Of }>;
export type ServiceName = NamesWith<{ runsOnServers: true }>;
export type OwnName = NamesWith<{ isOwn: true }>;
export type BuiltInName = Exclude<PolicyName, OwnName>;

export const ALL_POLICIES = Object.keys(POLICIES) as readonly PolicyName[];

export const isOwn = (name: string): name is OwnName => declarationOf(name)?.isOwn === true;

export const BUILT_IN_POLICIES = ALL_POLICIES.filter((name): name is BuiltInName => !isOwn(name));

export const runsOnServers = (name: string): name is ServiceName =>
  declarationOf(name)?.runsOnServers === true;

export const SERVICE_POLICIES = BUILT_IN_POLICIES.filter((name) => runsOnServers(name));

export const BASELINES = BUILT_IN_POLICIES.filter((name) => isIn("baseline", name));

export function declarationOf(name: string): PolicyDeclaration | undefined {
  return Object.hasOwn(POLICIES, name) ? POLICIES[name as PolicyName] : undefined;
}

export function isIn<Of extends Family>(family: Of, name: string): name is NameIn<Of> {
  return declarationOf(name)?.family === family;
}

export function namesIn<Of extends Family>(family: Of): NameIn<Of>[] {
  return ALL_POLICIES.filter((name) => isIn(family, name));
}
