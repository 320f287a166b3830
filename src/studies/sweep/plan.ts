import { createHash } from "node:crypto";
import * as z from "zod";
import { TIME_UNITS } from "../../../machines/setup.ts";
import { MAX_RUNS, runCount } from "./grid.ts";

/** A file known by its content. The name is only what the scenario or the grid calls it. */
const namedContent = z.object({ name: z.string(), sha256: z.string() });

/** All that decides a sweep's results. It is plain data: it heads a results file, and crosses the queue. */
export const planSchema = z.object({
  /** The release that runs it. */
  flowshed: z.string(),
  /** The input's name, without its folder. */
  input: z.string(),
  unit: z.enum(TIME_UNITS).optional(),
  /** Checked only when it is run, so that stored results outlive changes to the scenario format. */
  scenario: z.unknown(),
  grid: z
    .array(z.object({ key: z.string(), values: z.array(z.unknown()).min(1) }))
    .refine((grid) => grid.at(-1)?.key === "seed" && runCount(grid) <= MAX_RUNS),
  traces: z.array(namedContent),
  policies: z.array(namedContent),
});

export type Plan = z.output<typeof planSchema>;

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

const PARTS: Readonly<Record<keyof Plan, string>> = {
  flowshed: "release of Flowshed",
  input: "input",
  scenario: "scenario",
  grid: "grid",
  traces: "trace",
  policies: "policy module",
  unit: "unit",
};

/** In words, the first thing in which two plans differ, if any. */
export function difference(one: Plan, other: Plan): string | undefined {
  const keys = Object.keys(PARTS) as (keyof Plan)[];
  const differing = keys.find((key) => JSON.stringify(one[key]) !== JSON.stringify(other[key]));
  return differing && PARTS[differing];
}

export function idOf(plan: Plan): string {
  return sha256(JSON.stringify(plan)).slice(0, 8);
}
