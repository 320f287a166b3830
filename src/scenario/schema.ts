import * as z from "zod";
import type { EveryDetail } from "../../machines/job-details.ts";
import { TIME_UNITS } from "../../machines/setup.ts";
import { holdsOnceResolved, length, lengthWithin, moment, type Resolved } from "../base/lengths.ts";
import { LIMITS } from "../base/limits.ts";
import {
  issueMessage,
  machineCount,
  machineNames,
  oneOf,
  positive,
  section,
  weight,
} from "../base/schemas.ts";
import { generateSchema } from "../workload/generate/schema.ts";
import { traceOptionsShape } from "../workload/traces/options.ts";
import { clientsSchema } from "./clients.ts";
import { demandSchema } from "./demand.ts";
import { policySchema } from "./policy.ts";
import { siteSchema } from "./site-schema.ts";

const group = section({
  name: z.string().min(1),
  count: machineCount,
  speed: z.number().min(1e-6).max(1e6).default(1).describe("Work done per unit of time"),
});

const groups = z
  .array(group)
  .min(1)
  .refine(
    (list) => new Set(list.map(({ name }) => name)).size === list.length,
    issueMessage("names a group twice.", "Give each group a name of its own."),
  )
  .refine(
    (list) => list.reduce((sum, { count }) => sum + count, 0) <= LIMITS.machines,
    issueMessage(`has more than ${LIMITS.machines} machines.`, "Use fewer."),
  );

const outage = section({
  machines: machineNames.optional().describe("Default all"),
  from: moment.optional(),
  to: moment.optional(),
  mttf: length.optional().describe("The mean time from a repair to the next failure"),
  mttr: length.optional().describe("The mean time from a failure to its repair"),
})
  .refine(
    ({ machines, ...times }) => ["from,to", "mttf,mttr"].includes(Object.keys(times).sort().join()),
    issueMessage(
      "needs from and to, or else mttf and mttr.",
      "List one stretch of downtime, or give both means.",
    ),
  )
  .refine(
    ({ from, to }) => holdsOnceResolved(from, to, (start, end) => start < end),
    issueMessage("does not end after it starts.", "Make to greater than from."),
  );

/** Other moments count from the first job, so a job's own are plain readings of the clock. */
const sinceZero = lengthWithin(z.number());

const label = z.union([z.string().min(1), z.number()]);

const details = {
  processors: machineCount.optional().describe("How many it holds at once under a batch policy. Default 1"),
  requested: length.optional().describe("The time that its user asked for. Default its size"),
  user: label.optional(),
  recordedStart: sinceZero.optional().describe("When it really started, for the policy recorded"),
  gpus: z.int().min(0).max(LIMITS.machines).optional().describe("How many it holds, if the cluster has gpus"),
  queue: label.optional().describe("A label, which the site's limits may name"),
  eligible: sinceZero.optional().describe("When it may first start. Default its release"),
} satisfies EveryDetail;

export const jobSchema = section({
  id: z.union([z.string(), z.number()]).optional().describe("Default its place in the list, from 1"),
  release: sinceZero,
  size: length,
  weight: weight.default(1),
  machines: machineNames.optional(),
  ...details,
}).refine(
  ({ release, recordedStart }) => holdsOnceResolved(release, recordedStart, (a, b) => a <= b),
  issueMessage("has a recordedStart before its release.", "Correct one of them, or leave recordedStart out."),
);

const traceKeys = section({ path: z.string().describe("From the scenario's folder"), ...traceOptionsShape });
const trace = z.union([z.string().transform((path): z.output<typeof traceKeys> => ({ path })), traceKeys]);

export const scenarioSchema = section({
  $schema: z.string().optional(),
  machines: machineCount.optional(),
  groups: groups.optional().describe("Named groups of machines, in place of a count"),
  slots: machineCount.optional().describe("Makes each machine a server that runs this many jobs at once"),
  load: positive
    .optional()
    .describe(
      "The offered load to aim for. It scales the rates of generated jobs, and else the machine count",
    ),
  demand: demandSchema
    .optional()
    .describe("A factor on the number of jobs, a window with a factor, or a list of those"),
  outages: z.array(outage).default([]),
  gpus: z.int().min(0).max(LIMITS.machines).optional().describe("The GPUs that batch jobs share"),
  widest: section({
    processors: z.array(z.int().min(1)).optional().describe("One count for each partition"),
    gpus: z.int().min(0).optional(),
  })
    .optional()
    .describe("Batch jobs that need more are skipped as too-wide, however large the cluster is"),
  site: siteSchema
    .optional()
    .describe("Limits, changes of capacity, maintenance and holds, for fcfs and easy"),
  unit: z.enum(TIME_UNITS).optional().describe("The unit of every time that is a bare number"),
  resolution: lengthWithin(z.number().min(1e-12).max(1e15))
    .default(1e-6)
    .describe("The length of a tick, in time units"),
  norm: z.number().min(1).max(64).default(1).describe("The p of the ℓp norm of flow times"),
  seed: z.int().default(1),
  policy: policySchema.default({ name: "a" }),
  clients: clientsSchema.optional().describe("Makes each job a request, whose client may time out and retry"),
  workload: section({
    jobs: z.array(jobSchema).optional(),
    trace: trace.optional(),
    generate: generateSchema.optional(),
  }).check(oneOf("jobs", "trace", "generate")),
})
  .refine(
    ({ machines, groups }) => machines === undefined || groups === undefined,
    issueMessage("has both machines and groups.", "Remove machines: the groups' counts add up to it."),
  )
  .refine(
    ({ machines, load, workload }) => machines === undefined || load === undefined || workload.generate,
    issueMessage(
      "has both machines and load.",
      "With listed jobs or a trace, load picks the count: keep one.",
    ),
  );

/** A scenario as a user writes it. */
export type Scenario = z.input<typeof scenarioSchema>;

/** A scenario that has been checked, with its defaults filled in. */
export type ValidScenario = z.output<typeof scenarioSchema>;

/** A valid scenario in which every time is a number in the run's unit. */
export type ResolvedScenario = Resolved<ValidScenario>;
