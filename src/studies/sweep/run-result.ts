import * as z from "zod";
import type { Summary } from "../../analysis/summary.ts";
import { InputError } from "../../base/errors.ts";
import { parseValue } from "../../scenario/settings.ts";

/** What is kept of a run's summary. Each name but the last is the figure's path in `run --json`. */
const FIGURES = {
  "flow.mean": ({ flow }) => flow.mean,
  "flow.weightedMean": ({ flow }) => flow.weightedMean,
  "flow.p50": ({ flow }) => flow.p50,
  "flow.p95": ({ flow }) => flow.p95,
  "flow.p99": ({ flow }) => flow.p99,
  "flow.max": ({ flow }) => flow.max,
  "flow.norm": ({ flow }) => flow.norm,
  "flow.percentileError": ({ flow }) => flow.percentileError,
  "rejected.countShare": ({ rejected }) => rejected.countShare,
  "rejected.weightShare": ({ rejected }) => rejected.weightShare,
  "rejected.workShare": ({ rejected }) => rejected.workShare,
  "rejected.peakWeightShare": ({ rejected }) => rejected.peakWeightShare,
  "jobs.arrived": ({ jobs }) => jobs.arrived,
  "jobs.completed": ({ jobs }) => jobs.completed,
  "jobs.rejected": ({ jobs }) => jobs.rejected,
  "jobs.skipped": ({ jobs }) => jobs.skipped,
  "phases.good": ({ phases }) => phases.good,
  "phases.bad": ({ phases }) => phases.bad,
  offeredLoad: ({ offeredLoad }) => offeredLoad,
  utilisation: ({ utilisation }) => utilisation,
  duration: ({ duration }) => duration,
  clusterSize: ({ machines }) => machines,
} satisfies Record<string, (summary: Summary) => number>;

export type Figure = keyof typeof FIGURES;

export const FIGURE_NAMES = Object.keys(FIGURES) as Figure[];

const run = z.int().min(0);

const runResultSchema = z.union([
  z.object({ run, figures: z.record(z.string(), z.number()), notes: z.array(z.string()) }),
  z.object({ run, error: z.string() }),
]);

/** How one run of a sweep went. */
export type RunResult = z.output<typeof runResultSchema>;
export type Success = Extract<RunResult, { figures: unknown }>;
export type Failure = Exclude<RunResult, Success>;

export const isSuccess = (outcome: RunResult | undefined): outcome is Success =>
  !!outcome && "figures" in outcome;
export const isFailure = (outcome: RunResult): outcome is Failure => "error" in outcome;

export function success(run: number, summary: Summary, notices: readonly string[]): Success {
  // With no job completed, a flow of 0 would drag the mean over seeds down.
  const names = FIGURE_NAMES.filter((name) => summary.jobs.completed > 0 || !name.startsWith("flow."));
  const figures = Object.fromEntries(names.map((name) => [name, FIGURES[name](summary)]));
  return { run, figures, notes: [...notices, ...summary.notes] };
}

export function failure(run: number, cause: unknown): Failure {
  if (cause instanceof InputError) return { run, error: `${cause.problem} ${cause.remedy}` };
  return { run, error: cause instanceof Error ? cause.message : String(cause) };
}

/** The outcome in a line of JSON, or nothing if the line is damaged. */
export function parseRunResult(line: string): RunResult | undefined {
  return runResultSchema.safeParse(parseValue(line)).data;
}
