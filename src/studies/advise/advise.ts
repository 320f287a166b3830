import { InputError } from "../../base/errors.ts";
import { changesDemand } from "../../scenario/demand.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { recordedCauses } from "../diagnose/batch.ts";
import { FIT_RUNS } from "../diagnose/fit.ts";
import type { PolicySpec } from "../trials/candidate.ts";
import { Runner, type Threads } from "../trials/runner.ts";
import type { Advice, Cause, Size } from "./advice.ts";
import { Baseline, type Study } from "./baseline.ts";
import { growthRoomOf } from "./growth-room.ts";
import { jobFactsOf } from "./job-facts.ts";
import { rankLevers, tryLevers } from "./levers.ts";
import { judgingOf } from "./models.ts";
import { notesOn, noticesOn } from "./notes.ts";
import { budgetsOf } from "./options.ts";
import { recommend, safeCountIn } from "./recommendation.ts";
import { checkFit, checkRecord, isResized, recordedFigures } from "./record.ts";
import { pickReference } from "./reference.ts";
import { resizingOf } from "./resizing.ts";
import { Scaling } from "./scaling.ts";
import { type Shedding, tryShedding } from "./shedding.ts";
import { fittedBaseline, recordedSiteOf, withRecordedCounts } from "./site.ts";
import { goalOf, readTarget, recordedValue, sizeWithShedding } from "./target.ts";

export interface AdviceOptions {
  /** Changes to the scenario, by dotted key. */
  readonly settings?: Settings;
  /** The reference policy, in place of the one that fits the input. Outside a service it must reject nothing. */
  readonly policy?: PolicySpec;
  /** The shares of the jobs' weight that may be shed, one for each option. */
  readonly budgets?: readonly number[];
  /** The shares of the work: one for all, or one for each budget. The default is twice each budget. */
  readonly workBudgets?: readonly number[];
  /** As in `wait.p99=4h`. */
  readonly target?: string;
  /** What one processor-hour costs elsewhere. */
  readonly price?: number;
  /** The words that name the input in a command, with the flags for reading it. */
  readonly inputArgs?: readonly string[];
  readonly threads?: Threads;
  /** Is called with what the record shows, if there is one, before any lever is tried. */
  readonly onCause?: (cause: Cause) => void;
  /** Awaited with each run and after every few thousand events, with the runs done and a guess at their total. */
  readonly pace?: (done: number, expected: number) => Promise<unknown> | undefined;
}

/** About this many levers apply to most inputs. */
const USUAL_LEVERS = 8;

/** Finds why the input's jobs wait, tries each lever on the same jobs, and sizes the cluster for any target. */
export async function adviseOn(input: Input, options: AdviceOptions = {}): Promise<Advice> {
  const { settings = {}, price, inputArgs = ["FILE"], threads, pace } = options;
  const offered = budgetsOf(options.budgets, options.workBudgets);
  const picked = await pickReference(input, settings, options.policy);
  const { setup, workload } = picked.candidate.run;
  const { sheds, triesGrowth } = judgingOf(setup.policy);
  const budgets = sheds ? offered : [];
  const target = options.target === undefined ? undefined : readTarget(options.target, setup);
  checkPrice(price, setup.unit);

  const site = recordedSiteOf(picked.candidate);
  const reference = site ? withRecordedCounts(picked.candidate, site) : picked.candidate;
  const cause = site ? recordedCauses(site.examination) : (picked.diagnosis ?? null);
  if (cause) options.onCause?.(cause);

  const searches = budgets.length + (target ? 8 : 0);
  const expected =
    (site ? FIT_RUNS + USUAL_LEVERS : 0) + USUAL_LEVERS + Math.ceil(searches * Math.log2(setup.machines + 1));
  let done = 0;
  const runner = new Runner({
    threads: reference.isOwn ? undefined : threads,
    jobs: expected * workload.demand.jobs,
    width: USUAL_LEVERS,
    pace: pace && (() => pace(done, Math.max(expected, done + 2))),
  });
  const study: Study = {
    reference,
    inputArgs,
    resizing: resizingOf(reference),
    runner,
    countRun: () => done++,
  };
  const stated = new Baseline(study);
  const record = budgets.length > 0 ? recordedFigures(reference.run) : undefined;
  const isOtherCluster = isResized(picked.candidate, picked.diagnosis);
  const isOtherDemand = changesDemand(withSettings(input.scenario, settings).demand);
  const aim = target && goalOf(target, reference.run);

  const jobs = jobFactsOf(reference.run);
  const recordedJobs = record ? [record.jobs] : [];

  // Every strand starts as soon as what it needs is known, so that no thread waits while there are runs to do.
  let shedding: Promise<Shedding> | undefined;
  const shed = (): Promise<Shedding> => (shedding ??= tryShedding(stated, budgets, recordedJobs));
  const leversOn = async (baseline: Baseline): ReturnType<typeof tryLevers> =>
    tryLevers(baseline, { jobs, price, budgets: budgets[(await shed()).featured] });
  const [[fitted, inFitted], [sizes, inStated]] = await runner.both(
    async () => {
      const baseline = site && (await fittedBaseline(study, site, recordedJobs));
      return [baseline, baseline ? await leversOn(baseline) : []] as const;
    },
    async () => {
      const { plain, equalGains } = await shed();
      return runner.both(
        () => plain.sizesFor([aim?.goal, ...equalGains]),
        () => leversOn(stated),
      );
    },
  );
  const { drafts, featured, scalings, plain } = await shed();
  const [forTarget, ...equivalents] = sizes;
  const tried = rankLevers([...inStated, ...inFitted]);
  const before = await plain.now();

  async function targetAdvice(): Promise<Advice["target"]> {
    if (!target || !aim) return undefined;
    const { goal, hopeless } = aim;
    const recorded =
      isOtherCluster || isOtherDemand ? null : recordedValue(target, record?.figures, picked.diagnosis);
    const [counts, withShedding] = await runner.both(
      () =>
        runner.each(fitted ? [plain, new Scaling(fitted)] : [plain], (one) =>
          safeCountIn(one, target, aim, recorded),
        ),
      async () => goal && scalings[featured] && sizeWithShedding(target, goal, scalings[featured], stated),
    );
    const none = { machines: null, reason: hopeless ?? "Servers cannot shed by size." };
    return {
      figure: target.figure,
      limit: target.limit,
      now: target.of(before.summary),
      ...(forTarget ? await plain.withLaterMisses(forTarget, goal!) : none),
      withShedding: { policy: drafts[featured]?.policy ?? reference.label, ...(withShedding ?? none) },
      ...(await recommend(counts, goal, tried, recorded)),
    };
  }

  const sized = await targetAdvice();
  const advice = {
    policy: reference.label,
    machines: stated.machines,
    guessed: {
      machines: picked.isSizeGuessed,
      gpus: reference.run.setup.gpus !== setup.gpus,
      policy: picked.isBalancerGuessed ?? false,
    },
    why: picked.why,
    cause,
    isOtherDemand,
    levers: tried.map(({ lever }) => lever),
    resampled: { blocks: jobs.blocks.length, areWeeks: jobs.areBlocksWeeks },
    unshed: before.summary,
    fitted: fitted ? await checkFit(fitted, record) : null,
    record: record ? checkRecord(record.figures.wait, before.over.at(-1)!, isOtherCluster) : null,
    options: drafts.map((draft, i) => ({ ...draft, equivalent: equivalents[i] ?? null })),
    featured,
    growth: await growthOf(plain, sizes),
    ...(sized && { target: sized }),
    ...(triesGrowth && (await growthRoomOf(stated, jobs, tried, aim?.goal))),
    notices: noticesOn(reference, site),
  };
  return { ...advice, notes: notesOn(advice, { ...picked, candidate: reference }) };
}

function checkPrice(price: number | undefined, unit: string | undefined): void {
  if (price === undefined) return;
  if (!(price >= 0 && price < Infinity))
    throw new InputError(`A price cannot be ${price}.`, "Give the cost of one processor-hour, such as 0.04.");
  if (!unit)
    throw new InputError(
      "A price is for an hour, and the input's times have no unit.",
      "State it, as with --set unit=s.",
    );
}

/** The curve goes a little past the largest answer. */
async function growthOf(plain: Scaling, answers: readonly (Size | undefined)[]): Promise<Advice["growth"]> {
  const present = plain.baseline.machines;
  const most = 1.25 * Math.max(present, ...answers.map((size) => size?.machines ?? 0));
  return (await plain.curve(({ summary }) => summary.wait.mean))
    .filter(({ machines }) => machines >= present && machines <= most)
    .map(({ machines, value }) => ({ machines, wait: value }));
}
