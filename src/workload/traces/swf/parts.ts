import { LIMITS } from "../../../base/limits.ts";
import { pastLimit } from "../../columns.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { JobRecord, SkippedRecord } from "../types.ts";

/** The status of a part that another follows, and those of a job's last part. */
const CONTINUED = 2;
const LAST = [3, 4];

type Id = JobRecord["id"];

const workOf = ({ size, processors }: JobRecord): SkippedRecord => ({ size, processors });

interface Held {
  job: JobRecord;
  readonly line: number;
  /** This is undefined for a job that has only one line. */
  parts?: { count: number; isComplete: boolean };
}

/**
 * Makes jobs of SWF's lines. A job that was interrupted has a line for each part, and perhaps a line that sums them
 * up, and sorting may have put these anywhere. So parts wait for the end of the file.
 */
export class Parts {
  private readonly wholeIds: Id[] = [];
  private readonly held: Held[] = [];
  private readonly split = new Map<Id, Held>();
  private readonly heldReleases = new Set<number>();

  constructor(private readonly builder: TraceBuilder) {}

  take(job: JobRecord, status: number, line: number): void {
    if (status === CONTINUED || LAST.includes(status)) this.takePart(job, status !== CONTINUED, line);
    else {
      this.wholeIds.push(job.id);
      // Jobs that are submitted together keep the file's order.
      if (this.held.length > 0 && this.heldReleases.has(job.release)) this.hold({ job, line });
      else this.add(job, line);
    }
  }

  /** Where the header announces parts, a job that lacks its last one had not ended. */
  finish(needsLastPart: boolean): void {
    const { builder, split } = this;
    const summedUp = new Set(split.size === 0 ? [] : this.wholeIds.filter((id) => split.has(id)));
    for (const { job, line, parts } of this.held) {
      for (let part = 1; part < (parts?.count ?? 1); part++) builder.skip("partial-run");
      if (parts && summedUp.has(job.id)) builder.skip("partial-run");
      else if (parts && needsLastPart && !parts.isComplete) builder.skip("still-running", workOf(job));
      else this.add(job, line);
    }
  }

  private takePart(part: JobRecord, isLast: boolean, line: number): void {
    if (part.release >= 0) this.heldReleases.add(part.release);
    const held = this.split.get(part.id);
    // Logs that were joined end to end use an id again.
    if (!held?.parts || (held.parts.isComplete && held.job.release >= 0 && part.release >= 0)) {
      this.split.set(part.id, this.hold({ job: part, line, parts: { count: 1, isComplete: isLast } }));
      return;
    }
    const { job, parts } = held;
    const isFirst = part.release >= 0 && (job.release < 0 || part.release < job.release);
    const size = Math.max(job.size, part.size) + Math.max(Math.min(job.size, part.size), 0);
    held.job = { ...(isFirst ? part : job), size };
    parts.count++;
    parts.isComplete ||= isLast;
    this.builder.defer();
  }

  private hold(held: Held): Held {
    if (this.held.push(held) > LIMITS.jobsInParts) throw pastLimit(LIMITS.jobsInParts, "jobs in parts");
    this.builder.defer();
    return held;
  }

  private add(job: JobRecord, line: number): void {
    if (job.size < 0) this.builder.skip("never-ran");
    else if (job.release < 0) this.builder.skip("no-submit-time", workOf(job));
    else this.builder.add(job, line);
  }
}
