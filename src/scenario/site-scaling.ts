import { MEASURES, type SiteLimit } from "../../machines/site.ts";
import type { ResolvedScenario } from "./schema.ts";

type StatedSite = NonNullable<ResolvedScenario["site"]>;

/** The rules as they hold on a cluster of this size. A log records these, and not the keys that changed them. */
export function scaledSite(
  { scaleFrom, limitFactor = 1, ...site }: StatedSite,
  machines: number,
): StatedSite {
  const grown = (processors: number): number =>
    scaleFrom === undefined ? processors : Math.round((processors * machines) / scaleFrom);

  function scaled(limit: SiteLimit): SiteLimit {
    const bounds = MEASURES.flatMap((measure) => {
      const most = limit[measure];
      if (most === undefined) return [];
      const isShareOfCluster = measure === "processors" && limit.queue !== undefined;
      return [[measure, Math.round(limitFactor * (isShareOfCluster ? grown(most) : most))]];
    });
    return { ...limit, ...Object.fromEntries(bounds) };
  }

  return {
    ...site,
    limits: site.limits.map(scaled),
    // Rounding must not turn a small capacity into one that stops all starts.
    capacity: site.capacity.map((rule) => ({
      ...rule,
      processors: rule.processors && Math.max(1, grown(rule.processors)),
    })),
  };
}
