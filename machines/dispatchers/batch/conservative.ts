import { ClockOverflow } from "../../errors.ts";
import { LAST_TICK } from "../../timescale.ts";
import { ByWidth } from "./by-width.ts";
import { Openings } from "./openings.ts";
import { Profile } from "./profile.ts";
import { expectedEnd, type Floor, type Request, type Scheduler } from "./scheduler.ts";

interface Booking {
  readonly job: Request;
  readonly openings: Openings;
  start: number;
}

/** Conservative backfilling: every job is booked on arrival, and a booking only ever moves earlier. */
export class Conservative implements Scheduler {
  nextStart = Infinity;
  /** In order of arrival. */
  private readonly bookings: Booking[] = [];
  private readonly profile: Profile;
  private readonly openings: ByWidth<Openings>;
  /** The number of the compression that is under way, or else of the last. */
  private round = 0;

  constructor(private readonly floor: Floor) {
    this.profile = new Profile(floor.processors);
    this.openings = new ByWidth((width) => new Openings(width, this.profile));
  }

  add(job: Request): void {
    const start = this.profile.earliest(this.floor.now, job.processors, job.requestedTicks);
    if (start + job.requestedTicks > LAST_TICK) throw new ClockOverflow();
    this.profile.add(start, start + job.requestedTicks, -job.processors);
    const openings = this.openings.at(job.processors);
    openings.jobs++;
    this.bookings.push({ job, openings, start });
    this.nextStart = Math.min(this.nextStart, start);
    this.floor.reserve(job, start);
  }

  withdraw(job: Request): void {
    const [booking] = this.bookings.splice(
      this.bookings.findIndex((booking) => booking.job === job),
      1,
    );
    this.forget(booking!);
    this.free(booking!.start, booking!.start + job.requestedTicks, job.processors);
  }

  release(job: Request): void {
    this.free(this.floor.now, expectedEnd(job), job.processors);
  }

  /** Compression: each job in turn is booked again at its earliest, the others staying put. */
  replan(): void {
    const { now } = this.floor;
    this.profile.forgetBefore(now);
    this.round++;
    let nextStart = Infinity;
    for (const booking of this.bookings) {
      if (!booking.openings.isEmpty) {
        const start = booking.openings.earliest(now, booking.job.requestedTicks, booking.start);
        if (start < booking.start) this.move(booking, start);
      }
      if (booking.start < nextStart) nextStart = booking.start;
    }
    this.nextStart = nextStart;
    // What this round opened is kept, since the jobs that went before have yet to see it.
    for (const openings of this.openings.entries) openings.forgetBefore(this.round);
  }

  pass(): void {
    const { bookings, floor } = this;
    const { now } = floor;
    if (this.nextStart > now) return;
    let nextStart = Infinity;
    let kept = 0;
    for (const booking of bookings) {
      if (booking.start === now) {
        this.forget(booking);
        floor.start(booking.job, "booked");
      } else {
        bookings[kept++] = booking;
        if (booking.start < nextStart) nextStart = booking.start;
      }
    }
    bookings.length = kept;
    this.nextStart = nextStart;
  }

  /** Where the new span overlaps the old, nothing changes. */
  private move(booking: Booking, start: number): void {
    const { job, start: old } = booking;
    const end = start + job.requestedTicks;
    booking.start = start;
    this.profile.add(start, Math.min(end, old), -job.processors);
    this.free(Math.max(end, old), old + job.requestedTicks, job.processors);
    this.floor.reserve(job, start);
  }

  private free(from: number, to: number, processors: number): void {
    if (from === to) return;
    const { profile } = this;
    profile.add(from, to, processors);
    const first = profile.stepAt(from);
    const { times, free } = profile;
    let [least, most, end] = [Infinity, 0, first];
    for (; times[end]! < to; end++) {
      least = Math.min(least, free[end]!);
      most = Math.max(most, free[end]!);
    }
    // Only a width that lacked room somewhere in the span, and now has it, gains anything.
    const { entries } = this.openings;
    for (
      let i = this.openings.countBelow(least - processors + 1);
      i < entries.length && entries[i]!.width <= most;
      i++
    ) {
      entries[i]!.note(first, end, processors, this.round);
    }
  }

  private forget({ openings }: Booking): void {
    if (--openings.jobs === 0) this.openings.delete(openings.width);
  }
}
