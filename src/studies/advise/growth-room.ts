import type { Recovery } from "../../analysis/summary/summary.ts";
import { tidy } from "../../base/numbers.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import type { Trial } from "../trials/trial.ts";
import type { GrowthRoom } from "./advice.ts";
import type { Baseline } from "./baseline.ts";
import type { JobFacts } from "./job-facts.ts";
import { roundish } from "./lever-table.ts";
import type { TriedLever } from "./levers.ts";
import { MOST_FAILED } from "./models.ts";
import { failedShareOf, latencyOf } from "./pairing.ts";
import type { Goal } from "./scaling.ts";

/** Demand is tried in twentieths of today's, up to four times it. */
const [STEPS_IN_ONE, MOST_STEPS] = [20, 80];
/** Without a target, the p99 latency may grow to this many times today's. */
const TOLERATED = 2;
/** The spike at least doubles the demand, and overloads the service by half. It starts a fifth of the way through. */
const SPIKE = { factor: 2, most: 100, load: 1.5, start: 0.2, share: 0.1, timeouts: 10 };

export async function growthRoomOf(
  baseline: Baseline,
  jobs: JobFacts,
  levers: readonly TriedLever[],
  goal: Goal | undefined,
): Promise<Partial<GrowthRoom>> {
  if (jobs.span === 0) return {};
  const [headroom, spike] = await baseline.study.runner.both(
    () => headroomOf(baseline, goal),
    () => spikeOn(baseline, jobs, levers),
  );
  return { headroom, spike };
}

const demandRulesOf = ({ candidate: { input, settings } }: Baseline): unknown[] =>
  [withSettings(input.scenario, settings).demand ?? []].flat();

/** A rule as `--demand` takes it, after any that the user gave. */
function withDemand(baseline: Baseline, rule: number | string): Settings {
  const { demand } = baseline.candidate.settings;
  const given = typeof demand === "object" ? "" : String(demand ?? "");
  return { ...baseline.study.resizing(baseline.machines), demand: given ? `${given} ${rule}` : rule };
}

async function headroomOf(baseline: Baseline, goal: Goal | undefined): Promise<GrowthRoom["headroom"]> {
  const today = await baseline.trial();
  const latencyLimit = goal ? null : roundish(TOLERATED * latencyOf(today.summary).p99);
  const copes = (trial: Trial): boolean =>
    trial.summary.offeredLoad < 1 &&
    failedShareOf(trial.summary) <= MOST_FAILED &&
    (goal ? goal.figure(trial) <= goal.limit : latencyOf(trial.summary).p99 <= latencyLimit!);
  const stated = demandRulesOf(baseline).reduce<number>(
    (all, rule) => (typeof rule === "number" ? all * rule : all),
    1,
  );
  const changesAt = (steps: number): Settings =>
    steps === STEPS_IN_ONE ? {} : withDemand(baseline, tidy((stated * steps) / STEPS_IN_ONE));

  let [low, high] = copes(today) ? [STEPS_IN_ONE, MOST_STEPS + 1] : [0, STEPS_IN_ONE];
  while (high - low > 1) {
    const steps = (low + high) >> 1;
    // An overloaded service cannot cope, and is the slowest kind to simulate.
    const isOverloaded = low >= STEPS_IN_ONE && (today.summary.offeredLoad * steps) / STEPS_IN_ONE > 1.1;
    if (!isOverloaded && copes(await baseline.simulate(changesAt(steps)))) low = steps;
    else high = steps;
  }
  const args = baseline.argsFor(changesAt(Math.max(low, 1)));
  return { factor: low / STEPS_IN_ONE, isLowerBound: low === MOST_STEPS, latencyLimit, args };
}

async function spikeOn(
  baseline: Baseline,
  { span }: JobFacts,
  levers: readonly TriedLever[],
): Promise<GrowthRoom["spike"]> {
  const { offeredLoad, requests, clients } = (await baseline.trial()).summary;
  const hasOwn =
    (requests?.recovery.collapses ?? 0) > 0 ||
    demandRulesOf(baseline).some((rule) => typeof rule !== "number");
  const factor = roundish(Math.min(Math.max(SPIKE.factor, SPIKE.load / offeredLoad), SPIKE.most));
  const from = roundish(SPIKE.start * span);
  const length = roundish(Math.min(SPIKE.share * span, SPIKE.timeouts * (clients?.timeout ?? Infinity)));
  const spike = hasOwn ? {} : withDemand(baseline, `${factor}:from=+${from}:to=+${tidy(from + length)}`);
  const recoveryWith = async (changes: Settings): Promise<Recovery["state"] | null> =>
    (await baseline.trial({ ...spike, ...changes })).summary.requests?.recovery.state ?? null;

  const recovery = await recoveryWith({});
  const cures = await baseline.study.runner.each(
    recovery === "collapsed" ? levers : [],
    async ({ pulls: [pull] }) => ((await recoveryWith(pull!.changes)) === "collapsed" ? [] : pull!.label),
  );
  const { summary } = await baseline.trial(spike);
  return {
    added: hasOwn ? null : { factor, length },
    recovery,
    failedShare: failedShareOf(summary),
    p99: latencyOf(summary).p99,
    curedBy: cures.flat(),
    args: baseline.argsFor(spike),
  };
}
