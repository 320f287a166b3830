import type { RejectionReason } from "../../../machines/events.ts";
import { hasMachine } from "../../../machines/machine-set.ts";
import { countWhile } from "../../base/search.ts";
import { type Jobs, OUTCOMES, type Outcome } from "./jobs.ts";
import type { Recording, Span } from "./recording.ts";

/** What the jobs can be sorted by. */
export type Measure =
  | "release"
  | "size"
  | "weight"
  | "processors"
  | "attempt"
  | "wait"
  | "flow"
  | "slowdown"
  | "machine"
  | "outcome"
  | "user";

/** Each job's sort key, which is NaN or undefined if the job has no such value. */
function valuesOf(jobs: Jobs, by: Measure): ArrayLike<number | undefined> {
  if (by === "outcome") return jobs.outcome.map((outcome) => OUTCOMES.indexOf(outcome));
  if (by !== "user") return jobs[by];
  const ranks = new Map<string | undefined, number>(usersInOrder(jobs).map((name, rank) => [name, rank]));
  return jobs.user.map((user) => ranks.get(user));
}

export const usersInOrder = ({ users }: Jobs): string[] =>
  [...users].sort(new Intl.Collator("en", { numeric: true }).compare);

export interface JobOrder {
  readonly by: Measure;
  readonly isDescending: boolean;
}

/** Every part that is given must match. Lengths are in ticks. */
export interface JobFilter {
  /** Matches any id that contains this text. */
  readonly id?: string;
  /** A user's whole name matches that user alone. Any other text matches the names that contain it, in either case. */
  readonly user?: string;
  readonly outcome?: { readonly is: Outcome; readonly reason?: RejectionReason };
  readonly machine?: number;
  readonly leastSize?: number;
  readonly leastWait?: number;
  readonly leastFlow?: number;
  readonly arrivedIn?: Span;
  readonly presentIn?: Span;
}

/** Every job in order, ties in order of arrival. Those without the value come last either way. */
export function sortedJobs(jobs: Jobs, { by, isDescending }: JobOrder): Int32Array {
  const values = valuesOf(jobs, by);
  const keys = new Float64Array(jobs.count).map((_, job) => {
    const value = values[job] ?? Number.NaN;
    return Number.isNaN(value) ? Infinity : isDescending ? -value : value;
  });
  // Sorting the bare keys and then looking each up is quicker than sorting jobs with a comparator.
  const sorted = keys.toSorted();
  const [order, tied] = [new Int32Array(jobs.count), new Int32Array(jobs.count)];
  keys.forEach((key, job) => {
    const first = countWhile(sorted.length, (i) => sorted[i]! < key);
    order[first + tied[first]!++] = job;
  });
  return order;
}

function usersMatching({ users }: Jobs, text: string): string[] {
  const part = text.trim().toLowerCase();
  return users.has(text) ? [text] : [...users].filter((name) => name.toLowerCase().includes(part));
}

export function jobTest(recording: Recording, filter: JobFilter): (job: number) => boolean {
  const { jobs } = recording;
  const { id, user, outcome, machine, leastSize, leastWait, leastFlow, arrivedIn, presentIn } = filter;
  const users = new Set<string | undefined>(user === undefined ? [] : usersMatching(jobs, user));
  const endedAs = (job: number, wanted: Outcome): boolean =>
    jobs.outcome[job] === wanted ||
    (wanted === "completed" && ["shelved", "late"].includes(jobs.outcome[job]!));
  return (job) =>
    (!arrivedIn || (jobs.release[job]! >= arrivedIn.from && jobs.release[job]! <= arrivedIn.to)) &&
    (!presentIn || (jobs.end[job]! >= presentIn.from && jobs.release[job]! <= presentIn.to)) &&
    (id === undefined || jobs.id[job]!.includes(id)) &&
    (user === undefined || users.has(jobs.user[job])) &&
    (outcome === undefined || endedAs(job, outcome.is)) &&
    (outcome?.reason === undefined || jobs.reasons.get(job) === outcome.reason) &&
    (machine === undefined || hasMachine(recording.machinesOf(job), machine)) &&
    (leastSize === undefined || jobs.size[job]! >= leastSize) &&
    (leastWait === undefined || jobs.wait[job]! >= leastWait) &&
    (leastFlow === undefined || jobs.flow[job]! >= leastFlow);
}

/** The completed job with the longest flow or wait. */
export function slowestJob(jobs: Jobs, by: "flow" | "wait"): number | undefined {
  let slowest: number | undefined;
  for (let job = 0; job < jobs.count; job++) {
    if (jobs[by][job]! > (slowest === undefined ? -1 : jobs[by][slowest]!)) slowest = job;
  }
  return slowest;
}
