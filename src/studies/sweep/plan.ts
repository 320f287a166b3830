import { createHash } from "node:crypto";
import * as z from "zod";
import { TIME_UNITS } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { validateScenario } from "../../scenario/validate.ts";
import { MAX_RUNS, runCount } from "./grid.ts";

/**
 * Raise this when a change makes the same scenario and jobs give other figures, so that no sweep mixes the two.
 * A change in how traces are read needs no new revision, because `resume.ts` notices it in the sweeps that it affects.
 */
export const RESULTS_REVISION = 1;

/** A file known by its content. The name is only what the scenario or the grid calls it. */
const namedContent = z.object({ name: z.string(), sha256: z.string() });

/** All that decides a sweep's results. It is plain data: it heads a results file, and crosses the queue. */
export const planSchema = z.object({
  /** The release that began the sweep. It does not decide whether the sweep resumes. */
  flowshed: z.string(),
  /** The `RESULTS_REVISION` of that release. Plans that lack it are of revision 1. */
  revision: z.int().optional(),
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

/** A stored scenario lacks the keys whose defaults were added since, so both are read by today's schema. */
function withDefaults(scenario: unknown): unknown {
  try {
    return validateScenario(scenario);
  } catch (error) {
    if (error instanceof InputError) return scenario;
    throw error;
  }
}

/** The parts of a plan that decide its results, each under the name that messages give it. */
const PARTS: Readonly<Record<string, (plan: Plan) => unknown>> = {
  "revision of the simulator": ({ revision = 1 }) => revision,
  input: ({ input }) => input,
  scenario: ({ scenario }) => withDefaults(scenario),
  grid: ({ grid }) => grid,
  trace: ({ traces }) => traces,
  "policy module": ({ policies }) => policies,
  unit: ({ unit }) => unit,
};

/** Names the first part in which two plans differ, if there is one. */
export function difference(one: Plan, other: Plan): string | undefined {
  return Object.entries(PARTS).find(([, of]) => JSON.stringify(of(one)) !== JSON.stringify(of(other)))?.[0];
}

export function idOf(plan: Plan): string {
  return sha256(JSON.stringify(plan)).slice(0, 8);
}
