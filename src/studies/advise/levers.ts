import { modelOf } from "../../../machines/models.ts";
import { SECONDS_IN } from "../../../machines/setup.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { tidy } from "../../base/numbers.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Baseline } from "./baseline.ts";
import type { JobFacts } from "./job-facts.ts";
import type { Effect, Lever, LeverFigure } from "./lever.ts";
import { LEVERS, type LeverRow, type Situation } from "./lever-table.ts";
import { judgingOf } from "./models.ts";
import type { Budgets } from "./options.ts";
import { FIGURES, failedShareOf, pair } from "./pairing.ts";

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

/** A lever as it turned out in one model. */
interface Attempt {
  readonly row: LeverRow;
  readonly figure: LeverFigure;
  readonly pull: Pull;
  readonly effect: Effect;
}

/** Tries each of the model's levers on a baseline, unless that has nothing to gain. */
export async function tryLevers(baseline: Baseline, options: LeverOptions): Promise<Attempt[]> {
  const { runner } = baseline.study;
  const { policy, seed } = baseline.candidate.run.setup;
  const judging = judgingOf(policy);
  const today = await baseline.trial();
  const figure = judging.figure(today.summary);
  if (today.summary.wait.max === 0 && figure !== "failedShare") return [];

  const attempts = await runner.each(LEVERS[modelOf(policy)], async (row) => {
    // Other runs go on while this lever's is prepared.
    await runner.pause();
    const pull = pullOf(row, baseline, options);
    if (!pull) return [];
    const changed = await baseline.trial(pull.changes);
    const { summary } = changed;
    const effect: Effect = {
      model: baseline.model,
      args: baseline.argsFor(pull.changes),
      value: FIGURES[figure].of(summary),
      ...pair(options.jobs, figure, [today, changed], seed),
      failedShare: failedShareOf(summary),
      ...judging.effect(summary),
      ...(row.kind === "shed" && { sentElsewhere: sentElsewhere(summary, options.price) }),
      ...(summary.requests && { recovery: summary.requests.recovery.state }),
    };
    return { row, figure, pull, effect };
  });
  return attempts.flat();
}

/** Joins each lever's attempts in the models, and ranks the levers by the smaller gain. */
export function rankLevers(attempts: readonly Attempt[]): TriedLever[] {
  const rows = new Set(attempts.map(({ row }) => row));
  return [...rows]
    .map((row) => joined(attempts.filter((attempt) => attempt.row === row)))
    .sort(({ lever: a }, { lever: b }) => a.change - b.change || (a.latency ?? 0) - (b.latency ?? 0));
}

function joined(attempts: readonly Attempt[]): TriedLever {
  const { row, figure, pull } = attempts[0]!;
  const effects = attempts.map(({ effect }) => effect).sort((a, b) => b.change - a.change);
  const [cautious, other] = effects as [Effect, Effect?];
  const lever: Lever = {
    kind: row.kind,
    label: pull.label,
    figure,
    outcome: outcomeOf(cautious, other),
    ...cautious,
    ...(other && {
      statedChange: other.change,
      otherEnd: { model: other.model, args: other.args, value: other.value, interval: other.interval },
    }),
  };
  return { lever, pulls: attempts.map((attempt) => attempt.pull) };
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

/**
 * The fitted site's downtime and limits are tied to the recorded schedule, and any other schedule suits them less well.
 * So a harm counts only if the stated model is sure of it too.
 */
function outcomeOf(cautious: Effect, other: Effect | undefined): Lever["outcome"] {
  if (cautious.jobs < FEWEST_JOBS) return "unclear";
  if (cautious.interval[1] < 0) return "helps";
  const isHarm = ({ interval: [low] }: Effect): boolean => low > 0;
  return isHarm(cautious) && (other ? isHarm(other) : cautious.model === "stated") ? "harms" : "unclear";
}

/** Whether one model is sure of a harm that the other does not confirm, or could not try. */
export const isDisputedHarm = ({ outcome, jobs, interval: [low] }: Lever): boolean =>
  outcome === "unclear" && jobs >= FEWEST_JOBS && low > 0;

/** Whether a lever shortens the latency of a service that loses nothing today by making requests fail. */
export const addsFailures = ({ figure, failedShare }: Lever): boolean =>
  figure === "latency.p99" && failedShare > 0;

function sentElsewhere({ rejected, unit }: Summary, price: number | undefined): Effect["sentElsewhere"] {
  const lost = rejected.bySize.reduce((sum, payer) => sum + payer.rejected.work, 0);
  const work = tidy(unit ? (lost * SECONDS_IN[unit]) / SECONDS_IN.h : lost);
  return { work, workShare: rejected.workShare, ...(price !== undefined && { cost: tidy(price * work) }) };
}
