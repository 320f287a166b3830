import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Distribution } from "../../analysis/summary/distribution.ts";

/** A point of a distribution: this share of the completed jobs took at least this long. */
export type TailPoint = readonly [flow: number, share: number];

/** A run's flow times, in enough points for a smooth curve on logarithmic axes. */
export function tailOf({
  flows,
  setup,
}: {
  readonly flows: Distribution;
  readonly setup: Setup;
}): TailPoint[] {
  const timescale = new Timescale(setup);
  const bars = flows.histogram();
  const points: TailPoint[] = [];
  let left = flows.count;
  for (const bar of bars) {
    const [flow, share] = [timescale.units(bar.value), left / flows.count];
    const [lastFlow, lastShare] = points.at(-1) ?? [0, 1];
    if (flow > 1.25 * lastFlow || share < 0.85 * lastShare || bar === bars.at(-1)) {
      points.push([Number(flow.toPrecision(4)), Number(share.toPrecision(4))]);
    }
    left -= bar.count;
  }
  return points;
}
