import * as z from "zod";
import type { GroupKind } from "../../../machines/site.ts";
import {
  holdsOnceResolved,
  length,
  lengthWithin,
  type QuantitySchema,
  type Resolved,
} from "../../base/lengths.ts";
import { LIMITS } from "../../base/limits.ts";
import {
  issueMessage,
  machineCount,
  machineNames,
  oneOf,
  positive,
  section,
  share,
  weight,
} from "../../base/schemas.ts";

const intensity = {
  rate: positive.optional().describe("Jobs per time unit"),
  load: positive.optional().describe("Work offered, as a share of the cluster's capacity"),
};

const arrivals = z
  .discriminatedUnion("process", [
    section({ process: z.literal("poisson"), ...intensity }),
    section({ process: z.literal("periodic"), ...intensity }),
    section({
      process: z.literal("bursty"),
      ...intensity,
      burst: z.number().min(1).default(10).describe("The mean number of jobs in a burst"),
      speedup: z
        .number()
        .min(1)
        .default(20)
        .describe("How many times the mean rate jobs come at within a burst"),
    }),
    section({
      process: z.literal("daily"),
      ...intensity,
      period: length.optional().describe("The length of the cycle. Default one day, or 86400 with no unit"),
      swing: share.default(0.8).describe("How far the rate moves either side of its mean"),
    }),
  ])
  .check(oneOf("rate", "load"));

const ascending = z.refine<{ min: number | string; max: number | string }>(
  ({ min, max }) => holdsOnceResolved(min, max, (low, high) => low < high),
  issueMessage("has a min that is not below its max.", "Swap them, or use a fixed value."),
);

/** `aboveZero` and `fromZero` are the schemas of the parameters that are in the same unit as a value. */
const distribution = (value: QuantitySchema, aboveZero: QuantitySchema, fromZero: QuantitySchema) =>
  z.union([
    value,
    z.discriminatedUnion("distribution", [
      section({ distribution: z.literal("fixed"), value }),
      section({ distribution: z.literal("uniform"), min: fromZero, max: value }).check(ascending),
      section({ distribution: z.literal("exponential"), mean: aboveZero }),
      section({
        distribution: z.literal("log-normal"),
        mean: aboveZero,
        sigma: positive.max(10).describe("The standard deviation of the logarithm"),
      }),
      section({
        distribution: z.literal("bounded-pareto"),
        min: aboveZero,
        max: value,
        shape: positive.max(100),
      }).check(ascending),
      section({
        distribution: z.literal("choice"),
        values: z.array(value).min(1),
        shares: z
          .array(positive)
          .optional()
          .describe("How often each value comes, in proportion. Default alike"),
      }).refine(
        ({ values, shares }) => !shares || shares.length === values.length,
        issueMessage("has not as many shares as values.", "Give one share for each value."),
      ),
    ]),
  ]);

const distributionOf = (value: z.ZodNumber) => distribution(value, positive, z.number().min(0));
const lengths = distribution(length, length, lengthWithin(z.number().min(0)));
const delays = distribution(lengthWithin(z.number().min(0)), length, lengthWithin(z.number().min(0)));

const eligibility = section({
  random: machineCount.optional().describe("This many machines, drawn for each job"),
  hot: section({ count: machineCount, share })
    .optional()
    .describe("With random: this share of the draws falls on the first count machines"),
  groups: z.record(z.string(), positive).optional().describe("One group for each job, in these proportions"),
})
  .check(oneOf("random", "groups"))
  .refine(
    ({ hot, random }) => !hot || random,
    issueMessage("has hot without random.", "Add random: 1 or more."),
  );

const requested = z.union([
  section({
    factor: distributionOf(z.number().min(1)).describe("What each job's size is multiplied by"),
    step: length.optional().describe("Requests are rounded up to a multiple of this"),
  }),
  lengths,
]);

const names = (kind: GroupKind) =>
  z.union([
    z.int().min(1).max(10_000),
    z
      .record(z.string().min(1), positive)
      .refine(
        (shares) => Object.keys(shares).length > 0,
        issueMessage(`names no ${kind}.`, "Give each name its share of the jobs."),
      ),
  ]);

const stage = section({
  count: z.int().min(0).optional().describe("The stage ends after this many jobs"),
  duration: length.optional().describe("The stage ends after this long"),
  arrivals,
  size: lengths,
  weight: distributionOf(weight).default(1),
  machines: z.union([machineNames, eligibility]).default("all").describe("Where each job may run"),
  processors: distributionOf(machineCount).optional().describe("Rounded to a whole number. Default 1"),
  requested: requested.optional().describe("The time that users ask for. Default the size"),
  user: names("user")
    .optional()
    .describe(
      "A number of users, of whom the nth submits 1/n as often as the first; or names with their shares",
    ),
  gpus: distributionOf(z.int().min(0).max(LIMITS.machines))
    .optional()
    .describe("Rounded to a whole number. Default 0"),
  queue: names("queue").optional().describe("A number of queues, or names with their shares, as for user"),
  eligible: delays.optional().describe("How long after its release a job may first start. Default 0"),
}).check(oneOf("count", "duration"));

export const generateSchema = z
  .union([stage, z.array(stage).min(1)])
  .describe("One stage, or several that follow one another");

export type Stage = Resolved<z.output<typeof stage>>;
export type Arrivals = Stage["arrivals"];
export type Distribution = Stage["size"];
export type Eligibility = Stage["machines"];
