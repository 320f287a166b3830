import { statedCluster } from "../../../machines/setup.ts";
import type { SiteRules } from "../../../machines/site-rules.ts";
import { gauge, type Metric } from "./metrics.ts";
import { Steps } from "./series.ts";

/** A metric that the site's rules alone decide. It changes when they do, which no event marks. */
function fromRules(read: (rules: SiteRules, tick: number, processors: number) => number): Metric {
  return () => {
    const series = new Steps();
    return {
      series,
      after({ site, setup, seq }) {
        if (seq > 0 || !site) return;
        const { machines } = statedCluster(setup);
        const changes = site.rules.changes.filter((tick) => tick > 0 && tick < Infinity);
        for (const tick of [0, ...changes]) series.set(tick, read(site.rules, tick, machines));
      },
    };
  };
}

export const gpusInUse = gauge(({ site }) => site?.gpusInUse ?? 0);

export const lostProcessors = fromRules((rules, tick, processors) =>
  Math.max(0, processors - rules.capacityAt(tick)),
);

export const processorsInMaintenance = fromRules((rules, tick, processors) =>
  (rules.maintenanceAhead(tick)?.from ?? Infinity) <= tick ? processors : 0,
);
