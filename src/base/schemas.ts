import * as z from "zod";
import { LIMITS } from "./limits.ts";
import { quoted } from "./printable.ts";
import { suggest } from "./suggest.ts";

/** Zod carries one string for each issue, so the problem and its remedy are joined by a line break. */
export function issueMessage(problem: string, remedy: string): string {
  return `${problem}\n${remedy}`;
}

/**
 * An object with exactly these keys, that answers a misspelt one with the right one. Where the object's own values
 * make only some of the keys useful, `usefulKeys` gives those.
 */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
  usefulKeys?: (given: Readonly<Record<string, unknown>>) => readonly string[] | undefined,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== "unrecognized_keys") return undefined;
      const key = issue.keys[0]!;
      const keys = usefulKeys?.(issue.input ?? {}) ?? Object.keys(shape);
      return issueMessage(`has an unknown key ${quoted(key)}.`, suggest(key, keys));
    },
  });
}

/** A check that exactly one of some keys is given. */
export function oneOf(...keys: string[]): z.core.$ZodCheck<Record<string, unknown>> {
  const list = keys.join(", ");
  return z.refine<Record<string, unknown>>(
    (value) => keys.filter((key) => value[key] !== undefined).length === 1,
    issueMessage(`needs exactly one of ${list}.`, "Give one, and remove the others."),
  );
}

export const positive = z.number().positive();
export const share = z.number().min(0).max(1);
/** The powers of a base are tabulated, so a base too near 1 would need too many. */
export const powerBase = z.number().min(1.0001).max(1e100);
export const machineCount = z.int().min(1).max(LIMITS.machines);

export const weight = z
  .number()
  .min(0)
  .max(LIMITS.greatestWeight)
  .refine(
    (value) => value <= 0 || value >= LIMITS.leastWeight,
    issueMessage(`must be 0 or at least ${LIMITS.leastWeight}.`, "Scale the weights up."),
  );

const machineName = z.union([z.int().min(0), z.string().trim().min(1)]);

export const machineNames = z
  .union([machineName, z.array(machineName).min(1)])
  .describe('Machine numbers, ranges such as "0-3", or group names');
