import type { GroupKind } from "../../../machines/site.ts";
import { CAUSES, noTicks, type Ticks } from "../../analysis/record/causes.ts";
import { Distribution } from "../../analysis/summary/distribution.ts";
import { statisticsOf } from "../../analysis/summary/times.ts";
import { formatCount } from "../../base/format.ts";
import { ratio, sum } from "../../base/numbers.ts";
import { isDate } from "../../base/typed-time.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import {
  type BatchDiagnosis,
  type BySource,
  type CauseShares,
  type GroupDiagnosis,
  type RecordedCauses,
  WAIT_SOURCES,
} from "./diagnosis.ts";
import { type Examination, examine, sizeNotices } from "./examination.ts";
import { FIT_RUNS, type FitPacing, fitTo, type Waits, waitsIn } from "./fit.ts";
import { plateausOf } from "./plateaus.ts";

/** Finds the causes of the recorded waits, and fits a site to them. The scenario is that site's. */
export async function diagnoseBatch(
  input: Input,
  { pace }: FitPacing,
): Promise<{ diagnosis: BatchDiagnosis; scenario: ValidScenario }> {
  const examination = examine(input);
  const causes = recordedCauses(examination);
  const paceRun = (done: number): Promise<unknown> | undefined => pace?.(done, FIT_RUNS + 1);
  const fit = await fitTo(input, examination, { pace: pace && paceRun });
  const plainRun = prepare(fit.stated);
  const plain = await waitsIn(plainRun, pace && (() => paceRun(FIT_RUNS)));
  const { whole, byPeriod } = sideBySide(examination, fit.waits, plain);

  const diagnosis: BatchDiagnosis = {
    ...causes,
    periods: byPeriod.map(({ jobs, sums }, i) => ({
      ...causes.periods[i]!,
      jobs,
      meanWait: jobs > 0 ? bySource((source) => ratio(sums[source]!, jobs)) : null,
    })),
    models: {
      ...bySource((source) => statisticsOf(whole[source]!)),
      jobs: whole[0]!.count,
      holdScale: fit.holdScale,
    },
    notices: [
      ...new Set([
        ...examination.trace.notices,
        ...plainRun.notices,
        ...sizeNotices(examination, { machines: "--machines", gpus: "--gpus" }),
        ...skippedNotices(examination.skipped),
      ]),
    ],
  };
  return { diagnosis, scenario: fit.fitted.scenario };
}

/** The part of a diagnosis that needs no simulation. */
export function recordedCauses(examination: Examination): RecordedCauses {
  const { record, availability, attribution, period, trace } = examination;
  const { timescale, unit } = record;
  const ticks = added(attribution.byKind);
  const plateaus = plateausOf(examination.walk, availability, examination.peaks.groups, sum(ticks));

  return {
    kind: "batch",
    unit: unit ?? null,
    clockStart: isDate(timescale.origin, unit) ? 0 : (trace.clockStart ?? null),
    jobs: record.jobs.length,
    stillRunning: record.jobs.filter(({ place }) => place < 0).length,
    skipped: examination.skipped,
    machines: availability.processors,
    gpus: availability.gpus,
    guessed: examination.guessed,
    meanWait: ratio(timescale.units(sum(ticks)), record.jobs.length),
    longestWait: timescale.units(
      record.jobs.reduce((most, job) => Math.max(most, job.start - job.release), 0),
    ),
    shares: sharesOf(ticks),
    users: groupsOf(examination, "user", sum(ticks)),
    queues: groupsOf(examination, "queue", sum(ticks)),
    plateaus,
    stalls: availability.stalls.map(({ from, to }) => ({
      from: timescale.timeAt(from),
      to: timescale.timeAt(to),
    })),
    period: timescale.units(period),
    periods: attribution.byPeriod.map((inPeriod, i) => ({
      from: timescale.timeAt(i * period),
      share: ratio(sum(inPeriod), sum(ticks)),
      causes: sharesOf(inPeriod),
    })),
  };
}

function added(parts: readonly Ticks[]): Ticks {
  return parts.reduce((sums, part) => sums.map((ticks, cause) => ticks + part[cause]!), noTicks());
}

function sharesOf(ticks: Ticks): CauseShares {
  return Object.fromEntries(CAUSES.map((cause, i) => [cause, ratio(ticks[i]!, sum(ticks))])) as CauseShares;
}

function bySource<Figure>(figure: (source: number) => Figure): BySource<Figure> {
  return Object.fromEntries(WAIT_SOURCES.map((name, i) => [name, figure(i)])) as BySource<Figure>;
}

function groupsOf(
  { record, attribution }: Examination,
  key: GroupKind,
  allWaiting: number,
): GroupDiagnosis[] {
  const books = record.groups.map((group) => ({ group, jobs: 0, parts: [] as Ticks[] }));
  for (const { kind } of record.jobs) books[kind[key].index]!.jobs++;
  for (const kind of record.kinds) books[kind[key].index]!.parts.push(attribution.byKind[kind.index]!);
  return books
    .filter(({ group }) => group.key === key)
    .map(({ group: { name }, jobs, parts }) => {
      const ticks = added(parts);
      const meanWait = ratio(record.timescale.units(sum(ticks)), jobs);
      return { name, jobs, meanWait, share: ratio(sum(ticks), allWaiting), causes: sharesOf(ticks) };
    })
    .sort((a, b) => b.share - a.share || (a.name < b.name ? -1 : 1));
}

/** The waits of the same jobs from each source, in the order of `WAIT_SOURCES`, in all and by the period of their release. */
function sideBySide(
  { record, attribution, period }: Examination,
  fitted: Waits,
  plain: Waits,
): { whole: Distribution[]; byPeriod: { jobs: number; sums: number[] }[] } {
  const whole = WAIT_SOURCES.map(() => new Distribution());
  const byPeriod = attribution.byPeriod.map(() => ({ jobs: 0, sums: WAIT_SOURCES.map(() => 0) }));
  for (const { place, release, start } of record.jobs) {
    const waits = [record.timescale.units(start - release), fitted[place]!, plain[place]!];
    if (!waits.every((wait) => wait >= 0)) continue;
    const inPeriod = byPeriod[Math.floor(release / period)]!;
    inPeriod.jobs++;
    for (const [source, wait] of waits.entries()) {
      whole[source]!.add(wait);
      inPeriod.sums[source]! += wait;
    }
  }
  return { whole, byPeriod };
}

function skippedNotices(skipped: Examination["skipped"]): string[] {
  const count = sum(Object.values(skipped));
  const causes = Object.entries(skipped).map(([cause, part]) => `${formatCount(part)} ${cause}`);
  return count > 0
    ? [`Skipped ${formatCount(count, "record")}, whose waits are not counted: ${causes.join(", ")}.`]
    : [];
}
