import { type GroupKind, type Measure, UNKNOWN_GROUP } from "../../../machines/site.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import { idInWords, type Ruler } from "../../base/ruler.ts";
import type { Cause } from "../record/causes.ts";
import type { ReachedLimit } from "../state/partition-at.ts";
import type { SiteMoment } from "../state/site-moment.ts";

export const MEASURE_NOUNS: Readonly<Record<Measure, string>> = {
  jobs: "job",
  processors: "processor",
  gpus: "GPU",
};

export const groupInWords = (kind: GroupKind, name = UNKNOWN_GROUP): string =>
  name === UNKNOWN_GROUP ? `the unnamed ${kind}` : `${kind} ${idInWords(name)}`;

/** Gives text such as `4 processors and 1 GPU`. */
export const needInWords = (processors: number, gpus = 0): string =>
  formatCount(processors, "processor") +
  (gpus > 0 && gpus < Infinity ? ` and ${formatCount(gpus, "GPU")}` : "");

/** Gives text such as `3 jobs running, with a limit of 3`. */
export function limitInWords({ measure, limit, running }: ReachedLimit): string {
  const held = `${formatCount(running, MEASURE_NOUNS[measure])} ${measure === "jobs" ? "running" : "in use"}`;
  return `${held}, with a limit of ${formatCount(limit)}`;
}

export function windowInWords({ from, to }: NonNullable<SiteMoment["maintenance"]>, ruler: Ruler): string {
  const start = from === undefined ? "" : `from ${ruler.reading(from)} `;
  return start + (to === undefined ? "on" : `until ${ruler.reading(to)}`);
}

/** A usage is processor-time, so it reads as a length of time on one processor. */
export const usageInWords = (usage: number, ruler: Ruler): string => formatDuration(usage, ruler.unit);

/** Each cause as a short phrase for a list, and as what it means for a job. */
export const CAUSE_WORDS: Readonly<Record<Cause, { readonly phrase: string; readonly meaning: string }>> = {
  held: { phrase: "not yet eligible", meaning: "the job was not yet eligible to start" },
  full: { phrase: "a full cluster", meaning: "too few processors were idle" },
  gpus: { phrase: "no free GPUs", meaning: "too few GPUs were idle" },
  unavailable: {
    phrase: "processors out of use",
    meaning: "the idle processors seem to have been out of use",
  },
  limited: {
    phrase: "limits on users or queues",
    meaning: "the job's user or queue seems to have been at a limit",
  },
  unexplained: {
    phrase: "unexplained",
    meaning: "the job would have fitted, and the record does not say why it waited",
  },
};
