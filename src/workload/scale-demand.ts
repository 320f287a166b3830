import { type ClusterShape, SECONDS_IN, type TimeUnit } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { type Random, seededRandom } from "../base/random.ts";
import type { DemandProfile } from "./demand-profile.ts";
import { JobTable } from "./job-table.ts";
import type { JobSpec, Workload } from "./workload.ts";

interface Scaling {
  readonly cluster: ClusterShape;
  readonly seed: number;
  readonly unit: TimeUnit | undefined;
}

/** A period shorter than this many weeks leaves a copy too few weeks to move to. */
const LEAST_WEEKS = 3;
/** In such a period a copy moves either way by at most this share of its length, so that peaks stay where they were. */
const GREATEST_SHIFT = 0.03;

/**
 * Copies or drops jobs until each period has its factor times as many. Which jobs are chosen, and where a job's nth
 * copy goes, do not depend on the factor, so the jobs of a smaller factor are among those of a larger one.
 */
export function scaleDemand(workload: Workload, profile: DemandProfile, scaling: Scaling): Workload {
  const { cluster, seed, unit } = scaling;
  const { counts, separator } = survey(workload, profile);
  const wanted = profile.map(({ factor }, i) => Math.round(factor * counts[i]!));
  refuseTooManyJobs(wanted.reduce((sum, count) => sum + count));

  const week = (7 * SECONDS_IN.d) / SECONDS_IN[unit ?? "s"];
  const { firstRelease, lastRelease } = workload.demand;
  const jobs = workload.jobs()[Symbol.iterator]();
  const table = new JobTable();
  for (const [i, { from, to }] of profile.entries()) {
    const count = counts[i]!;
    if (count === 0) continue;
    const move = mover(Math.max(from, firstRelease), Math.min(to, lastRelease), week);
    // Each job appears `each` times, and the first `more` in a random order appear once more.
    const [each, more] = [Math.floor(wanted[i]! / count), wanted[i]! % count];
    const shifts = Array.from({ length: each }, (_, copy) => seededRandom(seed, `copies ${i} ${copy}`));
    for (const rank of shuffled(count, seededRandom(seed, `demand ${i}`))) {
      const job: JobSpec = jobs.next().value;
      const appearances = each + (rank < more ? 1 : 0);
      if (appearances > 0) table.add(releasedAt(job, job.release, job.id));
      for (const [copy, random] of shifts.entries()) {
        const release = move(job.release, random());
        if (copy + 1 < appearances) table.add(releasedAt(job, release, `${job.id}${separator}${copy + 1}`));
      }
    }
  }
  const scaled = table.toTrace({ unit, cluster, skipped: workload.skipped, notices: [] }).on(cluster);
  // A site's limit may name a user whose jobs were all dropped.
  return { ...scaled, names: workload.names };
}

export function refuseTooManyJobs(jobs: number): void {
  if (jobs <= LIMITS.jobs) return;
  const problem = `This demand makes ${formatCount(jobs, "job")}, and the limit is ${formatCount(LIMITS.jobs)}.`;
  throw new InputError(
    problem,
    "Give a smaller factor, such as 1.3 for 30% more, or use a part of the input.",
  );
}

/** The jobs in each period, and a separator that no id contains, so that a copy's id cannot be another job's. */
function survey(workload: Workload, profile: DemandProfile): { counts: number[]; separator: string } {
  const counts = profile.map(() => 0);
  let separator = "~";
  let period = 0;
  for (const { id, release } of workload.jobs()) {
    while (release >= profile[period]!.to) period++;
    counts[period]!++;
    while (id.includes(separator)) separator += "~";
  }
  return { counts, separator };
}

/** The numbers below `count`, in a random order. */
function shuffled(count: number, random: Random): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const place = Math.floor(random() * (i + 1));
    numbers[i] = numbers[place]!;
    numbers[place] = i;
  }
  return numbers;
}

/** Returns a function that gives a copy's release between `start` and `end`, from its job's and a draw below 1. */
function mover(start: number, end: number, week: number): (release: number, draw: number) => number {
  if (end - start < LEAST_WEEKS * week) {
    return (release, draw) => {
      const moved = release + (2 * draw - 1) * GREATEST_SHIFT * (end - start);
      // Reflecting at the ends keeps the rate even, where stopping at them would pile copies up.
      return moved < start ? start + (start - moved) : moved > end ? end - (moved - end) : moved;
    };
  }
  return (release, draw) => {
    const [before, after] = [Math.floor((release - start) / week), Math.floor((end - release) / week)];
    const weeks = Math.floor(draw * (before + after)) - before;
    return release + (weeks < 0 ? weeks : weeks + 1) * week;
  };
}

/** No job keeps its recorded start, since the record says nothing of waits under another demand. */
function releasedAt(job: JobSpec, release: number, id: string): JobSpec {
  const { details } = job;
  const eligible = details?.eligible === undefined ? undefined : details.eligible + (release - job.release);
  return { ...job, id, release, details: details && { ...details, eligible, recordedStart: undefined } };
}
