import { EXACT_BOOKINGS } from "../../../../machines/dispatchers/batch/conservative.ts";
import { gpusOf, type PartitionAt } from "../../../analysis/state/partition-at.ts";
import { expectedEnd, statedSize } from "../../../analysis/state/partitions.ts";
import type { QueuedJob } from "../../../analysis/state/state.ts";
import {
  groupInWords,
  limitInWords,
  needInWords,
  usageInWords,
  windowInWords,
} from "../../../analysis/wording/site.ts";
import { formatCount } from "../../../base/format.ts";
import { idInWords, type Ruler } from "../../../base/ruler.ts";

/** A partition at the end of an instant, as one waiting job sees it. */
interface WaitContext {
  readonly at: PartitionAt;
  readonly job: QueuedJob;
  /** The head of the queue under `fcfs` and `easy`, unless that is the job itself. */
  readonly head: QueuedJob | undefined;
  readonly ruler: Ruler;
}

const HOLDERS_NAMED = 3;

const named = ({ arrival }: QueuedJob): string => `job ${idInWords(arrival.id)}`;

/** What can keep a job waiting, and the numbers that show it at one moment. */
export const OBSTACLES = {
  "too-few-free": {
    words: "too few processors were free",
    describe: (context) => freeProcessors(context) + theHead(context),
  },
  "at-head": {
    words: "it was at the head, and too few processors were free",
    describe: (context) => freeProcessors(context) + ownShadow(context) + holders(context),
  },
  "out-of-turn": {
    words: "it fitted, but fcfs starts no job out of turn",
    describe: (context) => freeProcessors(context) + theHead(context),
  },
  "would-delay-head": {
    words: "it fitted, but could not backfill without delaying the head",
    describe: (context) => freeProcessors(context) + theHead(context) + whyNoBackfill(context),
  },
  "would-delay-booking": {
    words: "it fitted, but starting would have delayed a job that was booked",
    describe: (context) => freeProcessors(context) + conflictingBooking(context),
  },
  unrecorded: { words: "it fitted, and the trace does not say why it waited", describe: freeProcessors },
  "not-picked": { words: "it fitted, but the custom policy did not pick it", describe: freeProcessors },
  "not-eligible": {
    words: "it was not yet eligible to start",
    describe: ({ job, ruler }) => `It became so at ${ruler.moment(job.arrival.eligible!)}.`,
  },
  held: {
    words: "it was held out of the queue",
    describe: ({ job, ruler }) =>
      `It drew one of the site's holds, which ran until ${ruler.moment(job.joins)}.`,
  },
  maintenance: { words: "its requested time would have overlapped maintenance", describe: theMaintenance },
  "user-limit": { words: "its user was at a limit", describe: theLimit },
  "queue-limit": { words: "its queue was at a limit", describe: theLimit },
  "no-capacity": { words: "the capacity was 0, so no job could start", describe: () => "" },
  "lost-capacity": {
    words: "enough processors were idle, but capacity was lost",
    describe: (context) => freeProcessors(context) + theCapacity(context),
  },
  gpus: { words: "too few GPUs were free", describe: (context) => freeGpus(context) + theHead(context) },
  usage: {
    words: "it fitted, but its user's usage put it behind a job that came later",
    describe: (context) =>
      freeProcessors(context) + theHead(context) + theUsages(context) + whyNoBackfill(context),
  },
  "too-few-free-and-usage": {
    words: "too few processors were free, and its user's usage put it behind a job that came later",
    describe: (context) => freeProcessors(context) + theHead(context) + theUsages(context),
  },
  "between-passes": {
    words: "it fitted, but the job ahead had become blocked only since the scheduler's last pass",
    describe: freeProcessors,
  },
} satisfies Record<string, { readonly words: string; describe(context: WaitContext): string }>;

export type Obstacle = keyof typeof OBSTACLES;

function freeProcessors({ at, job }: WaitContext): string {
  return `At this moment it needed ${formatCount(job.processors)}, with ${formatCount(at.free)} free.`;
}

function freeGpus({ at, job }: WaitContext): string {
  return `At this moment it needed ${formatCount(gpusOf(job), "GPU")}, with ${formatCount(at.freeGpus)} free.`;
}

function theCapacity({ at }: WaitContext): string {
  return ` The capacity was ${formatCount(at.capacity)} of ${formatCount(statedSize(at.state), "processor")}.`;
}

function theMaintenance({ at, job, ruler }: WaitContext): string {
  const window = at.maintenanceFor(job)!;
  const [from, to] = [window.from, window.to].map((tick) =>
    Number.isFinite(tick) ? ruler.timeAt(tick) : undefined,
  );
  return `It asked for ${ruler.duration(job.requested)}, and maintenance ran ${windowInWords({ from, to }, ruler)}.`;
}

function theLimit({ at, job }: WaitContext): string {
  const limit = at.limitOn(job)!;
  const needed = { jobs: undefined, processors: job.processors, gpus: gpusOf(job) }[limit.measure];
  const more = needed === undefined ? "" : ` The job needed ${formatCount(needed)} more.`;
  return `At this moment ${groupInWords(limit.kind, limit.name)} had ${limitInWords(limit)}.${more}`;
}

function theUsages({ at, job, head, ruler }: WaitContext): string {
  const usage = (of: QueuedJob): string =>
    `${usageInWords(at.usageOf(of), ruler)} for ${groupInWords("user", of.arrival.user)}`;
  return ` The usage, in decayed processor-time, was ${usage(job)} and ${usage(head!)}.`;
}

function theHead({ at, job, head, ruler }: WaitContext): string {
  if (!head) return "";
  let ahead = 0;
  for (const other of at.state.queue.values()) if (at.hasJoined(other) && at.compare(other, job) < 0) ahead++;
  const due = head.reserved === undefined ? "" : ` and due to start by ${ruler.moment(head.reserved)}`;
  const need = gpusOf(head) > 0 ? needInWords(head.processors, gpusOf(head)) : formatCount(head.processors);
  return ` It stood behind ${formatCount(ahead, "job")}, and ${named(head)} was at the head, needing ${need}${due}.`;
}

function ownShadow({ job: { reserved }, ruler }: WaitContext): string {
  return reserved === undefined ? "" : ` It was due to start by ${ruler.moment(reserved)}.`;
}

/** The widest of the running jobs, since those are what a head mostly waits for. */
function holders({ at, ruler }: WaitContext): string {
  const widest = [...at.state.running.values()].sort((a, b) => b.processors - a.processors);
  const parts = widest
    .slice(0, HOLDERS_NAMED)
    .map(
      (job) =>
        `${named(job)} (${formatCount(job.processors)}, requested until ${ruler.moment(expectedEnd(job))})`,
    );
  if (widest.length > HOLDERS_NAMED) parts.push(formatCount(widest.length - HOLDERS_NAMED, "other"));
  return ` The rest were held by ${parts.join(", ")}.`;
}

function whyNoBackfill({ at: { shadow, tick: now }, job, ruler }: WaitContext): string {
  if (!shadow) return "";
  const late = ruler.duration(now + job.requested - shadow.start);
  return (
    ` Its request for ${ruler.duration(job.requested)} ran ${late} past that, and the head would leave ` +
    `${formatCount(shadow.extra, "processor")}${gpusOf(job) > shadow.extraGpus ? ` and ${formatCount(shadow.extraGpus, "GPU")}` : ""} spare.` +
    (now + job.arrival.size <= shadow.start
      ? ` Had it asked for only the ${ruler.duration(job.arrival.size)} that it needed, it would have ended in time.`
      : "")
  );
}

/**
 * Names a booking that would have lacked processors had the job started now. It looks only at the front of the queue,
 * since the bookings further back are not exact.
 */
function conflictingBooking({ at: { state: partition, tick: now }, job, ruler }: WaitContext): string {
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
