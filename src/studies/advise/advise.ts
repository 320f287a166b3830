import { tidy } from "../../analysis/amount.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Contender, Entry } from "../trials/entry.ts";
import { Runner, type Threads } from "../trials/runner.ts";
import type { Figures } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import type { Advice, ShedOption } from "./advice.ts";
import { pickModel } from "./model.ts";
import { notesOn } from "./notes.ts";
import { farIn, recordedWaits } from "./record.ts";
import { resizingOf } from "./resizing.ts";
import { type Ground, Scaling } from "./scaling.ts";
import { readTarget, sizesFor } from "./target.ts";

export interface AdviceOptions {
  /** Changes to the scenario, by dotted key. */
  readonly settings?: Settings;
  /** The model, in place of the one that fits the input. It must reject nothing. */
  readonly policy?: Contender;
  /** The shares of the jobs' weight that may be shed, one for each option. */
  readonly budgets?: readonly number[];
  /** The shares of the work: one for all, or one for each budget. The default is twice each budget. */
  readonly workBudgets?: readonly number[];
  /** As in `wait.p99=4h`. */
  readonly target?: string;
  readonly threads?: Threads;
  /** Hears each of the `notices` before the runs start. */
  readonly notice?: (text: string) => void;
  /** Awaited with each run and after every few thousand events, with the runs done and a guess at their total. */
  readonly pace?: (done: number, expected: number) => Promise<unknown> | undefined;
}

const BUDGETS = [0.01, 0.02, 0.05, 0.1];
/** The option to lead with is the helpful one whose budget is nearest to this. */
const USUAL_BUDGET = 0.05;
/** A smaller share off the mean wait is within what any small change to the jobs brings about. */
export const LEAST_GAIN = 0.05;
/** How many times the present cluster the search for an equal gain goes up to. */
const MOST_GROWTH = 16;

/** Simulates the input as it is, with shedding and with more machines, and sets the same jobs side by side. */
export async function adviseOn(input: Input, options: AdviceOptions = {}): Promise<Advice> {
  const { settings = {}, threads, notice, pace } = options;
  const budgets = budgetsOf(options);
  const model = pickModel(input, settings, options.policy);
  const { run } = model.entry;
  const { machines } = run.setup;
  const target = options.target === undefined ? undefined : readTarget(options.target, run.setup.unit);
  const shedders = budgets.map(([budget, workBudget]) =>
    model.entry.with({ "policy.shed": "priced", "policy.budget": budget, "policy.workBudget": workBudget }),
  );
  for (const text of run.notices) notice?.(text);

  const searches = budgets.length + (target ? 4 : 0);
  const expected = budgets.length + 1 + Math.ceil((searches * Math.log2(machines + 1)) / 2);
  let done = 0;
  const runner = new Runner({
    threads,
    jobs: expected * run.workload.demand.jobs,
    width: budgets.length + (target ? 2 : 0),
    pace: pace && (() => pace(done, expected)),
  });
  const ground: Ground = {
    model: model.entry,
    resizing: resizingOf(input, model.entry),
    play: (entry, over) => runner.trial(entry, { over }).finally(() => done++),
  };
  const record = recordedWaits(run);

  // Shedding goes first, since it decides which jobs the other runs are measured over.
  const shed = shedders.map((entry) => new Scaling(ground, entry));
  const after = await runner.each(shed, (scaling) => scaling.now());
  const sets = [...after.map(({ completed }) => completed), ...(record ? [record.jobs] : [])];
  const plain = new Scaling(ground, model.entry, sets);
  const before = await plain.now();
  if (before.summary.jobs.rejected > 0) {
    const problem = "Advice starts from a policy that rejects nothing, and this one rejects jobs.";
    throw new InputError(problem, "flowshed compare takes any policy.");
  }

  const drafts = after.map((trial, i) => optionOf(shed[i]!.entry, budgets[i]!, trial, before.over[i]!));
  const featured = featuredOf(drafts);
  const most = Math.min(MOST_GROWTH * machines, LIMITS.machines);
  const [finished, answer] = await runner.both(
    () =>
      runner.each(drafts, async (draft, i): Promise<ShedOption> => {
        if (!draft.helps) return draft;
        return {
          ...draft,
          equivalent: await plain.sizeFor(({ over }) => over[i]!.wait.mean, draft.wait.mean, most),
        };
      }),
    async () => target && sizesFor(target, plain, shed[featured]!, runner),
  );

  const checked = before.over.at(-1)!;
  const advice = {
    policy: model.entry.label,
    machines,
    why: model.why,
    unshed: before.summary,
    record: record
      ? {
          jobs: checked.jobs,
          recorded: record.wait,
          simulated: checked.wait,
          farIn: farIn(record.wait, checked.wait),
        }
      : null,
    options: finished,
    featured,
    growth: await growthOf(plain, machines, most),
    ...(answer && { target: answer }),
    notices: run.notices,
  };
  return { ...advice, notes: notesOn(advice, model) };
}

type Budgets = readonly [budget: number, workBudget: number];

function budgetsOf({ budgets = BUDGETS, workBudgets }: AdviceOptions): Budgets[] {
  const odd =
    budgets.find((share) => !(share > 0 && share < 1)) ??
    workBudgets?.find((share) => !(share > 0 && share <= 1));
  if (odd !== undefined)
    throw new InputError(`A budget lies between 0 and 1, unlike ${odd}.`, "For 5%, write 0.05.");
  if (
    budgets.length === 0 ||
    (workBudgets && workBudgets.length !== 1 && workBudgets.length !== budgets.length)
  ) {
    throw new InputError(
      "The budgets do not pair up.",
      "Give at least one budget, and one work budget for all or one for each.",
    );
  }
  return budgets
    .map(
      (budget, i): Budgets => [budget, workBudgets?.[i] ?? workBudgets?.[0] ?? Math.min(tidy(2 * budget), 1)],
    )
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

function optionOf(
  { label }: Entry,
  [budget, workBudget]: Budgets,
  { summary }: Trial,
  unshed: Figures,
): ShedOption {
  const { rejected, wait, flow, slowdown } = summary;
  return {
    policy: label,
    budget,
    workBudget,
    rejected,
    wait,
    waitUnshed: unshed.wait,
    flow,
    flowUnshed: unshed.flow,
    slowdown,
    slowdownUnshed: unshed.slowdown,
    helps: wait.mean < (1 - LEAST_GAIN) * unshed.wait.mean,
    equivalent: null,
  };
}

function featuredOf(options: readonly ShedOption[]): number {
  const distance = ({ budget }: ShedOption): number => Math.abs(Math.log(budget / USUAL_BUDGET));
  const ranked = options.toSorted((a, b) => Number(b.helps) - Number(a.helps) || distance(a) - distance(b));
  return options.indexOf(ranked[0]!);
}

function growthOf(plain: Scaling, least: number, most: number): Promise<Advice["growth"]> {
  const counts = plain.counts.filter((count) => count >= least && count <= most);
  return Promise.all(
    counts.map(async (machines) => ({ machines, wait: (await plain.at(machines))!.summary.wait.mean })),
  );
}
