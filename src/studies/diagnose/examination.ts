import type { ByModel } from "../../../machines/models.ts";
import { SECONDS_IN } from "../../../machines/setup.ts";
import { type Availability, availabilityOf } from "../../analysis/record/availability.ts";
import { type Attribution, attribute } from "../../analysis/record/causes.ts";
import { type DayLimit, limitsOf } from "../../analysis/record/limits.ts";
import { type ClusterRecord, type Entry, recordOf } from "../../analysis/record/record.ts";
import { peaksOf, Walk } from "../../analysis/record/walk.ts";
import { InputError, located } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { recordIn } from "../../inputs/log-record.ts";
import { listedJobs } from "../../scenario/listed-jobs.ts";
import { BATCH_RULES } from "../../scenario/models/batch-rules.ts";
import { modelOfScenario } from "../../scenario/policy.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { ResolvedScenario } from "../../scenario/schema.ts";
import { withTimesResolved } from "../../scenario/times.ts";
import type { Locate } from "../../scenario/validate.ts";
import type { Trace, Workload } from "../../workload/workload.ts";

/** All that the record alone shows. No simulation has a part in it. */
export interface Examination {
  readonly trace: Trace;
  readonly record: ClusterRecord;
  readonly walk: Walk;
  readonly peaks: ReturnType<typeof peaksOf>;
  readonly availability: Availability;
  readonly limits: readonly (readonly DayLimit[])[];
  /** The ticks in each of the attribution's periods. */
  readonly period: number;
  readonly attribution: Attribution;
  /** Which counts nobody stated, so that they are the most that the record has in use at once. */
  readonly guessed: { readonly machines: boolean; readonly gpus: boolean };
  /** Records of the input that are not in the record, by cause. */
  readonly skipped: Readonly<Record<string, number>>;
}

/** The input's `machines` and `gpus` are taken as those that the record was made on. */
export function examine(input: Input): Examination {
  const locate: Locate = input.locate ?? (() => ({}));
  const { scenario, unit } = withTimesResolved(input.scenario, input.trace, locate);
  const { jobs: listed } = scenario.workload;
  const trace = listed ? listedJobs(listed, locate) : input.trace && recordIn(input.trace);
  const inFile = { file: locate([]).file };
  if (!trace?.footprint().recordedJobs)
    throw NO_RECORD_ERRORS[modelOfScenario(scenario)](scenario).at(inFile);
  const { cluster } = located(
    () => BATCH_RULES.sizeCluster(scenario, trace),
    () => inFile,
  );
  if (cluster.groups.length > 1) throw partitionsError().at(inFile);

  const workload = trace.on(cluster);
  const record = recordOf(() => entriesOf(workload, trace), {
    resolution: scenario.resolution,
    unit,
    lastMoment: trace.lastMoment,
  });
  const walk = new Walk(record);
  const peaks = peaksOf(walk);
  const isSized = scenario.machines ?? scenario.groups ?? (trace.cluster && !trace.isClusterImplied);
  // The peak is taken afresh, because a run's own guess leaves out the jobs that were still running.
  const processors = isSized
    ? cluster.machines
    : Math.max(peaks.cluster.processors, trace.footprint().widest);
  const gpus = scenario.gpus ?? peaks.cluster.gpus;
  const availability = availabilityOf(walk, { processors, gpus });
  const limits = limitsOf(walk, availability);
  const period = periodOf(record);
  return {
    trace,
    record,
    walk,
    peaks,
    availability,
    limits,
    period,
    attribution: attribute(walk, availability, limits, period),
    guessed: { machines: !isSized, gpus: scenario.gpus === undefined && gpus > 0 },
    skipped: skippedOf(workload, record),
  };
}

function* entriesOf(workload: Workload, { running = [] }: Trace): Generator<Entry> {
  yield* workload.jobs();
  for (const { release, start, ...details } of running)
    yield { release: release ?? start, details: { ...details, recordedStart: start } };
}

function skippedOf({ skipped, demand }: Workload, { jobs }: ClusterRecord): Record<string, number> {
  const finished = jobs.reduce((count, { place }) => count + Number(place >= 0), 0);
  const counts = {
    ...skipped,
    "still-running": (skipped["still-running"] ?? 0) - (jobs.length - finished),
    "no-recorded-start": (skipped["no-recorded-start"] ?? 0) + demand.jobs - finished,
  };
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}

const WEEK = 7 * SECONDS_IN.d;
/** The lengths, in seconds, into which a record may be cut, from the longest. */
const PERIODS = [WEEK, SECONDS_IN.d, 21_600, 3600, 600, 60, 10, 1];
const [FEWEST_PERIODS, MOST_PERIODS] = [3, 260];

/** Weeks, or for a brief record the longest familiar length of which it has several. */
function periodOf({ jobs, timescale, unit }: ClusterRecord): number {
  const span = jobs.reduce((last, { start }) => Math.max(last, start), 0) + 1;
  const lengths = PERIODS.map((seconds) => timescale.positiveTicks(seconds / SECONDS_IN[unit ?? "s"]));
  const length = lengths.find((ticks) => span >= FEWEST_PERIODS * ticks) ?? Math.ceil(span / 10);
  return length * Math.ceil(span / length / MOST_PERIODS);
}

/** Real records overlap a little, since their times are rounded and their jobs' ends are late. */
const PLAUSIBLE_EXCESS = 1.1;

/** Says which counts were guessed, or are too small to be the record's. `remedies` tell how to state each. */
export function sizeNotices(
  { guessed, availability, peaks }: Examination,
  remedies: { readonly machines: string; readonly gpus: string },
): string[] {
  function noticeOn(key: "machines" | "gpus", measure: "processors" | "gpus", noun: string): string[] {
    const [count, peak] = [availability[measure], peaks.cluster[measure]];
    if (guessed[key]) {
      return [
        `The input does not state its ${noun}s, so ${formatCount(count, noun)} is a guess: the most that it records in use at once. Give ${remedies[key]} if you know the real count.`,
      ];
    }
    if (peak <= PLAUSIBLE_EXCESS * count) return [];
    return [
      `The record has up to ${formatCount(peak, noun)} in use, on a cluster of ${formatCount(count)}, so the causes may be wrong. Perhaps jobs shared them or were suspended. If the cluster was larger, give ${remedies[key]}.`,
    ];
  }
  return [...noticeOn("machines", "processors", "processor"), ...noticeOn("gpus", "gpus", "GPU")];
}

const NO_RECORD_ERRORS: ByModel<(scenario: ResolvedScenario) => InputError> = {
  "one-job": noStartsError,
  batch: noStartsError,
  service: () =>
    new InputError(
      "A service is diagnosed from its request log, and this input is not one.",
      "Give a proxy's or a server's access log. To simulate a service, use flowshed run.",
    ),
};

function noStartsError(scenario: ResolvedScenario): InputError {
  const remedy = scenario.workload.trace
    ? "It needs a column of start times or of waits: Start in sacct, field 3 in SWF, or start or wait in a table. If the column has another name, give --columns start=NAME."
    : "Give each listed job a recordedStart, or simulate the scenario with flowshed run --policy easy --log run.jsonl and use the log.";
  return new InputError("The input does not record when any job started.", remedy);
}

function partitionsError(): InputError {
  return new InputError(
    "The record is read as that of one pool of processors, and this cluster has several partitions.",
    "Leave out --partitions and groups, or keep one partition's jobs with --where.",
  );
}
