import type { Timescale } from "../../../machines/timescale.ts";
import { tidy } from "../../base/numbers.ts";
import { PartitionAt, type ReachedLimit } from "./partition-at.ts";
import type { ClusterState } from "./state.ts";

/** A limit that blocks some jobs. The name is empty for the jobs that name no user or queue. */
export interface LimitMoment extends ReachedLimit {
  readonly blocked: number;
}

/** What a site's rules come to at one moment. */
export interface SiteMoment {
  readonly gpus?: { readonly count: number; readonly inUse: number };
  /** The window that is under way, or else the next. A bound that the window lacks is left out. */
  readonly maintenance?: { readonly from?: number; readonly to?: number };
  /** The limit that blocks the most jobs comes first. */
  readonly limits: readonly LimitMoment[];
  /** Under fair share, in processors times time units, with the least first. */
  readonly usage?: readonly { readonly user: string; readonly usage: number }[];
}

export function siteMoment(state: ClusterState, tick: number, timescale: Timescale): SiteMoment | undefined {
  const { site, setup } = state;
  if (!site) return undefined;
  const window = site.rules.maintenanceAhead(tick);
  const timeAt = (bound: number): number | undefined =>
    Number.isFinite(bound) ? timescale.timeAt(bound) : undefined;
  return {
    gpus: setup.gpus === undefined ? undefined : { count: setup.gpus, inUse: site.gpusInUse },
    maintenance: window && { from: timeAt(window.from), to: timeAt(window.to) },
    limits: blockingLimits(state, tick),
    usage:
      site.fairShare &&
      site.users
        .map((user) => ({ user, usage: tidy(site.usageOf(user, tick)) }))
        .sort((a, b) => a.usage - b.usage),
  };
}

function blockingLimits(state: ClusterState, tick: number): LimitMoment[] {
  const limits = new Map<string, LimitMoment>();
  for (const partition of state.partitions) {
    const at = new PartitionAt(state, partition, tick);
    for (const job of partition.queue.values()) {
      const limit = at.hasJoined(job) && at.limitOn(job);
      if (!limit) continue;
      const key = `${limit.kind} ${limit.measure} ${limit.name}`;
      limits.set(key, { ...limit, blocked: (limits.get(key)?.blocked ?? 0) + 1 });
    }
  }
  return [...limits.values()].sort((a, b) => b.blocked - a.blocked);
}
