import type { JobArrived, RejectionReason } from "../../../machines/events.ts";
import { InFlight } from "../../../machines/in-flight.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import type { InputOutcome } from "../../analysis/jobs/outcomes.ts";
import { type TimeStatistics, Times } from "../../analysis/summary/times.ts";

export type Side = 0 | 1;

/** Figures over the jobs that both runs completed, which are the only ones that compare fairly. */
export interface Common {
  readonly jobs: number;
  readonly results: readonly TimeStatistics[];
}

/** How a job ended in one run: with a flow, or with a reason. */
export interface Fate {
  readonly machine?: number;
  readonly flow?: number;
  readonly reason?: RejectionReason;
}

export interface AffectedJob {
  readonly id: string;
  readonly release: number;
  readonly weight: number;
  readonly fates: readonly [Fate, Fate];
}

/** What became of the jobs in the second run, as against the first. */
export interface Effects {
  readonly counts: {
    readonly unchanged: number;
    readonly faster: number;
    readonly slower: number;
    readonly rejectedOnlyInFirst: number;
    readonly rejectedOnlyInSecond: number;
    /** Jobs with no match in the other log, or whose match's outcome is past where that log breaks off. */
    readonly onlyInFirst: number;
    readonly onlyInSecond: number;
  };
  /** Completed in both, by the change in flow. */
  readonly flowChanged: readonly AffectedJob[];
  /** Rejected in one only, by weight and then by their flow in the other. */
  readonly outcomeChanged: readonly AffectedJob[];
}

interface Pair extends Omit<AffectedJob, "fates"> {
  readonly outcomes: [InputOutcome | undefined, InputOutcome | undefined];
}

interface Paired {
  /** The job's number in one of the runs. */
  readonly job: number;
  readonly pair: Pair;
}

/** The arrivals of one id in one run that await a match in the other. Those before `next` are matched or too old. */
interface Unmatched {
  readonly side: Side;
  readonly pairs: Pair[];
  next: number;
}

const flowChange = ({ fates: [a, b] }: AffectedJob): number => Math.abs((a.flow ?? 0) - (b.flow ?? 0));

/**
 * Pairs the input's jobs in two runs by id and release, and keeps those most affected. With clients, they are requests.
 * Given the events of both in order of time, it holds only jobs that are in flight in one of them.
 */
export class EffectsTally {
  private readonly counts = {
    unchanged: 0,
    faster: 0,
    slower: 0,
    rejectedOnlyInFirst: 0,
    rejectedOnlyInSecond: 0,
  };
  private readonly arrivals: [number, number] = [0, 0];
  private readonly inFlight = [new InFlight<Paired>(), new InFlight<Paired>()] as const;
  private readonly unmatched = new Map<string, Unmatched>();
  /** The latest arrival, if it awaits a match. That is usually the next arrival, which saves using the map. */
  private latest: Unmatched | undefined;
  private readonly commonTimes = [new Times(), new Times()] as const;
  private pruneAt = 1024;
  private readonly flowChanged: AffectedJob[] = [];
  private readonly outcomeChanged: AffectedJob[] = [];

  constructor(
    private readonly timescales: readonly [Timescale, Timescale],
    private readonly slack: number,
    private readonly top: number,
  ) {}

  get effects(): Effects {
    const { counts, arrivals, flowChanged, outcomeChanged } = this;
    const paired = Object.values(counts).reduce((sum, count) => sum + count);
    const unpaired = { onlyInFirst: arrivals[0] - paired, onlyInSecond: arrivals[1] - paired };
    return { counts: { ...counts, ...unpaired }, flowChanged, outcomeChanged };
  }

  get common(): Common {
    const results = this.commonTimes.map((times, side) => times.statistics(this.timescales[side]!));
    return { jobs: this.commonTimes[0].count, results };
  }

  arrive(side: Side, { id, time, weight }: JobArrived): void {
    const job = this.arrivals[side]++;
    const pair: Pair = {
      id,
      release: this.timescales[side].timeAt(time),
      weight,
      outcomes: [undefined, undefined],
    };
    this.inFlight[side].add({ job, pair: this.matchOf(side, pair) ?? pair });
  }

  settle(side: Side, outcome: InputOutcome): void {
    const pair = this.inFlight[side].take(outcome.job)?.pair;
    if (!pair) return;
    const { id, release, weight, outcomes } = pair;
    outcomes[side] = outcome;
    const [a, b] = outcomes;
    if (!a || !b) return;
    this.count({ id, release, weight, fates: [this.fateOf(0, a), this.fateOf(1, b)] });
    if (a.outcome !== "completed" || b.outcome !== "completed") return;
    this.commonTimes[0].add(a);
    this.commonTimes[1].add(b);
  }

  /** Finds the same job in the other run. If that has not arrived yet, this one is kept to be matched later. */
  private matchOf(side: Side, job: Pair): Pair | undefined {
    const isStale = (pair: Pair): boolean => pair.release < job.release - this.slack;
    if (this.unmatched.size >= this.pruneAt) {
      for (const [id, { pairs }] of this.unmatched) if (isStale(pairs.at(-1)!)) this.unmatched.delete(id);
      this.pruneAt = 1024 + 2 * this.unmatched.size;
    }

    if (this.latest) {
      const { latest } = this;
      const pair = latest.pairs[0]!;
      this.latest = undefined;
      if (latest.side !== side && pair.id === job.id && !isStale(pair)) return pair;
      this.unmatched.set(pair.id, latest);
    }

    const unmatched = this.unmatched.get(job.id);
    if (!unmatched || isStale(unmatched.pairs.at(-1)!)) this.latest = { side, pairs: [job], next: 0 };
    else if (unmatched.side === side) unmatched.pairs.push(job);
    else {
      while (isStale(unmatched.pairs[unmatched.next]!)) unmatched.next++;
      const match = unmatched.pairs[unmatched.next++];
      if (unmatched.next === unmatched.pairs.length) this.unmatched.delete(job.id);
      return match;
    }
    return undefined;
  }

  private fateOf(side: Side, ended: InputOutcome): Fate {
    const { machine } = ended;
    return ended.outcome === "completed"
      ? { machine, flow: this.timescales[side].units(ended.flow) }
      : { machine, reason: ended.reason };
  }

  private count(job: AffectedJob): void {
    const [a, b] = job.fates;
    if ((a.reason === undefined) !== (b.reason === undefined)) {
      this.counts[a.reason ? "rejectedOnlyInFirst" : "rejectedOnlyInSecond"]++;
      this.rank(
        this.outcomeChanged,
        job,
        (other) => job.weight - other.weight || flowChange(job) - flowChange(other),
      );
    } else if (flowChange(job) > this.slack) {
      this.counts[b.flow! < a.flow! ? "faster" : "slower"]++;
      this.rank(this.flowChanged, job, (other) => flowChange(job) - flowChange(other));
    } else this.counts.unchanged++;
  }

  private rank(list: AffectedJob[], job: AffectedJob, lead: (other: AffectedJob) => number): void {
    const place = list.findLastIndex((other) => lead(other) <= 0) + 1;
    if (place >= this.top) return;
    list.splice(place, 0, job);
    if (list.length > this.top) list.pop();
  }
}
