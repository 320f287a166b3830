import type { JobDetails } from "../../../machines/job-details.ts";
import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { type GroupKind, UNKNOWN_GROUP } from "../../../machines/site.ts";
import { Timescale } from "../../../machines/timescale.ts";

/** A user or a queue. The name is empty if the record does not give one. */
export interface Group {
  readonly key: GroupKind;
  readonly name: string;
  /** Its place in the record's `groups`. */
  readonly index: number;
}

/** Jobs with the same user, queue, width and GPUs wait for the same causes, so they are judged together. */
export interface Kind {
  /** Its place in the record's `kinds`. */
  readonly index: number;
  readonly user: Group;
  readonly queue: Group;
  readonly width: number;
  readonly gpus: number;
}

/** A job as it really ran, in ticks from the first release. */
export interface RecordedJob {
  /** Its place among the input's jobs, or -1 if it was still running, which no run simulates. */
  readonly place: number;
  readonly kind: Kind;
  readonly release: number;
  /** When it became eligible to start. */
  readonly joined: number;
  readonly start: number;
  readonly end: number;
}

/** What a cluster really did. */
export interface ClusterRecord {
  readonly jobs: readonly RecordedJob[];
  readonly kinds: readonly Kind[];
  readonly groups: readonly Group[];
  /** Its tick 0 is the first release. */
  readonly timescale: Timescale;
  readonly unit: TimeUnit | undefined;
  /** The ticks in a day, which is shortened so that even a brief record has three. */
  readonly day: number;
  /** The ticks for which a state must last to count as more than chance. */
  readonly long: number;
  readonly end: number;
}

/** A job of the input. One that was still running when the record was made has no size. */
export interface Entry {
  readonly release: number;
  readonly size?: number;
  readonly details?: JobDetails;
}

export interface RecordClock {
  readonly resolution: number;
  readonly unit?: TimeUnit;
  /** The latest time that the input states, which may be later than any job's end. */
  readonly lastMoment?: number;
}

/** Keeps the jobs that have a recorded start. `entries` is called twice, and must list any still running last. */
export function recordOf(entries: () => Iterable<Entry>, clock: RecordClock): ClusterRecord {
  const { resolution, unit } = clock;
  const timescale = timescaleOf(entries(), resolution);
  const catalogue = new Catalogue();
  const jobs: { -readonly [Key in keyof RecordedJob]: RecordedJob[Key] }[] = [];
  let [place, lastRelease, lastMoment] = [-1, 0, 0];
  for (const { size, details, ...entry } of entries()) {
    place++;
    if (details?.recordedStart === undefined) continue;
    const release = timescale.tickAt(entry.release);
    const start = Math.max(release, timescale.tickAt(details.recordedStart));
    const eligible = details.eligible === undefined ? release : timescale.tickAt(details.eligible);
    const joined = Math.min(Math.max(release, eligible), start);
    const end = start + timescale.positiveTicks(size ?? 0);
    const kind = catalogue.kindOf(details);
    jobs.push({ place: size === undefined ? -1 : place, kind, release, joined, start, end });
    lastRelease = Math.max(lastRelease, release);
    lastMoment = Math.max(lastMoment, end);
  }
  const running = jobs.filter(({ place }) => place < 0);
  if (running.length > 0)
    lastMoment = Math.max(lastMoment, timescale.tickAt(clock.lastMoment ?? timescale.origin));
  for (const job of running) job.end = lastMoment;

  const wholeDay = timescale.positiveTicks(SECONDS_IN.d / SECONDS_IN[unit ?? "s"]);
  const day = Math.min(wholeDay, Math.ceil((lastRelease + 1) / 3));
  const [kinds, groups] = [[...catalogue.kinds.values()], [...catalogue.groups.values()]];
  return { jobs, kinds, groups, timescale, unit, day, long: day / 24, end: lastMoment };
}

/** A record in whole units says nothing about finer times, so one unit is its tick. */
function timescaleOf(entries: Iterable<Entry>, resolution: number): Timescale {
  let [origin, isWhole] = [Number.POSITIVE_INFINITY, true];
  for (const { release, size = 0, details } of entries) {
    if (details?.recordedStart === undefined) continue;
    origin = Math.min(origin, release);
    isWhole &&= [release, size, details.recordedStart, details.eligible ?? 0].every(Number.isInteger);
  }
  return new Timescale({ resolution: isWhole ? Math.max(resolution, 1) : resolution, origin });
}

/** Gives equal groups, and equal kinds, the same object. */
class Catalogue {
  readonly groups = new Map<string, Group>();
  readonly kinds = new Map<string, Kind>();

  kindOf(details: JobDetails): Kind {
    const { processors: width = 1, gpus = 0 } = details;
    const [user, queue] = [this.group("user", details.user), this.group("queue", details.queue)];
    const id = `${user.index} ${queue.index} ${width} ${gpus}`;
    if (!this.kinds.has(id)) this.kinds.set(id, { index: this.kinds.size, user, queue, width, gpus });
    return this.kinds.get(id)!;
  }

  private group(key: GroupKind, name = UNKNOWN_GROUP): Group {
    const id = `${key} ${name}`;
    if (!this.groups.has(id)) this.groups.set(id, { key, name, index: this.groups.size });
    return this.groups.get(id)!;
  }
}
