import { modelOf } from "../../../machines/models.ts";
import { tidy } from "../../analysis/summary/amount.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { InputError } from "../../base/errors.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import type { Settings } from "../../scenario/settings.ts";
import { type Bounds, bestOf, cheapBounds } from "../bounds/lower-bound.ts";
import { studyTraitsOf } from "../models.ts";
import type { Contender, Entry } from "../trials/entry.ts";
import { Runner, type Threads } from "../trials/runner.ts";
import { intersection, replayCompletions, SameJobs } from "../trials/same-jobs.ts";
import { type Subtotal, subtotalOf } from "../trials/trial.ts";
import { type Aim, type Played, tune } from "./equal-share.ts";
import { lineUp } from "./lineup.ts";
import { attributed, notesOn } from "./notes.ts";
import type { TailPoint } from "./tail.ts";

/** Several policies on the same jobs. */
export interface PolicyComparison {
  /** Over the jobs that every policy completed. These are the figures that can be set side by side. */
  readonly common: {
    readonly jobs: number;
    /** In the order of `results`. */
    readonly results: readonly Omit<Subtotal, "jobs">[];
  };
  /** No schedule that rejects nothing has a smaller `flow.norm`. It is the best of `bounds`, and holds for each policy that has a ratio. */
  readonly lowerBound: number;
  readonly bounds: Bounds;
  /** Each over the jobs that its own policy completed. */
  readonly results: readonly Summary[];
  /** One for each of `results`. */
  readonly policies: readonly ComparedPolicy[];
  /** Caveats on the figures, as sentences. */
  readonly notes: readonly string[];
  /** Likewise, on how the input and the settings were read. */
  readonly notices: readonly string[];
}

export interface ComparedPolicy {
  /** The policy with every key that was set for it, as `--policy` takes it. */
  readonly label: string;
  /** `flow.norm` over the lower bound; null when the bound is 0, or is for another cluster or other jobs. */
  readonly ratio: number | null;
  /** The distribution of flow times, ascending by flow. */
  readonly tail: readonly TailPoint[];
}

export interface ComparisonOptions {
  /** For every policy. A key written with a policy's name wins. */
  readonly settings?: Settings;
  /** Turns each rejecting policy's dial until it rejects this share of the weight. */
  readonly rejecting?: number;
  /** The same, for a share of the work. */
  readonly rejectingWork?: number;
  /** Works out the bounds. The default is the cheap ones, so that the page need not carry a solver. */
  readonly bounds?: (run: Run) => Bounds | Promise<Bounds>;
  readonly threads?: Threads;
  /** Hears each of the `notices` before the runs start. */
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
  contenders: readonly Contender[],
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
  if (contenders.length === 0) throw new InputError("There is no policy to compare.", "Name one or more.");
  if (settings.policy !== undefined) {
    throw new InputError(
      "A comparison cannot have one policy set for all.",
      "Put it in the list of policies.",
    );
  }
  const aim = aimOf(options);
  const { entries, notices } = lineUp(input, contenders, settings);

  const jobs = entries[0]!.run.workload.demand.jobs * entries.length;
  let finished = 0;
  const runner = new Runner({
    threads,
    jobs: aim ? RUNS_TO_TUNE * jobs : jobs,
    width: entries.length,
    pace: pace && (() => pace(Math.min(finished, entries.length - 1))),
  });
  refuseDifferentJobs(entries);
  notices.unshift(...attributed(entries.map(({ label, run }) => [label, run.notices])));
  for (const text of notices) notice?.(text);

  const bounded = boundedRun(entries.map(({ run }) => run));
  const bounds = await boundsOf(bounded);
  const lowerBound = bestOf(bounds);

  const wanted = { keepsCompletions: jobs <= mostKept };
  const play = async (entry: Entry): Promise<Played> => ({ entry, ...(await runner.trial(entry, wanted)) });
  const runs = await runner.each(entries, (entry) =>
    (aim ? tune(entry, aim, play) : play(entry)).finally(() => finished++),
  );

  const policies = runs.map(({ entry: { label }, summary, tail }, i) => {
    const holds = lowerBound > 0 && isSameInstance(entries[i]!.run, bounded);
    return { label, ratio: holds ? tidy(summary.flow.norm / lowerBound) : null, tail };
  });
  return {
    common: await commonFigures(runs, entries, runner),
    lowerBound,
    bounds,
    results: runs.map(({ summary }) => summary),
    policies,
    notes: notesOn(
      runs,
      policies.map(({ ratio }) => ratio),
      aim,
    ),
    notices,
  };
}

/** A bound holds for one kind of cluster, of one size, with one set of jobs. This picks which. */
function boundedRun(runs: readonly Run[]): Run {
  const simulated = runs.filter(({ setup }) => setup.policy.name !== "recorded");
  const rank = ({ setup }: Run): number => studyTraitsOf(setup.policy).boundRank;
  return simulated.sort((a, b) => rank(a) - rank(b))[0] ?? runs[0]!;
}

function isSameInstance(one: Run, other: Run): boolean {
  const traits = ({ setup, workload }: Run): string =>
    JSON.stringify([modelOf(setup.policy), setup.machines, workload.skipped]);
  return traits(one) === traits(other);
}

function aimOf({ rejecting, rejectingWork }: ComparisonOptions): Aim | undefined {
  if (rejecting !== undefined && rejectingWork !== undefined) {
    throw new InputError("A policy's one dial cannot set both weight and work.", "Tune to one of them.");
  }
  const share = rejecting ?? rejectingWork;
  if (share === undefined) return undefined;
  if (share > 0 && share < 1) return { of: rejecting === undefined ? "work" : "weight", share };
  throw new InputError(`A rejected share lies between 0 and 1, unlike ${share}.`, "For 5%, write 0.05.");
}

/** A load can give the two kinds of cluster different sizes, and jobs that name machines may then fit only one. */
function refuseDifferentJobs(entries: readonly Entry[]): void {
  const offered = entries.map(({ run }) => run.workload.skipped["unknown-machine"]);
  if (new Set(offered).size > 1) {
    const problem =
      "These policies get clusters of different sizes, and some jobs name machines that only one has.";
    throw new InputError(problem, "Give --machines, so that all get the same jobs.");
  }
}

/** `entries` are as they were before any tuning, which changes neither the clock nor the cluster. */
async function commonFigures(
  runs: readonly Played[],
  entries: readonly Entry[],
  runner: Runner,
): Promise<PolicyComparison["common"]> {
  const common = intersection(runs.map(({ completed }) => completed));
  const subtotals = await runner.each(runs, async ({ entry, completions }, i) =>
    completions
      ? subtotalOf(replayCompletions(completions, new SameJobs(entries[i]!.run.setup, common)))
      : (await runner.trial(entry, { over: [common] })).over[0]!,
  );
  return { jobs: subtotals[0]!.jobs, results: subtotals.map(({ jobs: _, ...figures }) => figures) };
}
