import * as z from "zod";
import type { TimeUnit } from "../../machines/setup.ts";
import { located, type Place } from "./errors.ts";
import { quoted } from "./printable.ts";
import { issueMessage } from "./schemas.ts";
import { type InputClock, isTimeText, LENGTH_PATTERN, readLength, readTime } from "./typed-time.ts";

// A time with a unit stays text until the run is prepared, since only then is the input's own unit known.

const refusal = (remedy: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => issueMessage(`is ${quoted(String(input))}.`, remedy),
});

const lengthText = z
  .string()
  .regex(LENGTH_PATTERN, refusal("Make it a number, or a length of time such as 300ms or 1h30min."))
  .brand<"time">();

const momentText = z
  .string()
  .refine(
    (text) => LENGTH_PATTERN.test(text) || isTimeText(text),
    refusal("Make it a number, a date, or an offset from the first job such as +80min."),
  )
  .brand<"time">();

/** A length of time: a number within `bounds` in the run's unit, or text with a unit of its own, such as `300ms`. */
export function lengthWithin(bounds: z.ZodNumber): z.ZodUnion<[z.ZodNumber, typeof lengthText]> {
  return z.union([bounds, lengthText]);
}

/** A length of time above zero. */
export const length = lengthWithin(z.number().positive());

/** A point in time: a reading of the input's clock, with or without a unit; a date; or an offset such as `+80min`. */
export const moment = z.union([z.number(), momentText]);

type TimeText = z.output<typeof lengthText>;

/** The schema of a number that may be a length of time. */
export type QuantitySchema = z.ZodType<number | TimeText, number | string>;

/** A value after `resolveTimes`, in which every length and moment is a number. */
export type Resolved<Value> = Value extends TimeText
  ? never
  : Value extends object
    ? { [Key in keyof Value]: Resolved<Value[Key]> }
    : Value;

/** For a schema's rule that relates two times. Text passes, because the rule is applied again once it is resolved. */
export function holdsOnceResolved(
  a: number | string | undefined,
  b: number | string | undefined,
  rule: (a: number, b: number) => boolean,
): boolean {
  return typeof a !== "number" || typeof b !== "number" || rule(a, b);
}

type Path = readonly (string | number)[];

/** The value with each of the schema's lengths and moments as a number. It is the same object if all were numbers. */
export function resolveTimes<Value>(
  schema: z.core.$ZodType,
  value: Value,
  clock: InputClock & { readonly unit: TimeUnit },
  locate: (path: Path) => Place = () => ({}),
): Resolved<Value> {
  function visit(node: z.core.$ZodType | undefined, part: unknown, path: Path): unknown {
    if (!node || !mayHoldTime(part)) return part;
    if (typeof part === "string" && (node === lengthText || node === momentText)) {
      const read = (): number => (node === lengthText ? readLength(part, clock.unit) : readTime(part, clock));
      return z.safeParse(node, part).success ? located(read, () => locate(path)) : part;
    }
    const { def } = (node as z.core.$ZodTypes)._zod;
    if (def.type === "union")
      return def.options.reduce((sofar: unknown, option) => visit(option, sofar, path), part);
    if (def.type === "pipe") return visit(def.out, visit(def.in, part, path), path);
    if ("innerType" in def) return visit(def.innerType, part, path);
    if (typeof part === "string") return part;

    const whole = part as Record<string, unknown>;
    const schemaAt = (key: string): z.core.$ZodType | undefined => {
      if (def.type === "array") return def.element;
      if (def.type === "record") return def.valueType;
      return def.type === "object" ? def.shape[key] : undefined;
    };
    let copy: Record<string, unknown> | undefined;
    for (const key of Object.keys(whole)) {
      if (!mayHoldTime(whole[key])) continue;
      const inner = visit(schemaAt(key), whole[key], [...path, Array.isArray(whole) ? Number(key) : key]);
      if (inner === whole[key]) continue;
      copy ??= Object.assign(Array.isArray(whole) ? [] : {}, whole);
      copy[key] = inner;
    }
    return copy ?? whole;
  }
  return visit(schema, value, []) as Resolved<Value>;
}

const mayHoldTime = (value: unknown): boolean =>
  typeof value === "string" || (typeof value === "object" && value !== null);
