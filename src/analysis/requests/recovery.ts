import type { JobArrived } from "../../../machines/events.ts";
import { isInput } from "../../../machines/job.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { sumOf } from "../../base/numbers.ts";
import type { Recovery } from "../summary/summary.ts";
import { Bins } from "./bins.ts";

/** Attempts are judged in groups of this many. Groups grow only in a run with too many attempts for MOST_GROUPS. */
const GROUP_SIZE = 50;
const MOST_GROUPS = 2 ** 16;

/** A collapse begins when more than this share of a group fails, and is over when no more than the second does. */
const COLLAPSED = 0.5;
const HEALTHY = 0.1;

/** The sums that are kept for a group: its failures, and the ticks from its first attempt to the next group's. */
const [FAILURES, TICKS] = [0, 1];

interface Group {
  /** The ticks from the first request to this group's first attempt. */
  readonly start: number;
  readonly attempts: number;
  readonly failures: number;
}

const failedShare = (groups: readonly Group[]): number =>
  sumOf(groups, ({ failures }) => failures) / sumOf(groups, ({ attempts }) => attempts);

/**
 * Judges whether a service collapsed and recovered, from its attempts in order of arrival. Retries that come after
 * the last request are left out, since any queue drains once demand stops, and that is no recovery.
 */
export class RecoveryTally {
  attempts = 0;
  private readonly bins = new Bins(GROUP_SIZE, MOST_GROUPS, 2);
  private groupStart = 0;
  private firstRelease = 0;
  private lastRelease = 0;
  private lastRequest = -1;

  arrive(arrival: JobArrived): void {
    const { job, time } = arrival;
    if (this.attempts++ % GROUP_SIZE === 0) {
      if (job === 0) this.firstRelease = time;
      else this.bins.add(job - 1, TICKS, time - this.groupStart);
      this.groupStart = time;
    }
    if (!isInput(arrival)) return;
    this.lastRequest = job;
    this.lastRelease = time;
  }

  fail(job: number): void {
    this.bins.add(job, FAILURES);
  }

  summary(timescale: Timescale, timeout = 0): Recovery {
    const groups = this.groups();
    // The last group may be short, and a few failures in it are not enough to show a collapse.
    const size = groups[0]?.attempts ?? 0;
    const isCollapsed = ({ failures }: Group): boolean => failures > COLLAPSED * size;
    const first = groups.find(isCollapsed);
    if (!first) return { state: "steady", collapses: 0, collapsedAfter: null, recoveredAfter: null };

    let collapses = 0;
    let healthyFrom: number | undefined = 0;
    for (const [i, group] of groups.entries()) {
      if (isCollapsed(group)) {
        if (healthyFrom !== undefined) collapses++;
        healthyFrom = undefined;
      } else if (failedShare([group]) <= HEALTHY) healthyFrom ??= i;
    }
    const rest = groups.slice(healthyFrom ?? groups.length);
    // Attempts made within a timeout of the last request may owe their success to the end of the demand.
    const hasRecovered =
      rest.length > 1 &&
      failedShare(rest) <= HEALTHY &&
      timescale.units(this.lastRelease - this.firstRelease - rest[0]!.start) > timeout;
    return {
      state: hasRecovered ? "recovered" : "collapsed",
      collapses,
      collapsedAfter: timescale.units(first.start),
      recoveredAfter: hasRecovered ? timescale.units(rest[0]!.start) : null,
    };
  }

  /** The groups up to the one that holds the last request. */
  private groups(): Group[] {
    const { bins } = this;
    const groups = [];
    for (let bin = 0, start = 0; bin * bins.width <= this.lastRequest; start += bins.sum(bin++, TICKS)) {
      const attempts = Math.min(bins.width, this.attempts - bin * bins.width);
      groups.push({ start, attempts, failures: bins.sum(bin, FAILURES) });
    }
    return groups;
  }
}
