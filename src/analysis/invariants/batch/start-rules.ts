import type { JobAllocated, JobArrived, JobReserved } from "../../../../machines/events.ts";
import { insist } from "../invariant.ts";

/** A job in the checker's books. */
export interface Entry {
  readonly arrival: JobArrived;
  readonly processors: number;
  readonly requested: number;
  isWaiting: boolean;
  allocation: JobAllocated | undefined;
  booking: number | undefined;
}

/** When one partition's policy lets a job start. Each method hears of an event before the books change. */
export interface StartRules {
  join?(job: Entry): void;
  reserve?(job: Entry, event: JobReserved): void;
  start?(job: Entry, event: JobAllocated): void;
  leave?(job: Entry, time: number): void;
  /** Called when an instant in which the partition changed is over. */
  settle?(): void;
}

/** Under `conservative`, a job is booked as it arrives, and starts no later than any booking that it had. */
export class BookingRules implements StartRules {
  private unbooked = 0;

  join(): void {
    this.unbooked++;
  }

  reserve(job: Entry, { start, time }: JobReserved): void {
    if (job.booking === undefined) this.unbooked--;
    insist(start >= time, "The job is booked for the past.", "booking");
    insist(start <= (job.booking ?? start), "The job's booking moves later.", "booking");
    job.booking = start;
  }

  start({ booking }: Entry, { time }: JobAllocated): void {
    insist(booking !== undefined, "The job starts without a booking.", "booking");
    insist(time <= booking, "The job starts later than its booking.", "booking");
  }

  leave({ isWaiting, booking = Infinity }: Entry, time: number): void {
    insist(!isWaiting || time <= booking, "The job was still waiting after its booking.", "booking");
  }

  settle(): void {
    insist(this.unbooked === 0, "Time passes with a job that has no booking.", "booking");
  }
}

export const RECORDED_RULES: StartRules = {
  start({ arrival }, { time }) {
    const recorded = Math.max(arrival.time, arrival.recordedStart ?? Number.NaN);
    insist(time === recorded, "The job does not start when its trace says.", "booking");
  },
};
