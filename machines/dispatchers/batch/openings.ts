import type { Profile } from "./profile.ts";

/** A stretch of time that had room when it was last looked at. Bookings since may have filled some of it. */
interface Opening {
  readonly from: number;
  readonly to: number;
  /** The compression in which it opened, or before which. */
  readonly round: number;
}

/**
 * Where room for jobs of one width has lately opened. A job is booked at its earliest, so it can move only
 * into an opening that it has not seen. Most jobs have none to look at, which is what makes compression cheap.
 */
export class Openings {
  /** The waiting jobs of this width. */
  jobs = 0;
  /** In order, and apart. */
  private list: Opening[] = [];

  constructor(
    readonly width: number,
    private readonly profile: Profile,
  ) {}

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  /** Notes the room that came of freeing some processors over the steps from `first` up to `end`. */
  note(first: number, end: number, freed: number, round: number): void {
    const { times, free } = this.profile;
    const { width } = this;
    for (let step = first; step < end; step++) {
      if (free[step]! < width || free[step]! - freed >= width) continue;
      let start = step;
      while (start > 0 && free[start - 1]! >= width) start--;
      while (times[step]! < Infinity && free[step]! >= width) step++;
      this.insert({ from: times[start]!, to: times[step]!, round });
    }
  }

  /** The earliest start from `now` for a job of this length, whose own processors are free from `booking`. */
  earliest(now: number, ticks: number, booking: number): number {
    const { list } = this;
    for (let i = 0; i < list.length && list[i]!.from < booking; i++) {
      if (!suits(list[i]!, now, ticks, booking)) continue;
      const parts = this.stillFree(list[i]!, now);
      list.splice(i, 1, ...parts);
      const part = parts.find((candidate) => suits(candidate, now, ticks, booking));
      if (part) return part.from;
      i += parts.length - 1;
    }
    return booking;
  }

  /** Drops what every job has seen. */
  forgetBefore(round: number): void {
    if (!this.isEmpty) this.list = this.list.filter((opening) => opening.round >= round);
  }

  private insert({ from, to, round }: Opening): void {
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

  private stillFree({ from, to, round }: Opening, now: number): Opening[] {
    const { times, free } = this.profile;
    const parts = [];
    const earliest = Math.max(from, now);
    for (let step = this.profile.stepAt(earliest); times[step]! < to; step++) {
      if (free[step]! < this.width) continue;
      const start = Math.max(times[step]!, earliest);
      while (times[step + 1]! < to && free[step + 1]! >= this.width) step++;
      parts.push({ from: start, to: Math.min(times[step + 1]!, to), round });
    }
    return parts;
  }
}

function suits({ from, to }: Opening, now: number, ticks: number, booking: number): boolean {
  const start = Math.max(from, now);
  return start < booking && to >= Math.min(start + ticks, booking);
}
