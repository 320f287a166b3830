import type { TimeUnit } from "../../../machines/setup.ts";
import type { Recovery, RequestFigures, Summary } from "../../analysis/summary/summary.ts";
import { clientsInWords } from "../../analysis/wording/requests.ts";
import { formatCount, formatDuration, formatNumber, formatShare } from "../../base/format.ts";
import type { Paragraph, Section } from "../outline.ts";
import { spreadOf } from "./spread.ts";

/** The first sections of the summary of a run with clients. Any other run has none. */
export function requestSections({ clients, requests, flow, unit }: Summary): Section[] {
  if (!clients || !requests) return [];
  const { count, succeeded, attempts, attemptsEach, latency, wastedShare, throttled, recovery } = requests;
  const time = (length: number): string => formatDuration(length, unit);
  const refused = throttled > 0 ? [`${formatCount(throttled)} more stopped by the throttle`] : [];
  const blindSpot =
    clients.timeout === undefined ? ["With no timeout, only rejections count, and not long waits."] : [];
  return [
    { title: "Requests", text: outcomeLines(requests) },
    { title: "Latency", text: [succeeded > 0 ? spreadOf(latency, time, flow) : "no request succeeded"] },
    {
      title: "Attempts",
      text: [
        [formatCount(attempts), `${formatNumber(attemptsEach)} for each request`, ...refused],
        `${formatShare(wastedShare)} of the work done was wasted`,
      ],
    },
    {
      title: "Recovery",
      text: succeeded === attempts ? [] : [recoveryInWords(recovery, unit), ...blindSpot],
    },
    { title: "Clients", text: [clientsInWords(clients, unit)] },
  ].filter(({ title }) => count > 0 || title === "Clients");
}

function outcomeLines({ count, succeeded, successShare, rejected, timedOut }: RequestFigures): Paragraph[] {
  const others = { "timed out": timedOut, rejected, unfinished: count - succeeded - rejected - timedOut };
  return [
    [
      `${formatShare(successShare)} succeeded (${formatCount(succeeded)} of ${formatCount(count)})`,
      ...Object.entries(others).flatMap(([how, many]) => (many > 0 ? `${formatCount(many)} ${how}` : [])),
    ],
  ];
}

function recoveryInWords(recovery: Recovery, unit: TimeUnit | undefined): Paragraph {
  const { collapses, collapsedAfter, recoveredAfter } = recovery;
  if (collapsedAfter === null) return "no collapse: there was no stretch in which most attempts failed";
  const often = collapses > 1 ? ` ${formatCount(collapses)} times, first` : "";
  return [
    `collapsed${often} after ${formatDuration(collapsedAfter, unit)}`,
    recoveredAfter === null
      ? "and had not recovered by the last request"
      : `and had recovered after ${formatDuration(recoveredAfter, unit)}`,
  ];
}
