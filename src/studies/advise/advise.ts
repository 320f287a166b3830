import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { PolicySpec } from "../trials/candidate.ts";
import { Runner, type Threads } from "../trials/runner.ts";
import type { Advice, Size } from "./advice.ts";
import { pickReference } from "./model.ts";
import { notesOn } from "./notes.ts";
import { budgetsOf, featuredOf, optionOf } from "./options.ts";
import { checkRecord, isResized, recordedWaits } from "./record.ts";
import { resizingOf } from "./resizing.ts";
import { type Goal, Scaling, type ScalingContext } from "./scaling.ts";
import { goalOf, readTarget, sizeWithShedding } from "./target.ts";

export interface AdviceOptions {
  /** Changes to the scenario, by dotted key. */
  readonly settings?: Settings;
  /** The model, in place of the one that fits the input. It must reject nothing. */
  readonly policy?: PolicySpec;
  /** The shares of the jobs' weight that may be shed, one for each option. */
  readonly budgets?: readonly number[];
  /** The shares of the work: one for all, or one for each budget. The default is twice each budget. */
  readonly workBudgets?: readonly number[];
  /** As in `wait.p99=4h`. */
  readonly target?: string;
  readonly threads?: Threads;
  /** Is called with each of the `notices` before the runs start. */
  readonly notice?: (text: string) => void;
  /** Awaited with each run and after every few thousand events, with the runs done and a guess at their total. */
  readonly pace?: (done: number, expected: number) => Promise<unknown> | undefined;
}

/** How many times the present cluster the search for an equal gain goes up to. */
const MOST_GROWTH = 16;

/** Simulates the input as it is, with shedding and with more machines, and sets the same jobs side by side. */
export async function adviseOn(input: Input, options: AdviceOptions = {}): Promise<Advice> {
  const { settings = {}, threads, notice, pace } = options;
  const budgets = budgetsOf(options.budgets, options.workBudgets);
  const model = pickReference(input, settings, options.policy);
  const { run } = model.candidate;
  const { machines } = run.setup;
  const target = options.target === undefined ? undefined : readTarget(options.target, run.setup.unit);
  const shedders = budgets.map(([budget, workBudget]) =>
    model.candidate.with({
      "policy.shed": "priced",
      "policy.budget": budget,
      "policy.workBudget": workBudget,
    }),
  );
  for (const text of run.notices) notice?.(text);

  const searches = budgets.length + (target ? 4 : 0);
  const expected = budgets.length + 1 + Math.ceil(searches * Math.log2(machines + 1));
  let done = 0;
  const runner = new Runner({
    threads: model.candidate.isOwn ? undefined : threads,
    jobs: expected * run.workload.demand.jobs,
    width: budgets.length + (target ? 2 : 0),
    pace: pace && (() => pace(done, Math.max(expected, done + budgets.length))),
  });
  const context: ScalingContext = {
    model: model.candidate,
    resizing: resizingOf(input, model.candidate),
    runner,
    simulate: (candidate, over) => runner.trial(candidate, { over }).finally(() => done++),
  };
  const record = recordedWaits(run);

  // Shedding goes first, since it decides which jobs the other runs are measured over.
  const shed = shedders.map((candidate) => new Scaling(context, candidate));
  const after = await runner.each(shed, (scaling) => scaling.now());
  const sets = [...after.map(({ completed }) => completed), ...(record ? [record.jobs] : [])];
  const plain = new Scaling(context, model.candidate, sets);
  const before = await plain.now();
  if (before.summary.jobs.rejected > 0) {
    const problem = "Advice starts from a policy that rejects nothing, and this one rejects jobs.";
    throw new InputError(problem, "flowshed compare takes any policy.");
  }

  const drafts = after.map((trial, i) => optionOf(shed[i]!.candidate, budgets[i]!, trial, before.over[i]!));
  const featured = featuredOf(drafts);
  const most = Math.min(MOST_GROWTH * machines, LIMITS.machines);
  const equalGains = drafts.map(({ helps, wait }, i): Goal | undefined =>
    helps ? { figure: ({ over }) => over[i]!.wait.mean, limit: wait.mean, least: machines, most } : undefined,
  );
  const { goal, hopeless } = target ? goalOf(target, run) : {};
  const [[forTarget, ...equivalents], withShedding] = await runner.both(
    () => plain.sizesFor([goal, ...equalGains]),
    async () => goal && sizeWithShedding(target!, goal, shed[featured]!, plain),
  );

  const advice = {
    policy: model.candidate.label,
    machines,
    why: model.why,
    unshed: before.summary,
    record: record ? checkRecord(record.wait, before.over.at(-1)!, isResized(input, model.candidate)) : null,
    options: drafts.map((draft, i) => ({ ...draft, equivalent: equivalents[i] ?? null })),
    featured,
    growth: await growthOf(plain, machines, [forTarget, ...equivalents]),
    ...(target && {
      target: {
        figure: target.figure,
        limit: target.limit,
        now: target.of(before.summary),
        ...(forTarget ?? hopeless!),
        withShedding: { policy: drafts[featured]!.policy, ...(withShedding ?? hopeless!) },
      },
    }),
    notices: run.notices,
  };
  return { ...advice, notes: notesOn(advice, model) };
}

/** The curve goes a little past the largest answer. */
function growthOf(
  plain: Scaling,
  present: number,
  answers: readonly (Size | undefined)[],
): Promise<Advice["growth"]> {
  const most = 1.25 * Math.max(present, ...answers.map((size) => size?.machines ?? 0));
  const counts = plain.counts.filter((count) => count >= present && count <= most);
  return Promise.all(
    counts.map(async (machines) => ({ machines, wait: (await plain.at(machines))!.summary.wait.mean })),
  );
}
