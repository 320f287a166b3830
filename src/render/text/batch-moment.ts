import type { PartitionMoment, RunningMoment, WaitingMoment } from "../../analysis/state/partition-moment.ts";
import type { SiteMoment } from "../../analysis/state/site-moment.ts";
import {
  groupInWords,
  limitInWords,
  needInWords,
  usageInWords,
  windowInWords,
} from "../../analysis/wording/site.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import { idInWords, type Ruler } from "../../base/ruler.ts";
import { firstFew } from "./first-few.ts";
import type { Definition, Entry, MomentSection } from "./moment-section.ts";

export function partitionLines(
  { name, processors, capacity, running, queue, reservation }: PartitionMoment,
  ruler: Ruler,
): Entry[] {
  const inUse = running.reduce((sum, job) => sum + job.processors, 0);
  const need = (job: RunningMoment | WaitingMoment): string =>
    `${idInWords(job.id)}: ${needInWords(job.processors, job.gpus)}`;
  const runs = (job: RunningMoment): string => `${need(job)} until ${ruler.reading(job.expectedEnd)} at most`;
  const waits = (job: WaitingMoment): string =>
    `${need(job)} for ${formatDuration(job.requested, ruler.unit)}${standingOf(job, ruler)}`;
  const spare = reservation
    ? [`${needInWords(reservation.extra, reservation.extraGpus)}, once ${idInWords(reservation.id)} starts`]
    : [];
  const rows: Definition[] = [
    { term: "running", lines: firstFew(running, runs) },
    { term: "waiting", lines: firstFew(queue, waits) },
    { term: "spare", lines: spare },
  ];
  return [
    `${name === undefined ? "" : `${idInWords(name)}: `}${formatCount(inUse)} of ${formatCount(processors, "processor")} in use` +
      `${capacity === undefined ? "" : `, with a capacity of ${formatCount(capacity)}`}; ` +
      `${formatCount(running.length)} running, ${formatCount(queue.length)} waiting`,
    ...rows,
  ];
}

function standingOf({ reserved, joins, blockedBy }: WaitingMoment, ruler: Ruler): string {
  if (reserved !== undefined) return `, due by ${ruler.reading(reserved)}`;
  if (joins !== undefined) return `, held until ${ruler.reading(joins)}`;
  if (!blockedBy) return "";
  return `, blocked by ${blockedBy === "maintenance" ? blockedBy : `its ${blockedBy}'s limit`}`;
}

export function siteSections(
  { gpus, maintenance, limits, usage = [] }: SiteMoment,
  ruler: Ruler,
): MomentSection[] {
  return [
    { title: "GPUs", text: gpus ? [`${formatCount(gpus.inUse)} of ${formatCount(gpus.count)} in use`] : [] },
    { title: "Maintenance", text: maintenance ? [windowInWords(maintenance, ruler)] : [] },
    {
      title: "Limits",
      text: firstFew(
        limits,
        (limit) =>
          `${groupInWords(limit.kind, limit.name)} has ${limitInWords(limit)}; ${formatCount(limit.blocked)} blocked`,
      ),
    },
    {
      title: "Usage",
      text: firstFew(
        usage.toReversed(),
        (each) => `${groupInWords("user", each.user)}: ${usageInWords(each.usage, ruler)}`,
      ),
    },
  ];
}
