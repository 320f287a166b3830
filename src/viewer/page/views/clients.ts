import { SECONDS_IN } from "../../../../machines/setup.ts";
import type { TrafficBin } from "../../../analysis/requests/traffic.ts";
import { formatNumber } from "../../../base/format.ts";
import type { Metric } from "../../model/metrics.ts";
import { Steps } from "../../model/series.ts";
import { ATTEMPT_COLUMN } from "../panels/job-columns.ts";
import type { OpenRun } from "../state/open-run.ts";
import type { Graph } from "../timeline/graphs.ts";
import type { Feature } from "./view.ts";

/** One of the traffic's counts, per time unit. */
function rateOf(count: (bin: TrafficBin) => number): Metric {
  return () => {
    const series = new Steps();
    return {
      series,
      finish({ traffic, timescale }) {
        const { width, bins } = traffic!.traffic();
        for (const bin of bins) series.set(timescale.tickAt(bin.time), count(bin) / width);
        if (bins.length > 0) series.set(timescale.tickAt(bins.at(-1)!.time + width), 0);
      },
    };
  };
}

const [requests, attempts, successes, failures, rejections] = [
  rateOf((bin) => bin.requests),
  rateOf((bin) => bin.attempts),
  rateOf((bin) => bin.succeeded),
  rateOf((bin) => bin.rejected + bin.timedOut),
  rateOf((bin) => bin.rejected),
] as const;

/** A rate, in the shortest unit in which the run has a request on average. */
function rateInWords({ ruler, summary, recording }: OpenRun, rate: number): string {
  if (!ruler.unit) return formatNumber(rate);
  const { from, to } = recording.span;
  const gap = (ruler.units(to - from) * SECONDS_IN[ruler.unit]) / summary.requests!.count;
  const unit = (["s", "min", "h"] as const).find((name) => gap <= SECONDS_IN[name]) ?? "d";
  return `${formatNumber((rate * SECONDS_IN[unit]) / SECONDS_IN[ruler.unit])}/${unit}`;
}

function rateGraph(name: string, ...lines: [metric: Metric, colourName: string, key: string][]): Graph {
  return {
    name,
    isTall: true,
    lines: lines.map(([metric, colourName, key]) => ({ metric, colourName, key: () => key })),
    label: rateInWords,
    reading(run) {
      const rate = run.recording.seriesOf(lines[0]![0])!.at(run.player.cursor.value.tick);
      return `${rateInWords(run, rate)}${run.ruler.unit ? "" : " per time unit"}`;
    },
  };
}

export const CLIENTS: Feature = {
  isUsedBy: ({ clients }) => clients !== undefined,
  graphs: [
    rateGraph("Attempts", [attempts, "bad", "with retries"], [requests, "backlog", "new requests"]),
    rateGraph("Goodput", [successes, "good", "succeeded"], [requests, "backlog", "new requests"]),
    {
      ...rateGraph(
        "Failures",
        [failures, "rejected", "timed out or rejected"],
        [rejections, "shelved", "rejected"],
      ),
      isEmpty: ({ summary }) => summary.requests?.succeeded === summary.requests?.attempts,
    },
  ],
  columns: [ATTEMPT_COLUMN],
};
