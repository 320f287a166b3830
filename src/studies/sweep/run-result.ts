import * as z from "zod";
import { type ByModel, type Model, modelOf } from "../../../machines/models.ts";
import { hasPhases } from "../../../machines/setup.ts";
import type { RequestFigures, Summary } from "../../analysis/summary/summary.ts";
import { InputError } from "../../base/errors.ts";
import { parseValue } from "../../scenario/settings.ts";

/**
 * What is kept of a run's summary. Each name but `clusterSize` is the figure's path in `run --json`.
 * The list only grows, so a stored run may lack the later ones.
 */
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
  "wait.mean": ({ wait }) => wait.mean,
  "wait.p50": ({ wait }) => wait.p50,
  "wait.p95": ({ wait }) => wait.p95,
  "wait.p99": ({ wait }) => wait.p99,
  "wait.max": ({ wait }) => wait.max,
  "slowdown.mean": ({ slowdown }) => slowdown.mean,
  "slowdown.p99": ({ slowdown }) => slowdown.p99,
  "rejected.wasted.workShare": ({ rejected }) => rejected.wasted.workShare,
} satisfies Record<string, (summary: Summary) => number>;

/** Only a run with clients has these. `requests.endsCollapsed` is 1 or 0, so its mean is a share of the seeds. */
const REQUEST_FIGURES = {
  "requests.successShare": ({ successShare }) => successShare,
  "requests.latency.mean": ({ latency }) => latency.mean,
  "requests.latency.p50": ({ latency }) => latency.p50,
  "requests.latency.p95": ({ latency }) => latency.p95,
  "requests.latency.p99": ({ latency }) => latency.p99,
  "requests.latency.max": ({ latency }) => latency.max,
  "requests.count": ({ count }) => count,
  "requests.succeeded": ({ succeeded }) => succeeded,
  "requests.attempts": ({ attempts }) => attempts,
  "requests.attemptsEach": ({ attemptsEach }) => attemptsEach,
  "requests.wastedShare": ({ wastedShare }) => wastedShare,
  "requests.endsCollapsed": ({ recovery }) => Number(recovery.state === "collapsed"),
  "requests.recovery.recoveredAfter": ({ recovery }) => recovery.recoveredAfter,
} satisfies Record<string, (requests: RequestFigures) => number | null>;

export type Figure = keyof typeof FIGURES | keyof typeof REQUEST_FIGURES;

/** The figures of a sweep, in the order of its tables' columns. */
export function figureNames(hasClients: boolean): Figure[] {
  return [...Object.keys(hasClients ? REQUEST_FIGURES : {}), ...Object.keys(FIGURES)] as Figure[];
}

const run = z.int().min(0);

const runResultSchema = z.union([
  z.object({
    run,
    /** The id of the run, which covers its setup and its jobs. Releases before 0.2.0 did not store it. */
    id: z.string().optional(),
    figures: z.record(z.string(), z.number()),
    notes: z.array(z.string()),
    batch: z.literal(true).optional(),
    model: z.literal("service").optional(),
  }),
  z.object({ run, error: z.string() }),
]);

/** How one run of a sweep went. */
export type RunResult = z.output<typeof runResultSchema>;
export type Success = Extract<RunResult, { figures: unknown }>;
export type Failure = Exclude<RunResult, Success>;

export const isSuccess = (outcome: RunResult | undefined): outcome is Success =>
  !!outcome && "figures" in outcome;
export const isFailure = (outcome: RunResult): outcome is Failure => "error" in outcome;

/** The fields by which a results file records a run's model. Earlier releases wrote `batch` or nothing. */
const STORED_MODEL: ByModel<Pick<Success, "batch" | "model">> = {
  "one-job": {},
  batch: { batch: true },
  service: { model: "service" },
};

export function modelOfSuccess({ batch, model }: Success): Model {
  return model ?? (batch ? "batch" : "one-job");
}

/** A figure over no jobs or requests is not stored, since a 0 would drag the mean over seeds down. */
function isOverNothing(figure: string, figures: Readonly<Record<string, number | null>>): boolean {
  if (figure.startsWith("requests.latency.")) return figures["requests.succeeded"] === 0;
  return /^(flow|wait|slowdown)\./.test(figure) && figures["jobs.completed"] === 0;
}

/** Whether a run has no such figure for any other reason, such as that it was stored before the figure was kept. */
export function lacks({ figures }: Success, figure: Figure): boolean {
  return !(figure in figures) && !isOverNothing(figure, figures);
}

export function success(run: number, summary: Summary, notices: readonly string[]): Success {
  const { requests } = summary;
  const all: Record<string, number | null> = Object.fromEntries([
    ...Object.entries(FIGURES).map(([name, of]) => [name, of(summary)]),
    ...(requests ? Object.entries(REQUEST_FIGURES).map(([name, of]) => [name, of(requests)]) : []),
  ]);
  const figures: Success["figures"] = {};
  for (const [name, value] of Object.entries(all))
    if (value !== null && !isOverNothing(name, all)) figures[name] = value;
  const notes = [...notices, ...summary.notes, ...unspentBudget(summary)];
  return { run, id: summary.id, figures, notes, ...STORED_MODEL[modelOf(summary.policy)] };
}

/** Warns when a or b leaves its budget unspent, since the row would seem comparable with a shedder that spends it. */
function unspentBudget({ policy, rejected }: Summary): string[] {
  if (!hasPhases(policy) || policy.budget === undefined || rejected.weightShare >= policy.budget / 5)
    return [];
  return [
    "With a budget, a and b take ε = budget/25 so that the cap holds on any input, and here they reject next to " +
      "nothing: under a fifth of the budget. Use --epsilon to make them reject more.",
  ];
}

export function failure(run: number, cause: unknown): Failure {
  if (cause instanceof InputError) return { run, error: `${cause.problem} ${cause.remedy}` };
  return { run, error: cause instanceof Error ? cause.message : String(cause) };
}

/** The outcome in a line of JSON, or nothing if the line is damaged. */
export function parseRunResult(line: string): RunResult | undefined {
  return runResultSchema.safeParse(parseValue(line)).data;
}
