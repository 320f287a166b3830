import { InputError } from "../../base/errors.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { copyOf, pastLimit } from "../columns.ts";
import type { RunningJob } from "../workload.ts";
import type { SkippedRecord } from "./types.ts";

/** Skipped records get a notice if they hold at least this share of the work. */
const NOTABLE_SHARE = 0.05;

/** The skipped records: their count by cause, the work that they hold, and the jobs that were still running. */
export class LeftOut {
  running: RunningJob[] = [];
  /** The latest time that any record states. */
  lastMoment = Number.NEGATIVE_INFINITY;
  private readonly work = new Map<string, number>();
  private readonly counts = new Map<string, number>();
  private records = 0;

  get skipped(): Record<string, number> {
    return Object.fromEntries([...this.counts].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  count(cause: string): void {
    if (++this.records > LIMITS.jobs) throw pastLimit(LIMITS.jobs, "records to skip");
    this.counts.set(cause, (this.counts.get(cause) ?? 0) + 1);
  }

  /** The error for a file whose every record was skipped. The notices may say why. */
  noJobs(notices: Iterable<string>): InputError {
    const causes = Object.entries(this.skipped).map(([cause, count]) => `${formatCount(count)} ${cause}`);
    return new InputError(
      `Found no jobs: of ${formatCount(this.records, "record")}, all were skipped (${causes.join(", ")}).`,
      [...notices, "Check the options, and the columns that were taken: --columns chooses others."].join(
        "\n",
      ),
    );
  }

  reach(time: number | undefined): void {
    if (time! > this.lastMoment) this.lastMoment = time!;
  }

  add(cause: string, { size = 0, start, user, queue, ...job }: SkippedRecord): void {
    const { release, processors, gpus } = job;
    this.reach(release);
    if (start !== undefined) this.reach(start + size);
    if (cause !== "still-running" || start === undefined) {
      if (size > 0) this.work.set(cause, (this.work.get(cause) ?? 0) + size * processors);
      return;
    }
    const eligible = job.eligible! > release! ? job.eligible : undefined;
    const names = { user: user && copyOf(user), queue: queue && copyOf(queue) };
    this.running.push({ release, start, processors, gpus, eligible, ...names });
  }

  /** `keptWork` gives the size times the processors of the jobs that were kept. */
  *notices(keptWork: () => number): Generator<string> {
    const { running, lastMoment, work } = this;
    if (running.length + work.size === 0) return;
    const unfinished = running.reduce((sum, job) => sum + (lastMoment - job.start) * job.processors, 0);
    const total = [...work.values()].reduce((sum, some) => sum + some, keptWork() + unfinished);
    const effect = "the load and the waits come out too low";
    if (running.length > 0) {
      const share = unfinished / total || 0;
      yield `Left out ${formatCount(running.length, "job")} still running when the record was made, with ` +
        `${formatShare(share)} of its work${share < NOTABLE_SHARE ? "" : `, so ${effect}`}.`;
    }
    for (const [cause, some] of work) {
      if (some >= total * NOTABLE_SHARE)
        yield `The records skipped as ${cause} hold ${formatShare(some / total)} of the work, so ${effect}.`;
    }
  }
}
