import type { ClientSettings } from "../../../machines/clients/settings.ts";
import type { AttemptFailed } from "../../../machines/events.ts";
import type { TimeUnit } from "../../../machines/setup.ts";
import { formatCount, formatDuration, formatNumber, formatShare } from "../../base/format.ts";

const CANCELS_IN_WORDS: Readonly<Record<ClientSettings["cancels"], string>> = {
  nothing: "abandoned work goes on",
  waiting: "abandoned work is dropped unless started",
  all: "abandoned work is dropped",
};

/** The clients' settings, as phrases. Those that change nothing are left out. */
export function clientsInWords(clients: ClientSettings, unit: TimeUnit | undefined): string[] {
  const { timeout, retries, backoff, maxBackoff, jitter, cancels, throttle } = clients;
  const time = (length: number): string => formatDuration(length, unit);
  const retrying = [
    `${formatCount(retries)} ${retries === 1 ? "retry" : "retries"}`,
    backoff > 0 && `backoff ${time(backoff)}${maxBackoff === undefined ? "" : ` to ${time(maxBackoff)}`}`,
    backoff > 0 && jitter > 0 && `jitter ${formatShare(jitter)}`,
    throttle !== undefined &&
      `throttle of ${formatNumber(throttle.tokens)} at ${formatNumber(throttle.ratio)}`,
  ];
  return [
    timeout === undefined ? "no timeout" : `timeout ${time(timeout)}`,
    ...(retries > 0 ? retrying : ["no retries"]),
    timeout !== undefined && CANCELS_IN_WORDS[cancels],
  ].filter((phrase) => phrase !== false);
}

/** What a client does after a failure. `backoff` is its delay, in words. */
export function nextInWords(next: AttemptFailed["next"], backoff: string): string {
  if (next === "retry") return `the client tries again in ${backoff}`;
  return `the request fails, since ${next === "throttled" ? "the throttle is closed" : "no retry is left"}`;
}
