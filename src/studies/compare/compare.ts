import { groupByModel, modelOf } from "../../../machines/models.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { InputError } from "../../base/errors.ts";
import { tidy } from "../../base/numbers.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import type { Settings } from "../../scenario/settings.ts";
import { type Bounds, bestOf, cheapBounds } from "../bounds/lower-bound.ts";
import type { Candidate, PolicySpec } from "../trials/candidate.ts";
import { Runner, type Threads } from "../trials/runner.ts";
import { intersection, replayCompletions, SameJobs } from "../trials/same-jobs.ts";
import { type Subtotal, subtotalOf } from "../trials/trial.ts";
import { candidatesFor } from "./candidates.ts";
import { type CandidateTrial, type RejectionTarget, tune } from "./equal-share.ts";
import { attributed, notesOn } from "./notes.ts";
import type { TailPoint } from "./tail.ts";

/** Several policies on the same jobs. */
export interface PolicyComparison {
  /**
   * Over the jobs that every policy completed. These are the figures that can be set side by side.
   * With clients they are over the requests that succeeded under every policy, and a flow is a latency.
   */
  readonly common: {
    readonly jobs: number;
    /** In the order of `results`. */
    readonly results: readonly Omit<Subtotal, "jobs">[];
  };
  /** No schedule that rejects nothing has a smaller `flow.norm`. It is the best of `bounds`, and holds for each policy that has a ratio. */
  readonly lowerBound: number;
  readonly bounds: Bounds;
  /** Each summary is over the jobs that its own policy completed. */
  readonly results: readonly Summary[];
  /** One for each of `results`. */
  readonly policies: readonly ComparedPolicy[];
  /** Whether nobody stated the cluster's size, so that it was worked out from the jobs. */
  readonly isSizeGuessed: boolean;
  /** Caveats on the figures, as sentences. */
  readonly notes: readonly string[];
  /** Sentences on how the input and the settings were read. */
  readonly notices: readonly string[];
}

export interface ComparedPolicy {
  /** The policy with every key that was set for it, as `--policy` takes it. */
  readonly label: string;
  /** `flow.norm` over the lower bound; null with clients, or when the bound is 0, or is for another cluster or other jobs. */
  readonly ratio: number | null;
  /** The distribution of flow times, ascending by flow. */
  readonly tail: readonly TailPoint[];
}

export interface ComparisonOptions {
  /** These apply to every policy. A key written with a policy's name wins. */
  readonly settings?: Settings;
  /** Turns each rejecting policy's dial until it rejects this share of the weight. */
  readonly rejecting?: number;
  /** The same, for a share of the work. */
  readonly rejectingWork?: number;
  /** Works out the bounds. The default is the cheap ones, so that the page need not carry a solver. */
  readonly bounds?: (run: Run) => Bounds | Promise<Bounds>;
  readonly threads?: Threads;
  /** Is called with each of the `notices` before the runs start. */
  readonly notice?: (text: string) => void;
  /** Awaited with each run and after every few thousand events, with the number of policies finished. */
  readonly pace?: (finished: number) => Promise<unknown> | undefined;
  /** Up to this many completions are kept, at 40 bytes each. Past that, the common figures take a second run. */
  readonly mostKept?: number;
}

const RUNS_TO_TUNE = 4;

/** Runs each policy on the input's jobs. All are checked before any runs. */
export async function comparePolicies(
  input: Input,
  policySpecs: readonly PolicySpec[],
  options: ComparisonOptions = {},
): Promise<PolicyComparison> {
  const {
    settings = {},
    bounds: boundsOf = cheapBounds,
    threads,
    notice,
    pace,
    mostKept = 2 ** 23,
  } = options;
  if (policySpecs.length === 0) throw new InputError("There is no policy to compare.", "Name one or more.");
  if (settings.policy !== undefined) {
    throw new InputError(
      "A comparison cannot have one policy set for all.",
      "Put it in the list of policies.",
    );
  }
  const aim = aimOf(options);
  const { candidates, notices } = candidatesFor(input, policySpecs, settings);

  const jobs = candidates[0]!.run.workload.demand.jobs * candidates.length;
  let finished = 0;
  const runner = new Runner({
    threads,
    jobs: aim ? RUNS_TO_TUNE * jobs : jobs,
    width: candidates.length,
    pace: pace && (() => pace(Math.min(finished, candidates.length - 1))),
  });
  refuseDifferentJobs(candidates);
  notices.unshift(...attributed(candidates.map(({ label, run }) => [label, run.notices])));
  for (const text of notices) notice?.(text);

  const bounded = boundedRun(candidates.map(({ run }) => run));
  const bounds = await boundsOf(bounded);
  const lowerBound = bestOf(bounds);

  const wanted = { keepsCompletions: jobs <= mostKept };
  const simulate = async (candidate: Candidate): Promise<CandidateTrial> => ({
    candidate,
    ...(await runner.trial(candidate, wanted)),
  });
  const runs = await runner.each(candidates, (candidate) =>
    (aim ? tune(candidate, aim, simulate) : simulate(candidate)).finally(() => finished++),
  );

  const policies = runs.map(({ candidate: { label }, summary, tail }, i) => {
    const holds = lowerBound > 0 && !summary.clients && isSameInstance(candidates[i]!.run, bounded);
    return { label, ratio: holds ? tidy(summary.flow.norm / lowerBound) : null, tail };
  });
  return {
    common: await commonFigures(runs, candidates, runner),
    lowerBound,
    bounds,
    results: runs.map(({ summary }) => summary),
    policies,
    isSizeGuessed: candidates[0]!.isSizeGuessed,
    notes: notesOn(
      runs,
      policies.map(({ ratio }) => ratio),
      aim,
    ),
    notices,
  };
}

/** A bound holds for one model, one cluster size and one set of jobs, so this picks the run whose bound is reported. */
function boundedRun(runs: readonly Run[]): Run {
  const simulated = runs.filter(({ setup }) => setup.policy.name !== "recorded");
  return groupByModel(simulated, ({ setup }) => setup.policy).at(-1)?.members[0] ?? runs[0]!;
}

function isSameInstance(one: Run, other: Run): boolean {
  const traits = ({ setup, workload }: Run): string =>
    JSON.stringify([modelOf(setup.policy), setup.machines, workload.skipped]);
  return traits(one) === traits(other);
}

function aimOf({ rejecting, rejectingWork }: ComparisonOptions): RejectionTarget | undefined {
  if (rejecting !== undefined && rejectingWork !== undefined) {
    throw new InputError("A policy's one dial cannot set both weight and work.", "Tune to one of them.");
  }
  const share = rejecting ?? rejectingWork;
  if (share === undefined) return undefined;
  if (share > 0 && share < 1) return { of: rejecting === undefined ? "work" : "weight", share };
  throw new InputError(`A rejected share lies between 0 and 1, unlike ${share}.`, "For 5%, write 0.05.");
}

/** A load can give the two kinds of cluster different sizes, and jobs that name machines may then fit only one. */
function refuseDifferentJobs(candidates: readonly Candidate[]): void {
  const offered = candidates.map(({ run }) => run.workload.skipped["unknown-machine"]);
  if (new Set(offered).size > 1) {
    const problem =
      "These policies get clusters of different sizes, and some jobs name machines that only one has.";
    throw new InputError(problem, "Give --machines, so that all get the same jobs.");
  }
}

/** `candidates` are as they were before any tuning, which changes neither the clock nor the cluster. */
async function commonFigures(
  runs: readonly CandidateTrial[],
  candidates: readonly Candidate[],
  runner: Runner,
): Promise<PolicyComparison["common"]> {
  const common = intersection(runs.map(({ completed }) => completed));
  const subtotals = await runner.each(runs, async ({ candidate, completions }, i) =>
    completions
      ? subtotalOf(replayCompletions(completions, new SameJobs(candidates[i]!.run.setup, common)))
      : (await runner.trial(candidate, { over: [common] })).over[0]!,
  );
  return { jobs: subtotals[0]!.jobs, results: subtotals.map(({ jobs: _, ...figures }) => figures) };
}
