import { ClockOverflow } from "../../errors.ts";
import { LAST_TICK } from "../../timescale.ts";
import { ByWidth } from "./by-width.ts";
import { Openings } from "./openings.ts";
import { Profile } from "./profile.ts";
import { expectedEnd, type Floor, type Request, type Scheduler } from "./scheduler.ts";

/** The log hears of a booking's moves only near the front of the queue. Those behind can number hundreds for each job. */
export const EXACT_BOOKINGS = 32;

/** Jobs that stand together in the queue with one width, one request and one start, as those of an array do. */
interface Booking {
  readonly openings: Openings;
  readonly ticks: number;
  start: number;
  jobs: number;
}

/** Conservative backfilling: every job is booked on arrival, and a booking only ever moves earlier. */
export class Conservative implements Scheduler {
  nextStart = Infinity;
  /** In order of arrival, each with the start that the log last heard of. */
  private readonly queue: { readonly job: Request; announced: number }[] = [];
  /** They cover the queue, in its order. */
  private bookings: Booking[] = [];
  private readonly profile: Profile;
  private readonly openings: ByWidth<Openings>;
  /** The number of the compression that is under way, or else of the last. */
  private round = 0;

  constructor(private readonly floor: Floor) {
    this.profile = new Profile(floor.processors);
    this.openings = new ByWidth((width) => new Openings(width, this.profile));
  }

  add(job: Request): void {
    const ticks = job.requestedTicks;
    const start = this.profile.earliest(this.floor.now, job.processors, ticks);
    if (start + ticks > LAST_TICK) throw new ClockOverflow();
    this.profile.add(start, start + ticks, -job.processors);
    const openings = this.openings.at(job.processors);
    openings.jobs++;
    openings.shortest = Math.min(openings.shortest, ticks);
    this.queue.push({ job, announced: start });
    this.append({ openings, ticks, start, jobs: 1 });
    this.floor.reserve(job, start);
  }

  withdraw(job: Request): void {
    let place = this.queue.findIndex((queued) => queued.job === job);
    this.queue.splice(place, 1);
    for (const booking of this.takeBookings()) {
      const isOwn = place >= 0 && place < booking.jobs;
      place -= booking.jobs;
      if (isOwn) {
        this.forget(booking, 1);
        this.free(booking.start, booking.start + booking.ticks, job.processors);
      }
      this.append(booking);
    }
  }

  release(job: Request): void {
    this.free(this.floor.now, expectedEnd(job), job.processors);
  }

  /** Compression: each job in turn is booked again at its earliest, the others staying put. */
  replan(): void {
    const { now } = this.floor;
    this.profile.tidy(now);
    this.round++;
    for (const booking of this.takeBookings()) {
      while (booking.jobs > 0 && booking.openings.lastRound >= this.round - 1) {
        const start = booking.openings.earliest(now, booking.ticks, booking.start);
        if (start === booking.start) break;
        this.moveSome(booking, start);
      }
      this.append(booking);
    }
    // What this round opened is kept, since the jobs that went before have yet to see it.
    for (const openings of this.openings.entries) openings.forgetBefore(this.round);
    this.announce();
  }

  pass(): void {
    const { floor } = this;
    const { now } = floor;
    if (this.nextStart > now) return;
    let place = 0;
    for (const booking of this.takeBookings()) {
      if (booking.start === now) {
        for (const { job } of this.queue.splice(place, booking.jobs)) floor.start(job, "booked");
        this.forget(booking, booking.jobs);
      }
      place += booking.jobs;
      this.append(booking);
    }
    this.announce();
  }

  /** For a walk that appends them again. */
  private takeBookings(): Booking[] {
    const { bookings } = this;
    this.bookings = [];
    this.nextStart = Infinity;
    return bookings;
  }

  private append(booking: Booking): void {
    const { openings, ticks, start, jobs } = booking;
    if (jobs === 0) return;
    const last = this.bookings.at(-1);
    if (last?.start === start && last.ticks === ticks && last.openings === openings) last.jobs += jobs;
    else this.bookings.push(booking);
    if (start < this.nextStart) this.nextStart = start;
  }

  /** Moves as many of a booking's jobs as have room. Where their new span overlaps the old, nothing changes. */
  private moveSome(booking: Booking, start: number): void {
    const { openings, ticks, start: old } = booking;
    const needed = Math.min(start + ticks, old);
    const jobs =
      booking.jobs === 1
        ? 1
        : Math.min(booking.jobs, Math.floor(this.profile.least(start, needed) / openings.width));
    this.profile.add(start, needed, -jobs * openings.width);
    this.free(Math.max(start + ticks, old), old + ticks, jobs * openings.width);
    booking.jobs -= jobs;
    this.append({ openings, ticks, start, jobs });
  }

  private announce(): void {
    let place = 0;
    for (const { start, jobs } of this.bookings) {
      for (const end = place + jobs; place < end; place++) {
        if (place === EXACT_BOOKINGS) return;
        const queued = this.queue[place]!;
        if (queued.announced !== start) this.floor.reserve(queued.job, start);
        queued.announced = start;
      }
    }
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

  private forget(booking: Booking, jobs: number): void {
    const { openings } = booking;
    booking.jobs -= jobs;
    openings.jobs -= jobs;
    if (openings.jobs === 0) this.openings.delete(openings.width);
  }
}
