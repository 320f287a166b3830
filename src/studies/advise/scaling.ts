import { formatCount } from "../../base/format.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { Runner } from "../trials/runner.ts";
import type { JobSet } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import type { Size } from "./advice.ts";
import type { Resizing } from "./resizing.ts";
import { findCount } from "./search.ts";

/** What all the scalings of one input share. */
export interface ScalingContext {
  /** The model, on the present cluster. */
  readonly model: Candidate;
  readonly resizing: Resizing;
  readonly runner: Runner;
  readonly simulate: (candidate: Candidate, over: readonly JobSet[]) => Promise<Trial>;
}

/** A figure, the most that it may be, and the counts to look among. */
export interface Goal {
  readonly figure: (trial: Trial) => number;
  readonly limit: number;
  readonly least: number;
  readonly most: number;
}

/** Waits vary most erratically on small inputs. Within this many counts and simulated jobs, every count below an answer is tried. */
const SCAN = { counts: 32, jobs: 100_000 };

/** One policy on clusters of any size. No size is simulated twice. */
export class Scaling {
  private readonly trials = new Map<number, Promise<Trial | undefined>>();
  private readonly present: number;
  private readonly skipped: number;
  private readonly mostScanned: number;

  constructor(
    private readonly context: ScalingContext,
    readonly candidate: Candidate,
    private readonly over: readonly JobSet[] = [],
  ) {
    this.present = context.model.run.setup.machines;
    this.skipped = skippedBy(context.model);
    this.mostScanned = Math.min(SCAN.counts, SCAN.jobs / context.model.run.workload.demand.jobs);
  }

  /** The same policy, measured over another set of jobs. */
  measuredOver(jobs: JobSet): Scaling {
    return new Scaling(this.context, this.candidate, [jobs]);
  }

  /** The counts that were tried, ascending. */
  get counts(): number[] {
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
      const sizes = await this.context.runner.each(goals, async (goal) => goal && this.sizeFor(goal, counts));
      if (this.trials.size === counts.length) return sizes;
    }
  }

  private async sizeFor({ figure, limit, least, most }: Goal, counts: readonly number[]): Promise<Size> {
    const measure = (count: number): Promise<number> =>
      this.at(count).then((trial) => (trial ? figure(trial) : Infinity));
    const known = counts.filter((count) => count >= least && count <= most);
    const search = { measure, limit, from: this.present, most };
    const found = await findCount({ ...search, known });
    const added = (found.meets?.count ?? 0) - this.present;
    const isCheap = added > 0 && added <= this.mostScanned;
    const every = Array.from({ length: isCheap ? added + 1 : 0 }, (_, i) => this.present + i);
    const { meets, misses } = isCheap ? await findCount({ ...search, known: every }) : found;
    if (!meets) {
      const reason =
        `Even ${formatCount(most, "machine")} are not enough. More machines do not help jobs that are tied to particular ` +
        "ones, that are caught by an outage, or that the policy sends to a busy one.";
      return { machines: null, reason };
    }
    const values = await Promise.all(known.map(measure));
    return {
      machines: meets.count,
      value: meets.value,
      valueWithOneFewer: Number.isFinite(misses.value) ? misses.value : null,
      missedAgainAt: known.filter((count, i) => count > meets.count && values[i]! > limit),
      settings: this.context.resizing(meets.count),
    };
  }

  private async attempt(machines: number): Promise<Trial | undefined> {
    if (machines === this.present) return this.context.simulate(this.candidate, this.over);
    const candidate = this.candidate.with({ machines: undefined, ...this.context.resizing(machines) });
    const isTooSmall = machines < this.present && !(candidate.canRun && skippedBy(candidate) <= this.skipped);
    return isTooSmall ? undefined : this.context.simulate(candidate, this.over);
  }
}

const skippedBy = ({ run }: Candidate): number =>
  Object.values(run.workload.skipped).reduce((sum, count) => sum + count, 0);
