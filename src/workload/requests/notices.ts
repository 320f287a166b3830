import { formatCount, formatNumber, formatShare } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { type RequestTrace, recordedService } from "./recorded-service.ts";
import { stormRise } from "./storm.ts";

/** Clients are likely to have tried again if the proxy turned away this share of their requests. */
const REFUSED_SHARE = 0.05;
/** A balancer keeps like servers within this ratio of each other's requests, given `EVEN_AFTER` for each. */
const [UNEVEN, EVEN_AFTER] = [2, 50];

const INCLUDES_QUEUEING =
  "The sizes are the logged durations, which include any time in the servers' own queues, so the load and the latency may come out too high";

const FILTERED =
  "If the requests that --where left out used the same servers, the waits behind them are still in the sizes.";

/** For a policy that takes the log as it stands. */
export function asLoggedNotices(trace: RequestTrace): string[] {
  const { waits, timeline } = recordedService(trace);
  const remedy = waits === "unknown" ? "" : " With --slots, those waits are taken off.";
  const bunched =
    "The log's clock counts whole seconds, so the requests of a second arrive bunched, and wait longer than they did. With --slots, they are spread.";
  return [
    ...(waits === "recorded" && !trace.requestLog.sizesIncludeQueueTime
      ? []
      : [`${INCLUDES_QUEUEING}.${remedy}`]),
    ...(timeline.hasWholeSecondStamps ? [bunched] : []),
    ...stormNotices(trace),
  ];
}

/** What limits any answer that is drawn from the log as a service's workload. These come before the answer. */
export function serviceCaveats(trace: RequestTrace): string[] {
  const { waits, machines, innerSlots, timeline } = recordedService(trace);
  const cause =
    machines || timeline.hasWholeSecondStamps
      ? "the log's times are too coarse to work those waits out. Log each request's server, and its times to the millisecond."
      : "the log names no server, so those waits cannot be worked out. If a field names it, give --columns server=NAME.";
  const spread =
    "The log's clock counts whole seconds, so each second's requests were spread over it, by the seed.";
  return [
    ...(waits === "unknown" ? [`${INCLUDES_QUEUEING}: ${cause}`] : []),
    ...(innerSlots
      ? [`${INCLUDES_QUEUEING}: each server seems to have only ${formatCount(innerSlots, "worker")}.`]
      : []),
    ...stormNotices(trace),
    ...(timeline.hasWholeSecondStamps ? [spread] : []),
    ...(waits === "worked-out" && trace.requestLog.skipped["not-selected"] ? [FILTERED] : []),
    ...unevenNotices(trace),
  ];
}

function stormNotices(trace: RequestTrace): string[] {
  const { timeline } = recordedService(trace);
  const refused = trace.requestLog.skipped["never-ran"] ?? 0;
  const [rise, share] = [stormRise(timeline), refused / (refused + timeline.count)];
  const sign = rise
    ? `requests came ${formatNumber(rise, 2)} times as fast while the service was slow`
    : share >= REFUSED_SHARE && refused >= 20 && `${formatShare(share)} of the requests reached no server`;
  if (!sign) return [];
  return [
    `This may be the log of a retry storm: ${sign}. A log holds attempts, so it is then no record of demand. --from and --to keep a calm stretch.`,
  ];
}

function unevenNotices(trace: RequestTrace): string[] {
  const { machines, timeline } = recordedService(trace);
  if (!machines || timeline.count < EVEN_AFTER * machines) return [];
  const ranked = timeline.servers.toSorted((a, b) => a.requests.length - b.requests.length);
  const [least, most] = [ranked[0]!, ranked.at(-1)!];
  if (most.requests.length <= UNEVEN * least.requests.length) return [];
  return [
    `Server ${quoted(most.name)} took ${formatCount(most.requests.length, "request")} and ${quoted(least.name)} took ${formatCount(least.requests.length)}, ` +
      "but the model's servers are alike and always there. If the log covers several services or a change of servers, keep one with --where, --from or --to.",
  ];
}
