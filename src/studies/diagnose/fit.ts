import { Timescale } from "../../../machines/timescale.ts";
import { formatCount } from "../../base/format.ts";
import { simulateRun } from "../../engine/simulate.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { placeOf } from "../../workload/workload.ts";
import { type Examination, examine, sizeNotices } from "./examination.ts";
import { holdsOf, rulesOf } from "./rules.ts";

/** The cluster that a record was made on, where that is not what the input states or shows. */
export interface RecordedCluster {
  readonly machines?: number;
  readonly gpus?: number;
}

export interface FitPacing {
  /** Awaited after every few thousand events, with the runs that are done and the most that there will be. */
  readonly pace?: (done: number, expected: number) => Promise<unknown> | undefined;
}

/** The wait of the job at each place of the input, in time units. It is NaN for one that the run did not start. */
export type Waits = Float64Array;

export interface Fit {
  /** The input under the rules that were stated, on the record's cluster. */
  readonly stated: Input;
  /** The same under the fitted site. Any settings may be tried on it, and the site scales with `machines`. */
  readonly fitted: Input;
  /** What the unexplained waits were multiplied by to make the holds. */
  readonly holdScale: number;
  readonly waits: Waits;
}

const [GREATEST_SCALE, BISECTIONS] = [4, 6];
export const FIT_RUNS = 1 + BISECTIONS;

/** The keys of `easy` that describe a scheduler. Those that reject jobs have no place in a model of the record. */
const SCHEDULER_KEYS = ["order", "backfill", "times", "halfLife", "period"];

/** Adds what the record shows to the stated rules, and scales the holds until the mean wait is the recorded one. */
export async function fitTo(input: Input, examination: Examination, { pace }: FitPacing): Promise<Fit> {
  const { record, availability, attribution } = examination;
  const stated = statedOn(input, examination);
  const { site } = stated.scenario;
  const rules = rulesOf(examination);
  const holds = holdsOf(attribution.unexplained);
  let done = 0;

  async function attempt(holdScale: number): Promise<Fit & { excess: number }> {
    const scaled = holds.map((ticks) => record.timescale.units(Math.round(holdScale * ticks)));
    const fittedSite = {
      ...site,
      scaleFrom: availability.processors,
      limits: [...(site?.limits ?? []), ...rules.limits],
      capacity: [...(site?.capacity ?? []), ...rules.capacity],
      holds: scaled.some((hold) => hold > 0) ? scaled : site?.holds,
    };
    const fitted = { ...stated, scenario: withSettings(stated.scenario, { site: fittedSite }) };
    const waits = await waitsIn(prepare(fitted), pace && (() => pace(done, FIT_RUNS)));
    done++;
    let excess = 0;
    for (const { place, release, start } of record.jobs)
      if (waits[place]! >= 0) excess += waits[place]! - record.timescale.units(start - release);
    return { stated, fitted, holdScale, waits, excess };
  }

  let best = await attempt(0);
  if (best.excess >= 0 || holds.every((hold) => hold === 0)) return best;
  let [low, high] = [0, GREATEST_SCALE];
  while (done < FIT_RUNS) {
    const tried = await attempt((low + high) / 2);
    if (tried.excess < 0) low = tried.holdScale;
    else high = tried.holdScale;
    if (Math.abs(tried.excess) < Math.abs(best.excess)) best = tried;
  }
  return best;
}

function statedOn(input: Input, { availability: { processors, gpus } }: Examination): Input {
  const { policy } = input.scenario;
  const keys = Object.entries(policy.name === "easy" ? policy : {}).filter(([key]) =>
    SCHEDULER_KEYS.includes(key),
  );
  const scenario: ValidScenario = {
    ...input.scenario,
    policy: { name: "easy", ...Object.fromEntries(keys) },
  };
  return { ...input, scenario: withSettings(scenario, { machines: processors, gpus: gpus || undefined }) };
}

export async function waitsIn(run: Run, pace?: () => Promise<unknown> | undefined): Promise<Waits> {
  const { demand, omitted = [] } = run.workload;
  const timescale = new Timescale(run.setup);
  const releases = new Float64Array(demand.jobs);
  const waits = new Float64Array(demand.jobs + omitted.length).fill(Number.NaN);
  await simulateRun(run, { pace }).forEach((event) => {
    if (event.type === "job.arrived") releases[event.job] = event.time;
    else if (event.type === "job.allocated")
      waits[placeOf(event.job, omitted)] = timescale.units(event.time - releases[event.job]!);
  });
  return waits;
}

/** The settings that describe the record's own site and clock, which the fit must know. All others are things to try. */
export const isStated = (key: string): boolean =>
  /^(seed|resolution|unit|site|limit)\b/.test(key) && key !== "site.limitFactor";

const STATED_LIMITS =
  "With --fit, a --limit is taken to have held when the record was made, and the fitted limits hold too. To try looser limits, give --set site.limitFactor=2.";

/**
 * Fits a site to an input's record, once, for any number of runs. The rules among the settings become part of the
 * fit, and the other settings are returned, to be tried on it: `machines` or `gpus` for another size, `policy` for
 * another scheduler, and `site.limitFactor` for looser limits. `--fit` with the same flags repeats any such run.
 */
export async function withFit<Loaded extends Input>(
  input: Loaded,
  settings: Settings,
  { machines, gpus, pace }: RecordedCluster & FitPacing,
): Promise<{ input: Loaded; settings: Settings }> {
  const among = (wanted: boolean): Settings =>
    Object.fromEntries(Object.entries(settings).filter(([key]) => isStated(key) === wanted));
  const recorded = {
    ...input,
    scenario: withSettings(input.scenario, { ...among(true), machines, gpus, demand: null }),
  };
  const examination = examine(recorded);
  const { fitted } = await fitTo(recorded, examination, { pace });
  const { processors } = examination.availability;
  const notices = [
    ...(input.notices ?? []),
    ...examination.trace.notices.filter((notice) => !input.trace?.notices.includes(notice)),
    ...sizeNotices(examination, { machines: "--fit=N", gpus: `--fit=${processors}:gpus=N` }),
    `The site is fitted to the record on ${formatCount(processors, "processor")}. It explains that period and forecasts no other, and it tends to understate what a change buys. Its delays are drawn at random, so see how far --seed moves a result. flowshed diagnose shows how well it fits.`,
    ...(Object.keys(among(true)).some((key) => key.startsWith("limit")) ? [STATED_LIMITS] : []),
  ];
  // The site is fitted to the record as it is, and a scenario's demand is then tried on it.
  const scenario = { ...fitted.scenario, demand: input.scenario.demand };
  return { input: { ...input, scenario, notices }, settings: among(false) };
}
