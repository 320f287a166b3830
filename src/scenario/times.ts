import type { TimeUnit } from "../../machines/setup.ts";
import { resolveTimes } from "../base/lengths.ts";
import { isDate, readLength } from "../base/typed-time.ts";
import type { Trace } from "../workload/workload.ts";
import { type ResolvedScenario, scenarioSchema, type ValidScenario } from "./schema.ts";
import { type Locate, validateScenario } from "./validate.ts";

export interface TimedScenario {
  readonly scenario: ResolvedScenario;
  /** The run's unit of time. It is seconds if only the scenario's lengths have units. */
  readonly unit: TimeUnit | undefined;
  readonly notices: readonly string[];
}

/** Turns every time that is written as text, such as `300ms` or `+2d`, into a number on the input's clock. */
export function withTimesResolved(
  stated: ValidScenario,
  trace: Trace | undefined,
  locate?: Locate,
): TimedScenario {
  const known = trace?.unit ?? stated.unit;
  const unit = known ?? "s";
  const first = trace?.demand.firstRelease ?? firstListedRelease(stated, unit);
  const clock = { unit, first, hasDates: isDate(first, unit), clockStart: trace?.clockStart };
  const scenario = resolveTimes(scenarioSchema, stated, clock, locate);
  if (scenario === stated) return { scenario, unit: known, notices: [] };

  // Bounds, and rules that relate two times, can be checked only on numbers.
  validateScenario(scenario, locate);
  const guess =
    "The trace states no unit of time, so its times are taken as seconds. --units ms says otherwise.";
  return { scenario, unit, notices: trace && !known ? [guess] : [] };
}

function firstListedRelease({ workload: { jobs = [] } }: ValidScenario, unit: TimeUnit): number {
  const inUnit = (release: number | string): number =>
    typeof release === "number" ? release : readLength(release, unit);
  const first = jobs.reduce((least, { release }) => Math.min(least, inUnit(release)), Infinity);
  return jobs.length > 0 ? first : 0;
}
