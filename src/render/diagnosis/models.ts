import { formatCount } from "../../base/format.ts";
import { type BatchDiagnosis, type BySource, WAIT_SOURCES } from "../../studies/diagnose/diagnosis.ts";
import { comparableDurations } from "../durations.ts";
import { type Section, under } from "../outline.ts";
import { cutNote, extentOf, MOST_ROWS, periodNoun, periodStart, wholePercent } from "./words.ts";

const STATISTICS = ["mean", "p50", "p95"] as const;
/** The fit has found the recorded mean if it is within this share of it. */
const MATCH = 0.1;

export function periodsTitle(diagnosis: BatchDiagnosis): string {
  const noun = periodNoun(diagnosis);
  return `${noun[0]!.toUpperCase()}${noun.slice(1)} by ${noun}`;
}

/** Sets the fitted site and plain `easy` beside the record, on figures that were not fitted. */
export function modelSections(diagnosis: BatchDiagnosis): Section[] {
  const { models, jobs } = diagnosis;
  const columns = STATISTICS.map((key) => cells(diagnosis, (source) => models[source][key]));
  const scope =
    models.jobs < jobs ? ` These are the ${formatCount(models.jobs, "job")} that the models ran.` : "";
  const whole = {
    title: "The models against the record",
    text: [
      `Plain is the policy easy with the rules that you stated. Fitted adds the limits, stalls and delays that the record shows. ${meanInWords(diagnosis)}${scope}`,
    ],
    table: {
      head: ["wait", ...STATISTICS],
      rows: WAIT_SOURCES.map((source, row) => [source, ...columns.map((column) => column[row]!)]),
    },
  };
  return [whole, periodsSection(diagnosis)];
}

function cells({ unit }: BatchDiagnosis, figure: (source: keyof BySource<number>) => number): string[] {
  const figures = WAIT_SOURCES.map(figure);
  return figures.map(comparableDurations(figures, unit ?? undefined));
}

function meanInWords({ models: { recorded, fitted } }: BatchDiagnosis): string {
  return Math.abs(fitted.mean - recorded.mean) <= MATCH * recorded.mean
    ? "The fitted mean matches by construction, which proves nothing: judge by the p95, which was not fitted."
    : `The fitted mean should match by construction, but here it is ${recorded.mean > 0 ? `${wholePercent(fitted.mean / recorded.mean)} of` : "above"} the recorded one, so trust the fit less.`;
}

function periodsSection(diagnosis: BatchDiagnosis): Section {
  const noun = periodNoun(diagnosis);
  const periods = diagnosis.periods.flatMap(({ meanWait, ...period }) =>
    meanWait ? { ...period, meanWait } : [],
  );
  const sum = (of: (waits: BySource<number>) => number): number =>
    periods.reduce((total, { jobs, meanWait }) => total + jobs * of(meanWait), 0);
  const recorded = sum((waits) => waits.recorded);
  const error = (model: "fitted" | "plain"): string =>
    wholePercent(recorded && sum((waits) => Math.abs(waits[model] - waits.recorded)) / recorded);
  const worst = periods
    .toSorted((a, b) => b.jobs * b.meanWait.recorded - a.jobs * a.meanWait.recorded)
    .slice(0, MOST_ROWS);
  const rows = periods
    .filter((one) => worst.includes(one))
    .map(({ from, jobs, meanWait }) => [
      periodStart(diagnosis, from),
      formatCount(jobs),
      ...cells(diagnosis, (source) => meanWait[source]),
    ]);
  return {
    title: periodsTitle(diagnosis),
    text: [
      `The mean wait of the jobs released in each ${noun}, which was not fitted. On average the fitted site misses it by ${error("fitted")} of the recorded mean, and the plain model by ${error("plain")}.${cutNote(periods.length, noun)}`,
    ],
    table: { head: [`${noun} from`, "jobs", ...under("mean wait", WAIT_SOURCES)], rows },
    extent: extentOf(diagnosis),
    sparklines: WAIT_SOURCES.map((name) => ({
      name,
      values: diagnosis.periods.map(({ meanWait }) => meanWait?.[name] ?? 0),
    })),
  };
}

export function trustCaveats({ shares }: BatchDiagnosis): string[] {
  const isInferred = shares.limited + shares.unavailable > 0;
  return [
    ...(isInferred
      ? [
          "Limits and downtime are inferred. A chain of dependent jobs looks like a limit, and a quiet spell in which one job was held looks like downtime.",
        ]
      : []),
    "The fitted site explains this period and forecasts no other. It tends to understate what a change buys, and the plain model to overstate it. Rules that you state do better than either.",
  ];
}
