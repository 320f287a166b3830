import type { Profile } from "./profile.ts";
import { ShortestRequests } from "./shortest-requests.ts";

/**
 * An interval that had enough free processors when it was last checked. Later bookings may have filled some of it.
 */
interface Hole {
  readonly from: number;
  readonly to: number;
  /** The number of the last compression that had begun when it appeared. */
  readonly round: number;
}

/**
 * The holes that have recently appeared in the schedule, for jobs of one width. A job is booked at its earliest,
 * so only a new hole can move it: one that adjoins its booking, or one that is long enough for the whole job.
 * Searching these, and not the whole profile, is what makes compression cheap.
 */
export class Holes {
  /** The number of waiting jobs of this width. */
  jobs = 0;
  /** Their shortest requests. A hole is listed only if a job that is booked after it could fit in it. */
  requests = new ShortestRequests();
  /** The `round` of the latest hole, even of one too short to be listed. */
  lastRound = -1;
  /** The holes are sorted by time and do not overlap. */
  private list: Hole[] = [];

  constructor(
    readonly width: number,
    private readonly profile: Profile,
  ) {}

  /** Records the holes made by freeing some processors over the profile's steps from `first` up to `end`. */
  note(first: number, end: number, freed: number, round: number): void {
    const { profile, width } = this;
    const { times, free } = profile;
    for (let step = first; step < end; step++) {
      if (free[step]! < width || free[step]! - freed >= width) continue;
      const from = times[profile.firstOfRun(step, width)]!;
      while (times[step]! < Infinity && free[step]! >= width) step++;
      if (this.requests.fit(from, times[step]! - from)) this.insert({ from, to: times[step]!, round });
      this.lastRound = round;
    }
  }

  /** The earliest start from `now` for a job of this length, whose own processors are free from `booking`. */
  earliest(now: number, ticks: number, booking: number): number {
    if (booking === now) return now;
    const { list, profile, width } = this;
    const before = profile.stepAt(booking - 1);
    const slid =
      profile.free[before]! < width
        ? booking
        : Math.max(now, profile.times[profile.firstOfRun(before, width)]!);
    for (let i = 0; i < list.length && list[i]!.from + ticks < slid; i++) {
      if (list[i]!.to - list[i]!.from < ticks) continue;
      const parts = this.stillFree(list[i]!, now);
      list.splice(i, 1, ...parts);
      const part = parts.find(({ from, to }) => to - from >= ticks);
      if (part) return Math.min(part.from, slid);
      i += parts.length - 1;
    }
    return slid;
  }

  /** Drops the holes from earlier rounds, which every job has tried. */
  forgetBefore(round: number): void {
    if (this.list.length > 0) this.list = this.list.filter((hole) => hole.round >= round);
  }

  private insert({ from, to, round }: Hole): void {
    const { list } = this;
    let end = list.length;
    while (end > 0 && list[end - 1]!.from > to) end--;
    let first = end;
    while (first > 0 && list[first - 1]!.to >= from) first--;
    const merged =
      first === end
        ? { from, to, round }
        : { from: Math.min(from, list[first]!.from), to: Math.max(to, list[end - 1]!.to), round };
    list.splice(first, end - first, merged);
  }

  private stillFree({ from, to, round }: Hole, now: number): Hole[] {
    const { times, free } = this.profile;
    const parts = [];
    const earliest = Math.max(from, now);
    for (let step = this.profile.stepAt(earliest); times[step]! < to; step++) {
      if (free[step]! < this.width) continue;
      const start = Math.max(times[step]!, earliest);
      while (times[step + 1]! < to && free[step + 1]! >= this.width) step++;
      const end = Math.min(times[step + 1]!, to);
      if (this.requests.fit(start, end - start)) parts.push({ from: start, to: end, round });
    }
    return parts;
  }
}
