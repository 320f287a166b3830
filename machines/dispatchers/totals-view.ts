import type { InspectorView } from "../inspection.ts";
import type { Totals } from "../shedders/budgets.ts";
import type { World } from "../world.ts";

/** A dispatcher without a chart has only its totals to show an inspector. */
export function totalsView(totals: Totals, { clock, timescale }: World): InspectorView {
  const { arrivedWeight, rejectedWeight } = totals;
  const [arrivedWork, rejectedWork] = [
    timescale.units(totals.arrivedTicks),
    timescale.units(totals.rejectedTicks),
  ];
  return {
    value: "dispatching",
    context: { time: timescale.timeAt(clock.now), arrivedWeight, rejectedWeight, arrivedWork, rejectedWork },
  };
}
