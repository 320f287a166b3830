import type { JobAllocated, JobArrived, JobReserved } from "../../../../machines/events.ts";
import { isInput } from "../../../../machines/job.ts";
import { ensure } from "../invariant.ts";

/** What the checker knows of a job that has been queued. */
export interface BatchRecord {
  readonly arrival: JobArrived;
  readonly processors: number;
  readonly requested: number;
  isWaiting: boolean;
  allocation: JobAllocated | undefined;
  booking: number | undefined;
}

/** When one partition's policy lets a job start. Each method is called before the event changes the job's record. */
export interface StartRules {
  join?(job: BatchRecord): void;
  reserve?(job: BatchRecord, event: JobReserved): void;
  start?(job: BatchRecord, event: JobAllocated): void;
  leave?(job: BatchRecord, time: number): void;
  /** Called when an instant in which the partition changed is over. */
  endInstant?(): void;
}

/** Under `conservative`, a job is booked as it arrives, and starts no later than any booking that it had. */
export class BookingRules implements StartRules {
  private unbooked = 0;

  join(): void {
    this.unbooked++;
  }

  reserve(job: BatchRecord, { start, time }: JobReserved): void {
    if (job.booking === undefined) this.unbooked--;
    ensure(start >= time, "The job is booked for the past.", "booking");
    ensure(start <= (job.booking ?? start), "The job's booking moves later.", "booking");
    job.booking = start;
  }

  start({ booking }: BatchRecord, { time }: JobAllocated): void {
    ensure(booking !== undefined, "The job starts without a booking.", "booking");
    ensure(time <= booking, "The job starts later than its booking.", "booking");
  }

  leave({ isWaiting, booking = Infinity }: BatchRecord, time: number): void {
    ensure(!isWaiting || time <= booking, "The job was still waiting after its booking.", "booking");
  }

  endInstant(): void {
    ensure(this.unbooked === 0, "Time passes with a job that has no booking.", "booking");
  }
}

/** Under `recorded` a job starts when its trace says, unless retries have taken processors that the record left free. */
export class RecordedRules implements StartRules {
  private hasRetries = false;

  join({ arrival }: BatchRecord): void {
    this.hasRetries ||= !isInput(arrival);
  }

  start({ arrival }: BatchRecord, { time }: JobAllocated): void {
    const recorded = Math.max(arrival.time, arrival.recordedStart ?? (isInput(arrival) ? Number.NaN : 0));
    const isOnTime = time === recorded || (this.hasRetries && time > recorded);
    ensure(isOnTime, "The job does not start when its trace says.", "booking");
  }
}
