import * as z from "zod";
import { MEASURES } from "../../machines/site.ts";
import { holdsOnceResolved, lengthWithin, moment } from "../base/lengths.ts";
import { LIMITS } from "../base/limits.ts";
import { issueMessage, machineCount, oneOf, positive, section } from "../base/schemas.ts";

const from = moment.optional().describe("Default the start of the run");
const to = moment.optional().describe("Default for ever");

export const endsAfterStart = z.refine<{ from?: number | string; to?: number | string }>(
  (window) => holdsOnceResolved(window.from, window.to, (start, end) => start < end),
  issueMessage("does not end after it starts.", "Make to later than from."),
);

const groupName = z.union([z.string(), z.number().transform(String)]).optional();
const most = z.int().min(0).optional();

const limit = section({
  user: groupName.describe('A user, or "*" for each user separately'),
  queue: groupName.describe('A queue, or "*" for each queue separately'),
  jobs: most.describe("The most jobs that it may have running"),
  processors: most,
  gpus: most,
  from,
  to,
})
  .check(oneOf("user", "queue"), endsAfterStart)
  .refine(
    (rule) => MEASURES.some((measure) => rule[measure] !== undefined),
    issueMessage("limits nothing.", "Add jobs, processors or gpus."),
  );

const capacity = section({ from, to, processors: z.int().min(0).max(LIMITS.machines) })
  .check(endsAfterStart)
  .refine(
    (rule) => rule.processors > 0 || rule.to !== undefined,
    issueMessage("is a capacity of 0 for ever, so the run could never end.", "Add to."),
  );

const maintenance = section({ from, to: moment }).check(endsAfterStart);

export const siteSchema = section({
  limits: z.array(limit).default([]).describe("The most that a user or a queue may have running"),
  capacity: z.array(capacity).default([]).describe("Changes in the processors, which are not announced"),
  maintenance: z.array(maintenance).default([]).describe("Windows that no job's requested time may overlap"),
  holds: z
    .array(lengthWithin(z.number().min(0)))
    .default([])
    .describe("Each job joins the queue late by one of these, drawn at random"),
  scaleFrom: machineCount
    .optional()
    .describe(
      "The processors that the rules are for. On another count, capacities and queues' processors scale",
    ),
  limitFactor: positive.optional().describe("Multiplies every limit"),
});
