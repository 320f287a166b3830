import { modelOf } from "../../../machines/models.ts";
import { isService, SECONDS_IN } from "../../../machines/setup.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { tidy } from "../../base/numbers.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Baseline } from "./baseline.ts";
import type { JobFacts } from "./job-facts.ts";
import type { Effect, Lever, LeverFigure } from "./lever.ts";
import { LEVERS, type LeverRow, type Situation } from "./lever-table.ts";
import type { Budgets } from "./options.ts";
import { FIGURES, failedShareOf, latencyOf, pair } from "./pairing.ts";

/** A lever on one baseline. */
export interface Pull {
  readonly baseline: Baseline;
  readonly label: string;
  readonly changes: Settings;
}

export interface TriedLever {
  readonly lever: Lever;
  readonly pulls: readonly Pull[];
}

interface LeverOptions {
  readonly jobs: JobFacts;
  readonly budgets: Budgets | undefined;
  readonly price: number | undefined;
}

/** With fewer jobs than this, the blocks are single jobs, which are not independent. */
export const FEWEST_JOBS = 40;

function figureFor(today: Summary): LeverFigure {
  if (!isService(today.policy)) return "wait.mean";
  return failedShareOf(today) > 0 ? "failedShare" : "latency.p99";
}

/** Tries each lever of the model on each baseline that has something to gain, and ranks them, best first. */
export async function tryLevers(
  baselines: readonly Baseline[],
  options: LeverOptions,
): Promise<TriedLever[]> {
  const { runner, reference } = baselines[0]!.study;
  const todays = await runner.each(baselines, (baseline) => baseline.trial());
  const figure = figureFor(todays[0]!.summary);
  const open = baselines.filter((_, i) => todays[i]!.summary.wait.max > 0 || figure === "failedShare");

  async function effectOf({ baseline, changes }: Pull, kind: Lever["kind"]): Promise<Effect> {
    const runs = [await baseline.trial(), await baseline.trial(changes)] as const;
    const { summary } = runs[1];
    return {
      model: baseline.model,
      args: baseline.argsFor(changes),
      value: FIGURES[figure].of(summary),
      ...pair(options.jobs, figure, runs, reference.run.setup.seed),
      failedShare: failedShareOf(summary),
      ...(isService(summary.policy) && { latency: latencyOf(summary).p99 }),
      ...(kind === "shed" && { sentElsewhere: sentElsewhere(summary, options.price) }),
      ...(summary.requests && { recovery: summary.requests.recovery.state }),
    };
  }

  const tried = await runner.each(LEVERS[modelOf(reference.run.setup.policy)], async (row) => {
    // Other runs go on while this lever's are prepared.
    await runner.pause();
    const pulls = open.flatMap((baseline) => pullOf(row, baseline, options) ?? []);
    const effects = await runner.each(pulls, (pull) => effectOf(pull, row.kind));
    const [cautious, other] = effects.toSorted((a, b) => b.change - a.change);
    if (!cautious) return [];
    const lever: Lever = {
      kind: row.kind,
      label: pulls[0]!.label,
      figure,
      outcome: outcomeOf(cautious),
      ...cautious,
      ...(other && {
        statedChange: other.change,
        otherEnd: { model: other.model, args: other.args, value: other.value, interval: other.interval },
      }),
    };
    return { lever, pulls };
  });
  return tried.flat().sort(({ lever: a }, { lever: b }) => byMerit(a, b));
}

function pullOf(row: LeverRow, baseline: Baseline, { jobs, budgets }: LeverOptions): Pull | undefined {
  const { setup } = baseline.candidate.run;
  const situation: Situation = { ...setup, baseline, jobs, budgets };
  if (row.applies && !row.applies(situation)) return undefined;
  const changes = typeof row.settings === "function" ? row.settings(situation) : row.settings;
  const changed = baseline.candidate.with(changes);
  const rules = ({ id: _, chosen: __, ...rest }: typeof setup): string => JSON.stringify(rest);
  if (!changed.canRun || rules(changed.run.setup) === rules(setup)) return undefined;
  return { baseline, label: typeof row.label === "function" ? row.label(situation) : row.label, changes };
}

function outcomeOf({ jobs, interval: [low, high] }: Effect): Lever["outcome"] {
  if (jobs < FEWEST_JOBS || (low <= 0 && high >= 0)) return "unclear";
  return high < 0 ? "helps" : "harms";
}

/** Whether a lever shortens the latency of a service that loses nothing today by making requests fail. */
export const addsFailures = ({ figure, failedShare }: Lever): boolean =>
  figure === "latency.p99" && failedShare > 0;

function byMerit(a: Lever, b: Lever): number {
  return (
    Number(addsFailures(a)) - Number(addsFailures(b)) ||
    a.change - b.change ||
    (a.latency ?? 0) - (b.latency ?? 0)
  );
}

function sentElsewhere({ rejected, unit }: Summary, price: number | undefined): Effect["sentElsewhere"] {
  const lost = rejected.bySize.reduce((sum, payer) => sum + payer.rejected.work, 0);
  const work = tidy(unit ? (lost * SECONDS_IN[unit]) / SECONDS_IN.h : lost);
  return { work, workShare: rejected.workShare, ...(price !== undefined && { cost: tidy(price * work) }) };
}
