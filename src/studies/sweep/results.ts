import { formatCount } from "../../base/format.ts";
import { describeRun, runCount, seedCount, valuesAt } from "./grid.ts";
import type { Plan } from "./plan.ts";
import { type Figure, isFailure, isSuccess, type RunResult } from "./run-result.ts";
import { type Estimate, estimate } from "./statistics.ts";

/** The runs that differ only in their seed. */
export interface Point {
  /** The value of each axis but the seed. */
  readonly values: readonly unknown[];
  /** How many of them succeeded. */
  readonly runs: number;
  estimate(figure: Figure): Estimate | undefined;
}

/** What is known of a sweep's runs. Nothing that it returns depends on the order in which they were added. */
export class Results {
  private readonly byRun: (RunResult | undefined)[];

  constructor(readonly plan: Plan) {
    this.byRun = Array.from({ length: runCount(plan.grid) });
  }

  get runs(): number[] {
    return [...this.byRun.keys()];
  }

  /** A success replaces a failure, and nothing replaces a success. */
  add(outcome: RunResult): void {
    if (!this.hasSucceeded(outcome.run)) this.byRun[outcome.run] = outcome;
  }

  hasSucceeded(run: number): boolean {
    return isSuccess(this.byRun[run]);
  }

  missing(): number[] {
    return this.runs.filter((run) => !this.byRun[run]);
  }

  outcomes(runs = this.runs): RunResult[] {
    return runs.flatMap((run) => this.byRun[run] ?? []);
  }

  points(): Point[] {
    const { grid } = this.plan;
    const seeds = seedCount(grid);
    return Array.from({ length: this.byRun.length / seeds }, (_, point) => {
      const successes = this.byRun.slice(point * seeds, (point + 1) * seeds).filter(isSuccess);
      return {
        values: valuesAt(grid, point * seeds).slice(0, -1),
        runs: successes.length,
        estimate: (figure) => estimate(successes.flatMap(({ figures }) => figures[figure] ?? [])),
      };
    });
  }

  /** Each different note of the runs, once. */
  notes(): string[] {
    return [...new Set(this.byRun.filter(isSuccess).flatMap(({ notes }) => notes))];
  }

  /** A sentence for each different error. */
  failures(runs = this.runs): string[] {
    const byError = new Map<string, { first: number; count: number }>();
    for (const { run, error } of this.outcomes(runs).filter(isFailure)) {
      const { first, count } = byError.get(error) ?? { first: run, count: 0 };
      byError.set(error, { first, count: count + 1 });
    }
    return [...byError].map(([error, { first, count }]) => {
      const others = count > 1 ? ` and ${formatCount(count - 1, "other")}` : "";
      return `${describeRun(this.plan.grid, first)}${others} failed: ${error}`;
    });
  }
}
