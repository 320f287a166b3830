import type { Timescale } from "../../../machines/timescale.ts";
import { ratio, tidy } from "../../base/numbers.ts";
import type { Completion } from "../jobs/outcomes.ts";
import { Distribution } from "./distribution.ts";
import type { Statistics } from "./summary.ts";

export interface TimeStatistics {
  readonly flow: Statistics;
  readonly wait: Statistics;
  readonly slowdown: Statistics;
}

/** The flows, waits and slowdowns of some completed jobs. */
export class Times {
  /** In ticks. */
  readonly flows = new Distribution();
  readonly waits = new Distribution();
  /** Each slowdown is stored less 1, since most are 1 and a Distribution does not store zeros. */
  private readonly slowdowns = new Distribution();

  get count(): number {
    return this.flows.count;
  }

  add({ flow, wait, slowdown }: Pick<Completion, "flow" | "wait" | "slowdown">): void {
    this.flows.add(flow);
    this.waits.add(wait);
    this.slowdowns.add(slowdown - 1);
  }

  /** Converts from ticks to the input's unit. */
  statistics(timescale: Timescale): TimeStatistics {
    const { slowdowns, count } = this;
    const slowdown = (excess: number): number => (count > 0 ? tidy(1 + excess) : 0);
    return {
      flow: lengthStatistics(this.flows, timescale),
      wait: lengthStatistics(this.waits, timescale),
      slowdown: statisticsOf(slowdowns, slowdown(slowdowns.sum / count), slowdown),
    };
  }
}

/** The statistics of some lengths in ticks, in the input's unit. */
export function lengthStatistics(ticks: Distribution, timescale: Timescale): Statistics {
  const mean = ratio(timescale.units(ticks.sum), ticks.count);
  return statisticsOf(ticks, mean, (value) => timescale.units(Math.round(value)));
}

export function statisticsOf(
  values: Distribution,
  mean = ratio(values.sum, values.count),
  shown = (value: number): number => value,
): Statistics {
  const percentile = (percent: number): number => shown(values.percentile(percent));
  return { mean, p50: percentile(50), p95: percentile(95), p99: percentile(99), max: shown(values.max) };
}
