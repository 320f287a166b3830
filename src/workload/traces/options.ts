import * as z from "zod";
import { TIME_UNITS } from "../../../machines/setup.ts";
import { DATE_ORDERS } from "../../base/dates.ts";
import { LIMITS } from "../../base/limits.ts";
import { DECIMAL_MARKS, FORMATS, ROLES, TIME_ROLES, WIDE_RULES } from "./option-values.ts";

const unit = z.enum(TIME_UNITS);
const value = z.union([z.string(), z.number(), z.boolean()]);
const values = z.union([value, z.array(value).min(1)]);
const time = z.union([z.string(), z.number()]);
const bounds = z
  .strictObject({ above: time, atLeast: time, below: time, atMost: time })
  .partial()
  .refine((given) => Object.keys(given).length > 0);

/** How to read a trace. Each key is also a flag. */
export const traceOptionsShape = {
  format: z.enum(FORMATS).optional().describe("The file's format. By default its content decides."),
  wide: z
    .enum(WIDE_RULES)
    .optional()
    .describe(
      "For a job on several processors: keep its run time, make a job of each, or multiply its size.",
    ),
  from: time
    .optional()
    .describe("Keep the jobs released from this time: a date, a number, or an offset such as +2d."),
  to: time.optional().describe("Keep the jobs released before this time."),
  where: z
    .record(z.string(), z.union([values, z.strictObject({ not: values }), bounds]))
    .optional()
    .describe(
      "Keep the rows that have one of these values in each column, or with `not` none of them, or that lie within bounds.",
    ),
  columns: z
    .partialRecord(z.enum(ROLES), z.union([z.string(), z.int().min(1)]))
    .optional()
    .describe(
      "The column for each role, by its name or its position from 1. The size may be a weighted sum.",
    ),
  header: z.array(z.string()).min(1).optional().describe("The column names of a file that has no header."),
  units: z
    .union([unit, z.partialRecord(z.enum(TIME_ROLES), unit)])
    .optional()
    .describe("The unit of a table's times: one for all, or one for each role."),
  weights: z
    .record(z.string(), z.number().min(0).max(LIMITS.greatestWeight))
    .optional()
    .describe("A weight for each queue, QOS or value of the weight column; * stands for the rest."),
  partitions: z
    .boolean()
    .optional()
    .describe("Make each partition a machine group that its jobs must run in."),
  groups: z
    .record(z.string(), z.string())
    .optional()
    .describe("A machine group for each partition or value of the group column; * stands for the rest."),
  dateOrder: z.enum(DATE_ORDERS).optional().describe("How to read a date such as 03/04/2026."),
  decimal: z
    .enum(DECIMAL_MARKS)
    .optional()
    .describe("The decimal mark, which settles a number such as 1,234."),
  delimiter: z
    .string()
    .min(1)
    .optional()
    .describe("What separates a table's fields: a character, tab or space."),
  encoding: z.string().optional().describe("The file's encoding, such as windows-1250."),
  skipBadRows: z.boolean().optional().describe("Skip and count the rows that would be errors."),
};

/** How to read a trace: the command's trace flags, in camel case. */
export type TraceOptions = z.infer<z.ZodObject<typeof traceOptionsShape>>;
