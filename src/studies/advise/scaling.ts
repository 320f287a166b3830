import { formatCount } from "../../base/format.ts";
import type { Entry } from "../trials/entry.ts";
import type { JobSet } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import type { Size } from "./advice.ts";
import type { Resizing } from "./resizing.ts";
import { findCount } from "./search.ts";

/** What all the scalings of one input share. */
export interface Ground {
  /** The model, on the present cluster. */
  readonly model: Entry;
  readonly resizing: Resizing;
  readonly play: (entry: Entry, over: readonly JobSet[]) => Promise<Trial>;
}

/** One policy on clusters of any size. No size is simulated twice. */
export class Scaling {
  private readonly trials = new Map<number, Promise<Trial | undefined>>();
  private readonly present: number;
  private readonly skipped: number;

  constructor(
    private readonly ground: Ground,
    readonly entry: Entry,
    private readonly over: readonly JobSet[] = [],
  ) {
    this.present = ground.model.run.setup.machines;
    this.skipped = skippedBy(ground.model);
  }

  /** The same policy, measured over another set of jobs. */
  measuredOver(jobs: JobSet): Scaling {
    return new Scaling(this.ground, this.entry, [jobs]);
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

  /** A count, of at most `most`, at which a figure is within a limit and at one fewer is not. */
  async sizeFor(figure: (trial: Trial) => number, limit: number, most: number): Promise<Size> {
    const measure = (count: number): Promise<number> =>
      this.at(count).then((trial) => (trial ? figure(trial) : Infinity));
    const { meets, misses } = await findCount({ measure, limit, from: this.present, most });
    if (!meets) {
      const reason =
        `Even ${formatCount(most)} are not enough. More machines do not help jobs that are tied to particular ` +
        "ones, that are caught by an outage, or that the policy sends to a busy one.";
      return { machines: null, reason };
    }
    return {
      machines: meets.count,
      value: meets.value,
      valueWithOneFewer: Number.isFinite(misses.value) ? misses.value : null,
      settings: this.ground.resizing(meets.count),
    };
  }

  private async attempt(machines: number): Promise<Trial | undefined> {
    if (machines === this.present) return this.ground.play(this.entry, this.over);
    const entry = this.entry.with({ machines: undefined, ...this.ground.resizing(machines) });
    const isTooSmall = machines < this.present && !(entry.canRun && skippedBy(entry) <= this.skipped);
    return isTooSmall ? undefined : this.ground.play(entry, this.over);
  }
}

const skippedBy = ({ run }: Entry): number =>
  Object.values(run.workload.skipped).reduce((sum, count) => sum + count, 0);
