import { type BatchDiagnosis, WAIT_SOURCES } from "../../studies/diagnose/diagnosis.ts";
import type { RequestDiagnosis } from "../../studies/diagnose/request-diagnosis.ts";
import { periodsTitle } from "../diagnosis/models.ts";
import { causesShown, OVER_TIME } from "../diagnosis/outline.ts";
import { LATENCY_OVER_TIME, latencySeries } from "../diagnosis/requests.ts";
import { periodNoun, periodStart } from "../diagnosis/words.ts";
import { linearTimeAxis } from "./axes.ts";
import type { Html } from "./html.ts";
import { type Axis, plot } from "./plot.ts";

/** With more periods than this, markers would hide the lines. */
const MOST_MARKERS = 20;

export function batchPlots(diagnosis: BatchDiagnosis): Record<string, Html> {
  const { periods, period, meanWait, jobs, unit } = diagnosis;
  const noun = periodNoun(diagnosis);
  const x: Axis = {
    label: `${noun}s from ${periodStart(diagnosis, periods[0]!.from)}`.replace(/\+0.*/, "the first release"),
    isWhole: true,
  };
  const draw = periods.length > MOST_MARKERS ? "line" : "both";
  const queueLength = (share: number): number => (share * meanWait * jobs) / period;
  const means = periods.flatMap(({ meanWait }) => Object.values(meanWait ?? {}));
  return {
    [OVER_TIME]: plot({
      title: `The mean number of jobs waiting in each ${noun}, by cause`,
      x,
      y: { label: "jobs waiting, on average" },
      series: causesShown(diagnosis).map((name) => ({
        name,
        draw,
        points: periods.map(({ share, causes }, i) => ({ x: i, y: queueLength(share * causes[name]) })),
      })),
    }),
    [periodsTitle(diagnosis)]: plot({
      title: `The mean wait in each ${noun}, in the record and in both models`,
      x,
      y: linearTimeAxis("mean wait", means, unit ?? undefined),
      series: WAIT_SOURCES.map((name) => ({
        name,
        draw,
        points: periods.flatMap(({ meanWait }, i) => (meanWait ? { x: i, y: meanWait[name] } : [])),
      })),
    }),
  };
}

export function requestPlots(diagnosis: RequestDiagnosis): Record<string, Html> {
  const { periods, period } = diagnosis;
  const unit = diagnosis.unit ?? undefined;
  const series = latencySeries(diagnosis);
  return {
    [LATENCY_OVER_TIME]: plot({
      title: "The mean latency over time, in the log and in the model",
      x: linearTimeAxis("time from the first request", [period * periods.length], unit),
      y: linearTimeAxis(
        "mean latency",
        series.flatMap(({ values }) => values),
        unit,
      ),
      series: series.map(({ name, values }) => ({
        name,
        draw: periods.length > MOST_MARKERS ? "line" : "both",
        points: values.flatMap((y, i) => (periods[i]!.requests > 0 ? { x: (i + 0.5) * period, y } : [])),
      })),
    }),
  };
}
