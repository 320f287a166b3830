import { EXACT_BOOKINGS } from "../../../../machines/dispatchers/batch/conservative.ts";
import { expectedEnd, freeIn, shadowOf } from "../../../analysis/state/partitions.ts";
import type { PartitionState, QueuedJob } from "../../../analysis/state/state.ts";
import { formatCount } from "../../../base/format.ts";
import { idInWords, type Ruler } from "../../../base/ruler.ts";

/** A partition at the end of an instant, as one waiting job sees it. */
export interface Snapshot {
  readonly partition: PartitionState;
  readonly job: QueuedJob;
  /** The head of the queue under `fcfs` and `easy`, unless that is the job itself. */
  readonly head: QueuedJob | undefined;
  readonly ahead: number;
  readonly now: number;
  readonly ruler: Ruler;
}

const HOLDERS_NAMED = 3;

const named = ({ arrival }: QueuedJob): string => `job ${idInWords(arrival.id)}`;

/** What can keep a job waiting, and the numbers that show it at one moment. */
export const OBSTACLES = {
  "too-few-free": {
    words: "too few processors were free",
    describe: (snapshot) => freeProcessors(snapshot) + theHead(snapshot),
  },
  "at-head": {
    words: "it was at the head, and too few processors were free",
    describe: (snapshot) => freeProcessors(snapshot) + ownShadow(snapshot) + holders(snapshot),
  },
  "out-of-turn": {
    words: "it fitted, but fcfs starts no job out of turn",
    describe: (snapshot) => freeProcessors(snapshot) + theHead(snapshot),
  },
  "would-delay-head": {
    words: "it fitted, but could not backfill without delaying the head",
    describe: (snapshot) => freeProcessors(snapshot) + theHead(snapshot) + whyNoBackfill(snapshot),
  },
  "would-delay-booking": {
    words: "it fitted, but starting would have delayed a job that was booked",
    describe: (snapshot) => freeProcessors(snapshot) + conflictingBooking(snapshot),
  },
  unrecorded: { words: "it fitted, and the trace does not say why it waited", describe: freeProcessors },
  "not-picked": { words: "it fitted, but the custom policy did not pick it", describe: freeProcessors },
} satisfies Record<string, { readonly words: string; describe(snapshot: Snapshot): string }>;

export type Obstacle = keyof typeof OBSTACLES;

function freeProcessors({ partition, job }: Snapshot): string {
  return `At this moment it needed ${formatCount(job.processors)}, with ${formatCount(freeIn(partition))} free.`;
}

function theHead({ head, ahead, ruler }: Snapshot): string {
  if (!head) return "";
  const due = head.reserved === undefined ? "" : ` and due to start by ${ruler.moment(head.reserved)}`;
  return ` It stood behind ${formatCount(ahead, "job")}, and ${named(head)} was at the head, needing ${formatCount(head.processors)}${due}.`;
}

function ownShadow({ job: { reserved }, ruler }: Snapshot): string {
  return reserved === undefined ? "" : ` It was due to start by ${ruler.moment(reserved)}.`;
}

/** The widest of the running jobs, since those are what a head mostly waits for. */
function holders({ partition, ruler }: Snapshot): string {
  const widest = [...partition.running.values()].sort((a, b) => b.processors - a.processors);
  const parts = widest
    .slice(0, HOLDERS_NAMED)
    .map(
      (job) =>
        `${named(job)} (${formatCount(job.processors)}, requested until ${ruler.moment(expectedEnd(job))})`,
    );
  if (widest.length > HOLDERS_NAMED) parts.push(formatCount(widest.length - HOLDERS_NAMED, "other"));
  return ` The rest were held by ${parts.join(", ")}.`;
}

function whyNoBackfill({ partition, job, now, ruler }: Snapshot): string {
  const shadow = shadowOf(partition);
  if (!shadow) return "";
  const late = ruler.duration(now + job.requested - shadow.start);
  return (
    ` Its request for ${ruler.duration(job.requested)} ran ${late} past that, and the head would leave ` +
    `${formatCount(shadow.extra, "processor")} spare.` +
    (now + job.arrival.size <= shadow.start
      ? ` Had it asked for only the ${ruler.duration(job.arrival.size)} that it needed, it would have ended in time.`
      : "")
  );
}

/**
 * Names a booking that would have lacked processors had the job started now. It looks only at the front of the queue,
 * since the bookings further back are not exact.
 */
function conflictingBooking({ partition, job, now, ruler }: Snapshot): string {
  const booked = [...partition.queue.values()]
    .slice(0, EXACT_BOOKINGS)
    .filter((other) => other !== job && other.reserved !== undefined);
  const changes = [
    ...[...partition.running.values()].map((other) => ({
      tick: expectedEnd(other),
      by: other.processors,
      other,
    })),
    ...booked.map((other) => ({ tick: other.reserved! + other.requested, by: other.processors, other })),
    ...booked.map((other) => ({ tick: other.reserved!, by: -other.processors, other })),
  ].filter(({ tick }) => tick < now + job.requested);
  let free = partition.free - job.processors;
  // The sort is stable, so processors come free before they are taken at the same tick.
  for (const { tick, by, other } of changes.sort((a, b) => a.tick - b.tick)) {
    free += by;
    if (free < 0)
      return ` Its request for ${ruler.duration(job.requested)} ran past ${ruler.moment(tick)}, when ${named(other)} was booked to take ${formatCount(other.processors)}.`;
  }
  return "";
}
