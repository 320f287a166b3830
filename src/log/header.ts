import * as z from "zod";
import { CANCELS, type ClientSettings } from "../../machines/clients/settings.ts";
import type { RunStarted } from "../../machines/events.ts";
import { LOG_VERSIONS } from "../../machines/log-version.ts";
import { highestMachine } from "../../machines/machine-set.ts";
import { traitsOf } from "../../machines/models.ts";
import { ALL_POLICIES, namesIn, POLICIES, runsOnServers, SERVER_SERVES } from "../../machines/policies.ts";
import {
  type AlgorithmA,
  type AlgorithmB,
  BACKFILL_ORDERS,
  type BaselinePolicy,
  type BatchPolicy,
  type ClusterShape,
  isFairShare,
  KNOWN_TIMES,
  placesOf,
  QUEUE_ORDERS,
  type ServicePolicy,
  type Setup,
  SHEDDERS,
  statedCluster,
  TIME_UNITS,
} from "../../machines/setup.ts";
import type { Site, SiteLimit } from "../../machines/site.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { printable } from "../base/printable.ts";
import { machineCount, positive, powerBase } from "../base/schemas.ts";
import { parseLine } from "./codec/decoder.ts";
import { DamagedLog } from "./damage.ts";
import { isMachineSet } from "./event-fields.ts";
import { LATEST_VERSION, LOG_FORMAT } from "./format.ts";

const machines = z.custom<Setup["outages"][number]["machines"]>((value) => isMachineSet(value, Infinity));

const cluster = {
  machines: machineCount,
  groups: z.array(z.object({ name: z.string(), count: machineCount, speed: positive })),
  slots: machineCount.optional(),
};

const addsUp = ({ machines, groups }: ClusterShape): boolean =>
  !groups.length || groups.reduce((sum, { count }) => sum + count, 0) === machines;

const constants = {
  epsilon: z.number().min(1e-12).lt(1),
  budget: positive.optional(),
  alpha: positive,
  beta: powerBase,
  growth: powerBase,
  tolerance: positive,
  quantum: positive.optional(),
};

const admission = {
  budget: positive.optional(),
  cap: positive.optional(),
  timeout: positive.optional(),
  shed: z.enum(SHEDDERS).optional(),
  workBudget: positive.optional(),
  parameters: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])).optional(),
};

/** A key that the schema lacked would be dropped in silence, and the header would then fail its seal. */
type EveryKey<Of> = Record<keyof Of, z.ZodType>;

const servicePolicy = z
  .object({
    name: z.enum(ALL_POLICIES.filter(runsOnServers)),
    title: z.string().optional(),
    model: z.literal("service"),
    serve: z.enum(SERVER_SERVES),
    target: positive.optional(),
    interval: positive.optional(),
    maxWait: positive.optional(),
    ...admission,
  } satisfies EveryKey<ServicePolicy>)
  .refine(({ serve, target, interval }) => serve !== "codel" || (target && interval));

const count = z.int().min(0);
const window = { from: z.number().optional(), to: z.number().optional() };
const [name, most] = [z.string().optional(), count.optional()];

const site = z.object({
  limits: z.array(
    z.object({
      user: name,
      queue: name,
      jobs: most,
      processors: most,
      gpus: most,
      ...window,
    } satisfies EveryKey<SiteLimit>),
  ),
  capacity: z.array(z.object({ ...window, processors: count })),
  maintenance: z.array(z.object(window)),
  holds: z.array(z.number().min(0)),
} satisfies EveryKey<Site>);

const clients = z.object({
  timeout: positive.optional(),
  retries: z.int().min(0).max(LIMITS.retries),
  backoff: z.number().min(0),
  maxBackoff: z.number().min(0).optional(),
  jitter: z.number().min(0).max(1),
  cancels: z.enum(CANCELS),
  throttle: z.object({ tokens: positive, ratio: positive }).optional(),
} satisfies EveryKey<ClientSettings>);

// The keys stand in the order that a run gives them, since the header is sealed as text.
const setupSchema: z.ZodType<Setup> = z
  .object({
    id: z.string().regex(/^\w+$/),
    ...cluster,
    outages: z.array(
      z.union([
        z.object({ machines, from: z.number(), to: z.number() }),
        z.object({ machines, mttf: positive, mttr: positive }),
      ]),
    ),
    resolution: z.number().min(1e-12).max(1e15),
    origin: z.number(),
    unit: z.enum(TIME_UNITS).optional(),
    norm: z.number().min(1).max(64),
    seed: z.int(),
    policy: z.union([
      servicePolicy,
      z.discriminatedUnion("name", [
        z.object({ name: z.literal("a"), ...constants } satisfies EveryKey<AlgorithmA>),
        z.object({
          name: z.literal("b"),
          ...constants,
          patience: positive,
          serve: z.enum(POLICIES.b.serves),
          standIns: z.literal(true).optional(),
        } satisfies EveryKey<AlgorithmB>),
        z.object({
          name: z.enum(namesIn("baseline")),
          title: z.string().optional(),
          serve: z.enum(POLICIES.custom.serves),
          ...admission,
        } satisfies EveryKey<BaselinePolicy>),
        z.object({
          name: z.enum(namesIn("batch")),
          title: z.string().optional(),
          order: z.enum(QUEUE_ORDERS),
          backfill: z.enum(BACKFILL_ORDERS).optional(),
          times: z.enum(KNOWN_TIMES),
          ...admission,
          halfLife: positive.optional(),
          period: positive.optional(),
        } satisfies EveryKey<BatchPolicy>),
      ]),
    ]),
    chosen: z.array(z.string()),
    clients: clients.optional(),
    workload: z.object({
      fingerprint: z.string(),
      skipped: z.record(z.string(), z.int().min(0)),
      details: z.string().optional(),
      siteDetails: z.string().optional(),
      omitted: z.array(z.int().min(0)).optional(),
    }),
    added: z.array(z.int().min(0)).optional(),
    batchCluster: z.object(cluster).refine(addsUp).optional(),
    gpus: count.optional(),
    site: site.optional(),
    version: z.literal(LOG_VERSIONS.filter((version) => version !== 1)).optional(),
  } satisfies EveryKey<Setup>)
  .refine(addsUp)
  .refine((setup) => traitsOf(setup.policy).hasSlots === (setup.slots !== undefined))
  .refine((setup) => setup.slots === undefined || placesOf(setup) <= LIMITS.machines)
  .refine(({ machines, outages }) => outages.every((outage) => highestMachine(outage.machines) < machines))
  .refine(
    ({ policy, outages }) =>
      (traitsOf(policy).hasOutages && policy.name !== "shared-queue") || outages.length === 0,
  )
  .refine(({ policy }) => !isFairShare(policy) || (policy.halfLife && policy.period))
  .refine(({ machines, site }) => (site?.capacity ?? []).every(({ processors }) => processors <= machines))
  .refine((setup) => {
    const { machines, groups } = statedCluster(setup);
    return machines > 0 && groups.every(({ count }) => count > 0);
  });

/** Reads a log's first line, and refuses what is not a log of a version that this release knows. */
export function decodeHeader(line: string, file: string): RunStarted {
  const place = { file, line: 1 };
  const { format, version, setup } = parseLine(line) ?? {};
  if (format !== LOG_FORMAT) {
    const looksOurs = line.includes(LOG_FORMAT) || /"seq":\d+,"time":|"checksum":"sha256:/.test(line);
    if (looksOurs) throw new DamagedLog("The log's header is missing or damaged.", place);
    throw new InputError(
      "This is not a Flowshed log.",
      "Make one with flowshed run <input> --log run.jsonl.",
      place,
    );
  }
  if (typeof version === "number" && version > LATEST_VERSION) {
    const problem = `This log has format version ${version}, and this release reads up to version ${LATEST_VERSION}.`;
    throw new InputError(problem, "Upgrade Flowshed.", place);
  }
  const checked = setupSchema.safeParse(setup);
  if (!checked.success || version !== (checked.data.version ?? 1)) {
    const field = checked.error?.issues[0]?.path.join(".") ?? "version";
    throw new DamagedLog(`The log's header is damaged${field ? ` at ${printable(field)}` : ""}.`, place);
  }
  return { seq: 0, time: 0, type: "run.started", setup: checked.data };
}
