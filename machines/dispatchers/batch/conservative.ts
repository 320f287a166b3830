import { ClockOverflow } from "../../errors.ts";
import { LAST_TICK } from "../../timescale.ts";
import { ByWidth } from "./by-width.ts";
import { Holes } from "./holes.ts";
import { Profile } from "./profile.ts";
import { type BatchRequest, expectedEnd, type PartitionHandle, type Scheduler } from "./scheduler.ts";
import { ShortestRequests } from "./shortest-requests.ts";

/**
 * A booking's moves are logged only for this many jobs at the front of the queue, since a job further back can
 * move hundreds of times.
 */
export const EXACT_BOOKINGS = 32;

/**
 * `ShortestRequests` keeps the entry of a job that has since moved or started. That only lists some needless holes,
 * so it is rebuilt once in this many rounds.
 */
const ROUNDS_PER_RENEWAL = 16;

/** One booking covers consecutive jobs with the same width, request and start, as those of a job array have. */
interface Booking {
  readonly holes: Holes;
  readonly ticks: number;
  start: number;
  jobs: number;
}

/** Conservative backfilling: every job is booked on arrival, and a booking only ever moves earlier. */
export class Conservative implements Scheduler {
  nextStart = Infinity;
  /** The waiting jobs in order of arrival, each with the start that was last logged for it. */
  private readonly queue: { readonly job: BatchRequest; announced: number }[] = [];
  /** The bookings of all the waiting jobs, in the order of the queue. */
  private bookings: Booking[] = [];
  private readonly profile: Profile;
  private readonly holes: ByWidth<Holes>;
  /** The number of the compression that is under way, or else of the last. */
  private round = 0;

  constructor(private readonly partition: PartitionHandle) {
    this.profile = new Profile(partition.processors);
    this.holes = new ByWidth((width) => new Holes(width, this.profile));
  }

  add(job: BatchRequest): void {
    const ticks = job.requestedTicks;
    const start = this.profile.earliest(this.partition.now, job.processors, ticks);
    if (start + ticks > LAST_TICK) throw new ClockOverflow();
    this.profile.add(start, start + ticks, -job.processors);
    const holes = this.holes.at(job.processors);
    holes.jobs++;
    holes.requests.add(start, ticks);
    this.queue.push({ job, announced: start });
    this.append({ holes, ticks, start, jobs: 1 });
    this.partition.reserve(job, start);
  }

  withdraw(job: BatchRequest): void {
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

  release(job: BatchRequest): void {
    this.free(this.partition.now, expectedEnd(job), job.processors);
  }

  /** Compression: each job in turn is booked again at its earliest, the others staying put. */
  replan(): void {
    const { now } = this.partition;
    this.profile.compact(now);
    if (++this.round % ROUNDS_PER_RENEWAL === 0) this.renewRequests();
    for (const booking of this.takeBookings()) {
      while (booking.jobs > 0 && booking.holes.lastRound >= this.round - 1) {
        const start = booking.holes.earliest(now, booking.ticks, booking.start);
        if (start === booking.start) break;
        this.moveSome(booking, start);
      }
      this.append(booking);
    }
    // The holes from this round are kept, since the jobs that were moved before they appeared have not tried them.
    for (const holes of this.holes.entries) holes.forgetBefore(this.round);
    this.announce();
  }

  pass(): void {
    const { partition } = this;
    const { now } = partition;
    if (this.nextStart > now) return;
    let place = 0;
    for (const booking of this.takeBookings()) {
      if (booking.start === now) {
        for (const { job } of this.queue.splice(place, booking.jobs)) partition.start(job, "booked");
        this.forget(booking, booking.jobs);
      }
      place += booking.jobs;
      this.append(booking);
    }
    this.announce();
  }

  private renewRequests(): void {
    for (const holes of this.holes.entries) holes.requests = new ShortestRequests();
    for (const { holes, start, ticks } of this.bookings) holes.requests.add(start, ticks);
  }

  /**
   * Empties the list of bookings and returns it. The caller appends them again, which merges those that have
   * become alike.
   */
  private takeBookings(): Booking[] {
    const { bookings } = this;
    this.bookings = [];
    this.nextStart = Infinity;
    return bookings;
  }

  private append(booking: Booking): void {
    const { holes, ticks, start, jobs } = booking;
    if (jobs === 0) return;
    const last = this.bookings.at(-1);
    // `last?.start` might be undefined, and V8 compares such a value far more slowly than a number.
    if (last && last.start === start && last.ticks === ticks && last.holes === holes) last.jobs += jobs;
    else this.bookings.push(booking);
    if (start < this.nextStart) this.nextStart = start;
  }

  /** Moves as many of a booking's jobs as have room. Where their new span overlaps the old, nothing changes. */
  private moveSome(booking: Booking, start: number): void {
    const { holes, ticks, start: old } = booking;
    const needed = Math.min(start + ticks, old);
    const jobs =
      booking.jobs === 1
        ? 1
        : Math.min(booking.jobs, Math.floor(this.profile.least(start, needed) / holes.width));
    this.profile.add(start, needed, -jobs * holes.width);
    this.free(Math.max(start + ticks, old), old + ticks, jobs * holes.width);
    booking.jobs -= jobs;
    this.append({ holes, ticks, start, jobs });
  }

  private announce(): void {
    let place = 0;
    for (const { start, jobs } of this.bookings) {
      for (const end = place + jobs; place < end; place++) {
        if (place === EXACT_BOOKINGS) return;
        const queued = this.queue[place]!;
        if (queued.announced !== start) this.partition.reserve(queued.job, start);
        queued.announced = start;
      }
    }
  }

  private free(from: number, to: number, processors: number): void {
    if (from === to) return;
    const { profile } = this;
    const first = profile.add(from, to, processors);
    const { times, free } = profile;
    let [least, most, end] = [Infinity, 0, first];
    for (; times[end]! < to; end++) {
      least = Math.min(least, free[end]!);
      most = Math.max(most, free[end]!);
    }
    // Only a width that lacked room somewhere in the span, and now has it, gains anything.
    const { entries } = this.holes;
    for (
      let i = this.holes.countBelow(least - processors + 1);
      i < entries.length && entries[i]!.width <= most;
      i++
    ) {
      entries[i]!.note(first, end, processors, this.round);
    }
  }

  private forget(booking: Booking, jobs: number): void {
    const { holes } = booking;
    booking.jobs -= jobs;
    holes.jobs -= jobs;
    if (holes.jobs === 0) this.holes.delete(holes.width);
  }
}
