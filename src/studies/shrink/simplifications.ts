import type { JobDetails } from "../../../machines/job-details.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { JobSpec } from "../../workload/workload.ts";
import { type Case, withDetails } from "./case.ts";

/** Returns a job with one field plainer, or undefined if it is as plain already. */
type Simplification = (job: JobSpec, previous: JobSpec | undefined) => JobSpec | undefined;

function rounding(field: "size" | "weight", digits: number): Simplification {
  return (job) => {
    const value = Number(job[field].toPrecision(digits));
    return value === job[field] ? undefined : { ...job, [field]: value };
  };
}

/** Releases only ever move earlier, so that one simplification cannot undo another. */
function truncating(digits: number): Simplification {
  const surplus = new RegExp(`(?<=\\.\\d{${digits - 1}})\\d+`);
  return (job) => {
    const release = Number(job.release.toExponential().replace(surplus, ""));
    return release < job.release ? { ...job, release } : undefined;
  };
}

function without(detail: keyof JobDetails): Simplification {
  return (job) =>
    job.details?.[detail] === undefined ? undefined : withDetails(job, { [detail]: undefined });
}

/** The simplifications that remove the most come first. Under `recorded`, a job without its start would be left out of the run. */
export const simplificationsFor = ({ policy }: Setup): Simplification[] => [
  ...(policy.name === "recorded" ? [] : [without("recordedStart")]),
  without("eligible"),
  without("queue"),
  without("gpus"),
  without("user"),
  without("requested"),
  without("processors"),
  (job) => job.machines && { ...job, machines: undefined },
  (job) => (job.weight === 1 ? undefined : { ...job, weight: 1 }),
  (job, previous) =>
    previous && previous.release < job.release ? { ...job, release: previous.release } : undefined,
  ...[1, 2, 3, 4].flatMap((digits) => [
    rounding("size", digits),
    rounding("weight", digits),
    truncating(digits),
  ]),
];

/** With `count` jobs simplified, from `first` on; undefined if that changes none. */
export function simplified(
  { setup, jobs }: Case,
  simplification: Simplification,
  first: number,
  count: number,
): Case | undefined {
  let changed: JobSpec[] | undefined;
  for (let i = first; i < first + count; i++) {
    const job = simplification(jobs[i]!, (changed ?? jobs)[i - 1]);
    if (!job) continue;
    changed ??= [...jobs];
    changed[i] = job;
  }
  return changed && { setup, jobs: changed.sort((a, b) => a.release - b.release) };
}
