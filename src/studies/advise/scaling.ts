import { usesSite } from "../../../machines/setup.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount } from "../../base/format.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { JobSet } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import type { Size } from "./advice.ts";
import type { Baseline } from "./baseline.ts";
import { findCount } from "./search.ts";

/** A figure, the most that it may be, and the counts to look among. */
export interface Goal {
  readonly figure: (trial: Trial) => number;
  readonly limit: number;
  readonly least: number;
  readonly most: number;
}

/** Waits vary most erratically on small inputs. Within this many counts and simulated jobs, every count below an answer is tried. */
const SCAN = { counts: 32, jobs: 100_000 };

/** A count is safe once the counts up to a tenth above it hold. Within this many simulated jobs, all of those are tried. */
const MARGIN = { share: 0.1, jobs: 200_000, fewest: 3, most: 32, rounds: 12 };

/** A baseline, with some changes, on clusters of any size. No size is simulated twice. */
export class Scaling {
  private readonly trials = new Map<number, Promise<Trial | undefined>>();
  private readonly present: number;
  private readonly jobs: number;

  constructor(
    readonly baseline: Baseline,
    private readonly changes: Settings = {},
    private readonly over: readonly JobSet[] = [],
  ) {
    this.present = baseline.machines;
    this.jobs = baseline.candidate.run.workload.demand.jobs;
  }

  /** The counts that were tried, ascending. */
  private get counts(): number[] {
    return [...this.trials.keys()].sort((a, b) => a - b);
  }

  async now(): Promise<Trial> {
    return (await this.at(this.present))!;
  }

  /** Nothing, if so few machines cannot run every job that the present cluster runs. */
  at(machines: number): Promise<Trial | undefined> {
    if (!this.trials.has(machines)) this.trials.set(machines, this.attempt(machines));
    return this.trials.get(machines)!;
  }

  /**
   * For each goal, the least count that was seen to meet it. One search may stumble on a better answer to another,
   * so they go in rounds until none learns anything. Within a round they are apart, so that timing decides nothing.
   */
  async sizesFor(goals: readonly (Goal | undefined)[]): Promise<(Size | undefined)[]> {
    await this.now();
    for (;;) {
      const { counts } = this;
      const sizes = await this.baseline.study.runner.each(
        goals,
        async (goal) => goal && this.sizeFor(goal, counts),
      );
      if (this.trials.size === counts.length) return sizes;
    }
  }

  /** A count from which every larger one that was tried meets the goal too. A smaller one may meet it by luck. */
  async safeSizeFor(goal: Goal): Promise<Size> {
    const probes = Math.min(Math.max(Math.floor(MARGIN.jobs / this.jobs), MARGIN.fewest), MARGIN.most);
    let size = await this.sizeFor(goal, this.counts);
    for (let round = 1; size.machines !== null; round++) {
      const { machines } = size;
      const margin = round < MARGIN.rounds ? Math.max(2, MARGIN.share * machines) : 0;
      const above = Array.from(
        { length: probes },
        (_, i) => machines + Math.ceil((margin * (i + 1)) / probes),
      );
      await this.baseline.study.runner.each(above, (count) => this.at(Math.min(count, goal.most)));
      const least = (await this.missesAbove(machines, goal)).at(-1);
      if (least === undefined) return { ...size, missedAgainAt: [] };
      size = await this.sizeFor({ ...goal, least }, this.counts, least);
    }
    return size;
  }

  /** The same answer, with the misses that later searches came upon. */
  async withLaterMisses(size: Size, goal: Goal): Promise<Size> {
    return size.machines === null
      ? size
      : { ...size, missedAgainAt: await this.missesAbove(size.machines, goal) };
  }

  /** A figure on each count that was tried, and has one. */
  async curve(figure: Goal["figure"]): Promise<{ machines: number; value: number }[]> {
    const points = this.counts.map(async (machines) => ({
      machines,
      value: await this.measure(figure, machines),
    }));
    return (await Promise.all(points)).filter(({ value }) => Number.isFinite(value));
  }

  private async missesAbove(machines: number, { figure, limit }: Goal): Promise<number[]> {
    const larger = this.counts.filter((count) => count > machines);
    const values = await Promise.all(larger.map((count) => this.measure(figure, count)));
    return larger.filter((_, i) => values[i]! > limit);
  }

  private async measure(figure: Goal["figure"], machines: number): Promise<number> {
    const trial = await this.at(machines);
    return trial ? figure(trial) : Infinity;
  }

  private async sizeFor(
    { figure, limit, least, most }: Goal,
    counts: readonly number[],
    from = this.present,
  ): Promise<Size> {
    const measure = (count: number): Promise<number> => this.measure(figure, count);
    const known = counts.filter((count) => count >= least && count <= most);
    const search = { measure, limit, from, most };
    const found = await findCount({ ...search, known });
    const added = (found.meets?.count ?? 0) - from;
    const isCheap = added > 0 && added <= Math.min(SCAN.counts, SCAN.jobs / this.jobs);
    const every = Array.from({ length: isCheap ? added + 1 : 0 }, (_, i) => from + i);
    const { meets, misses } = isCheap ? await findCount({ ...search, known: every }) : found;
    if (!meets) {
      const { setup } = this.baseline.candidate.run;
      const noun = wordingOf(setup.policy).machine;
      const unhelped = usesSite(setup)
        ? "wait for limits, GPUs, downtime or holds"
        : "are tied to particular ones, that are caught by an outage, or that the policy sends to a busy one";
      const reason = `Even ${formatCount(most, noun)} are not enough. More ${noun}s do not help jobs that ${unhelped}.`;
      return { machines: null, reason };
    }
    const values = await Promise.all(known.map(measure));
    return {
      machines: meets.count,
      value: meets.value,
      valueWithOneFewer: Number.isFinite(misses.value) ? misses.value : null,
      missedAgainAt: known.filter((count, i) => count > meets.count && values[i]! > limit),
      settings: this.baseline.study.resizing(meets.count),
      args: this.baseline.argsFor(this.changesAt(meets.count)),
    };
  }

  private changesAt(machines: number): Settings {
    return { ...this.changes, ...this.baseline.resized(machines) };
  }

  private async attempt(machines: number): Promise<Trial | undefined> {
    const { baseline, over } = this;
    const changes = this.changesAt(machines);
    if (machines === this.present) return baseline.trial(changes, over);
    const candidate = baseline.candidate.with(changes);
    const isTooSmall =
      machines < this.present && !(candidate.canRun && skippedBy(candidate) <= skippedBy(baseline.candidate));
    return isTooSmall ? undefined : baseline.simulate(changes, { over });
  }
}

const skippedBy = ({ run }: Candidate): number =>
  Object.values(run.workload.skipped).reduce((sum, count) => sum + count, 0);
